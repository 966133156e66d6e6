/**
 * Captures the raw events in test/fixtures/sentry/events again, from the real SDKs:
 *
 *     PYTHON=/usr/bin/python3 npx tsx test/support/sentry/capture.ts
 *
 * It installs @sentry/node in a temporary folder, and needs a Python that has sentry_sdk (Debian's
 * python3-sentry-sdk). Both transports are local functions, so no event leaves the machine.
 */
import { execFileSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diskProject } from '../project';

const FIXTURES = join(__dirname, '../../fixtures/sentry');

capture('node', 'shop', (run) => {
  run('npm', 'install', '--prefix', '.', '@sentry/node@11.27.0');
  return run('node', 'main.js');
});
capture('python', 'billing', (run) => run(process.env.PYTHON ?? 'python3', 'main.py'));

function capture(sdk, program, start) {
  const cwd = diskProject();
  cpSync(join(FIXTURES, program), cwd, { recursive: true });
  const output = start((command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8' }));

  const events = JSON.parse(output.replaceAll(cwd, `/srv/${program}`));
  for (const [kind, event] of Object.entries(events)) {
    // The installed modules and the other contexts describe the machine that ran the capture.
    const { trace, runtime } = event.contexts;
    const portable = { ...event, modules: undefined, contexts: { trace, runtime } };
    writeFileSync(join(FIXTURES, `events/${sdk}-${kind}.json`), `${JSON.stringify(portable)}\n`);
  }
}
