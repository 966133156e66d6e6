import { version } from '../../package.json';
import { redact } from '../core/redact/redact';
import { shorten } from '../core/sentence';
import { messageOf, UserError } from '../core/user-error';

/** A command takes its own arguments and returns the exit code. Each is loaded only when it is run. */
const COMMANDS: Record<string, () => Promise<{ run(args: string[]): Promise<number> }>> = {
  analyze: () => import('./analyze'),
  review: () => import('./review'),
  mcp: () => import('./mcp'),
};

const USAGE = `Backtrail follows a stack trace back to the line that made the bad value.

  backtrail analyze [FILE...|-|SENTRY-ISSUE] [--workspace DIR] [--json]
      Analyses a trace or whole logs. Exits 0 with a trace found, 1 with none.

  backtrail review TRACE-FILE [--workspace DIR] [--base REV] [--json]
      Checks that the working diff fixes the cause. Exits 0 without findings, 1 with.

  backtrail mcp [--workspace DIR]... [--journals DIR]
      Serves Backtrail's tools to a coding agent over stdio.

Every command exits 2 on an error.`;

async function main(args: string[]): Promise<number> {
  const [name, ...rest] = args;
  if (name === '--version') {
    console.log(version);
    return 0;
  }
  if (name === 'help' || args.includes('--help') || args.includes('-h')) {
    console.log(USAGE);
    return 0;
  }
  const load = name && Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!load)
    throw new UserError(`${name ? `Unknown command "${name}"` : 'No command given'}. Try backtrail --help.`);
  return (await load()).run(rest);
}

// A reader such as `head` may close the pipe early; that is its choice, not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

main(process.argv.slice(2)).then(
  (exitCode) => (process.exitCode = exitCode),
  (error: unknown) => {
    console.error(`backtrail: ${shorten(redact(messageOf(error)), 500)}`);
    process.exitCode = 2;
  },
);
