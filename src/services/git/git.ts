import { spawn } from 'node:child_process';
import { devNull } from 'node:os';
import { dirname } from 'node:path';
import { code } from '../../core/sentence';
import { UserError } from '../../core/user-error';

/** Text from outside goes in `revisions` or `paths`, where it can never become an option. */
interface GitArguments {
  options?: readonly string[];
  revisions?: readonly string[];
  /** Taken literally, relative to the folder. */
  paths?: readonly string[];
  input?: string;
}

export interface Commit {
  hash: string;
  author: string;
  /** When it was committed, in ISO 8601. */
  date: string;
  subject: string;
}

/** Git is missing, or refused. The message says which, in words for the user. */
export class GitError extends UserError {
  override name = 'GitError';
}

/**
 * The one way to run git: in one folder, with no shell and no prompt, and with the programs that a
 * repository's own configuration can name switched off.
 */
export class Git {
  private namedPrograms?: Promise<Setting[]>;

  constructor(
    readonly folder: string,
    readonly signal?: AbortSignal,
  ) {}

  /** What the command printed. Throws a `GitError` unless it succeeds. */
  async run(command: string, call: GitArguments = {}): Promise<string> {
    const { status, output, errors } = await this.execute(command, call);
    if (status !== 0) throw new GitError(explain(command, errors));
    return output;
  }

  /** As `run`, for a question to which git answers "no" by failing. A missing git still throws. */
  async ask(command: string, call: GitArguments = {}): Promise<string | undefined> {
    const { status, output } = await this.execute(command, call);
    return status === 0 ? output : undefined;
  }

  /** The full hash of the commit that a revision names, if the repository has it. */
  async commitOf(revision: string): Promise<string | undefined> {
    if (!isRevision(revision)) return undefined;
    const options = ['--verify', '--quiet'];
    return (await this.ask('rev-parse', { options, revisions: [`${revision}^{commit}`] }))?.trim();
  }

  /** The top folder of the working tree. Throws outside a repository. */
  async topFolder(): Promise<string> {
    return (await this.run('rev-parse', { options: ['--show-toplevel'] })).replace(/\r?\n$/, '');
  }

  async isShallow(): Promise<boolean> {
    return (await this.run('rev-parse', { options: ['--is-shallow-repository'] })).trim() === 'true';
  }

  private async execute(command: string, { options = [], revisions = [], paths, input }: GitArguments) {
    const refused = revisions.find((revision) => !isRevision(revision));
    if (refused !== undefined) throw new GitError(`${code(refused)} is not a revision.`);
    const settings = OBEYS_NAMED_PROGRAMS.has(command) ? await this.withoutNamedPrograms() : [];
    const args = [
      ...['-C', this.folder, '--no-pager', '--no-optional-locks', '--literal-pathspecs'],
      ...ALWAYS.flatMap((setting) => ['-c', setting]),
      ...[command, ...(SAFE_OPTIONS[command] ?? []), ...options, ...revisions],
      ...(paths ? ['--', ...paths] : []),
    ];
    return spawnGit(args, environment(command, settings), input, this.signal);
  }

  private withoutNamedPrograms(): Promise<Setting[]> {
    const options = ['--null', '--show-scope', '--name-only', '--get-regexp', PROGRAM_KEYS];
    return (this.namedPrograms ??= this.ask('config', { options }).then((listing = '') =>
      [...listing.matchAll(/(?:^|\0)(?:local|worktree)\0([^\0]+)/g)].map(([, key = '']) => ({
        key,
        value: HARMLESS_VALUES[key] ?? '',
      })),
    ));
  }
}

/** The entries of output that was asked for with `-z`. */
export function nulSeparated(output: string): string[] {
  return output ? output.slice(0, -1).split('\0') : [];
}

interface Setting {
  key: string;
  value: string;
}

const ALWAYS = [
  'core.fsmonitor=',
  `core.hooksPath=${devNull}`,
  'core.quotePath=false',
  'color.ui=false',
  'gc.auto=0',
  'log.showSignature=false',
  'maintenance.auto=false',
  'safe.bareRepository=explicit',
  'submodule.recurse=false',
];

const NO_DIFF_PROGRAMS = ['--no-ext-diff', '--no-textconv', '--no-color'];
const SAFE_OPTIONS: Partial<Record<string, string[]>> = {
  blame: ['--no-textconv'],
  diff: [...NO_DIFF_PROGRAMS, '--ignore-submodules=dirty'],
  log: NO_DIFF_PROGRAMS,
  show: NO_DIFF_PROGRAMS,
  status: ['--ignore-submodules=dirty'],
  fetch: ['--upload-pack=git-upload-pack', '--no-recurse-submodules'],
  'ls-remote': ['--upload-pack=git-upload-pack'],
};

const REACHES_REMOTE = new Set(['fetch', 'ls-remote']);

/** A checkout keeps its filters: without them it would write LFS pointers or cipher text into files. */
const OBEYS_NAMED_PROGRAMS = new Set(['blame', 'diff', 'status', ...REACHES_REMOTE]);
const PROGRAM_KEYS = String.raw`^(filter\..*|credential\.(.*\.)?helper|core\.(sshcommand|askpass|alternaterefscommand))$`;
const HARMLESS_VALUES: Partial<Record<string, string>> = { 'core.sshcommand': 'ssh' };

// GIT_DIR, GIT_INDEX_FILE: set inside a hook, where they would point git at another repository.
const NAMES_A_REPOSITORY =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX|\w+_PATHSPECS)$/;

function environment(command: string, settings: Setting[]): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !NAMES_A_REPOSITORY.test(name));
  const env: NodeJS.ProcessEnv = {
    // Set, even to nothing, this overrides core.gitProxy.
    GIT_PROXY_COMMAND: '',
    ...Object.fromEntries(inherited),
    LC_ALL: 'C',
    GIT_TERMINAL_PROMPT: '0',
    // Also keeps a partial clone from fetching what it lacks.
    GIT_ALLOW_PROTOCOL: REACHES_REMOTE.has(command) ? 'file:git:http:https:ssh' : 'none',
  };
  // Unlike `-c`, these take a key with `=` in it.
  let count = Number(env.GIT_CONFIG_COUNT ?? 0);
  for (const { key, value } of settings) {
    env[`GIT_CONFIG_KEY_${count}`] = key;
    env[`GIT_CONFIG_VALUE_${count}`] = value;
    env.GIT_CONFIG_COUNT = String(++count);
  }
  return env;
}

function spawnGit(args: string[], env: NodeJS.ProcessEnv, input?: string, signal?: AbortSignal) {
  signal?.throwIfAborted();
  return new Promise<{ status: number | null; output: string; errors: string }>((resolve, reject) => {
    // Windows looks for a program in the current folder first, so that must not be the repository.
    const child = spawn('git', args, { cwd: dirname(process.execPath), env, signal, windowsHide: true });
    const output: Buffer[] = [];
    const errors: Buffer[] = [];
    child.stdout.on('data', (chunk: Buffer) => output.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => errors.push(chunk));
    // Git may exit without reading its input; its status tells the story.
    child.stdin.on('error', () => undefined).end(input);
    child.on('error', (error: NodeJS.ErrnoException) => {
      if (signal?.aborted) reject(error);
      else if (error.code === 'ENOENT') reject(new GitError('Git is not installed, or not on the PATH.'));
      else reject(new GitError(`Git could not start: ${error.message}`));
    });
    child.on('close', (status) =>
      resolve({ status, output: Buffer.concat(output).toString(), errors: Buffer.concat(errors).toString() }),
    );
  });
}

function isRevision(text: string): boolean {
  return text !== '' && !text.startsWith('-') && !/[\0\r\n]/.test(text);
}

function explain(command: string, errors: string): string {
  if (errors.includes('not a git repository')) return 'This folder is not in a git repository.';
  const cause = /^(?:fatal|error): (.+)/m.exec(errors)?.[1] ?? errors.trim().split('\n', 1)[0];
  return `git ${command} failed${cause ? `: ${cause}` : '.'}`;
}
