import type { ChildProcess } from 'node:child_process';
import spawn from 'cross-spawn';
import { UserError } from '../core/user-error';

export interface ProcessOptions {
  cwd: string;
  /** Added to this process's own environment. */
  env?: Readonly<Record<string, string>>;
  signal?: AbortSignal;
  /** Hears all of both streams as they arrive, however much of them the result keeps. */
  onOutput?: (text: string) => void;
}

export interface ProcessResult {
  /** Null when a signal ended the process. */
  exitCode: number | null;
  /** Both streams, in order of arrival. Of a very long output, the start and the end. */
  output: string;
}

/** How many characters are kept at each end of the output. */
const KEPT_AT_EACH_END = 1_000_000;
/** How long a process may take to end when asked, and its children to let go of its output after it. */
const GRACE_MILLISECONDS = 1000;
/** Set by the editor or by a test runner above us, these would change what a child `node` does. */
const NOT_INHERITED = new Set(['ELECTRON_RUN_AS_NODE', 'NODE_TEST_CONTEXT']);

/**
 * Runs a program without a shell. An abort ends the program and all that it started, and then
 * rejects with the signal's reason.
 */
export async function runProcess(
  [program, ...args]: readonly string[],
  { cwd, env, signal, onOutput }: ProcessOptions,
): Promise<ProcessResult> {
  signal?.throwIfAborted();
  if (!program) throw new UserError('The command is empty.');

  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.has(name));
  const child = spawn(program, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    // A process group of its own lets one signal reach its children too.
    detached: process.platform !== 'win32',
    windowsHide: true,
  });

  const output = new BoundedText();
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => {
      output.append(text);
      onOutput?.(text);
    });
  }

  let timer: NodeJS.Timeout | undefined;
  const kill = () => killTree(child, 'SIGKILL');
  const stop = () => {
    killTree(child, 'SIGTERM');
    timer = setTimeout(kill, GRACE_MILLISECONDS);
  };
  signal?.addEventListener('abort', stop);
  process.once('exit', kill);
  try {
    const exitCode = await ended(child, program);
    signal?.throwIfAborted();
    return { exitCode, output: output.toString() };
  } finally {
    if (signal?.aborted) kill();
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    process.off('exit', kill);
  }
}

function ended(child: ChildProcess, program: string): Promise<number | null> {
  return new Promise((resolve, reject) => {
    child.on('error', (error: NodeJS.ErrnoException) => {
      const cause = error.code === 'ENOENT' ? 'it is not installed, or not on the PATH' : error.message;
      reject(new UserError(`Could not start ${program}: ${cause}.`));
    });
    child.on('close', resolve);
    // A daemon that the program left behind, such as Gradle's, can hold the streams open for hours.
    child.on('exit', () => {
      setTimeout(() => {
        child.stdout?.destroy();
        child.stderr?.destroy();
      }, GRACE_MILLISECONDS).unref();
    });
  });
}

function killTree({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  if (process.platform === 'win32') {
    spawn.sync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch {
    // Every process of the group has ended already.
  }
}

class BoundedText {
  private start = '';
  private end = '';
  private length = 0;

  append(text: string): void {
    const room = KEPT_AT_EACH_END - this.start.length;
    this.start += text.slice(0, room);
    this.end += text.slice(room);
    this.length += text.length;
    if (this.end.length > 2 * KEPT_AT_EACH_END) this.end = this.end.slice(-KEPT_AT_EACH_END);
  }

  toString(): string {
    const end = this.end.slice(-KEPT_AT_EACH_END);
    const dropped = this.length - this.start.length - end.length;
    return this.start + (dropped > 0 ? `\n[${dropped} characters left out]\n` : '') + end;
  }
}
