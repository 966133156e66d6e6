import { Worker } from 'node:worker_threads';
import { type BirpcReturn, createBirpc } from 'birpc';
import * as vscode from 'vscode';
import { UserError } from '../core/user-error';
import type { EditorSide, JobInput, JobName, JobResult, WorkerSide } from '../services/engine/protocol';
import { roots } from './support/folders';
import { log } from './support/notify';
import { Owner } from './support/owner';

interface Watch {
  signal?: AbortSignal;
  onProgress?: (message: string) => void;
}

/** Past this many, listing the workspace afresh is cheaper than remembering each. */
const MOST_CHANGES = 2000;

/** Runs the core in a worker thread, which starts with the first job, so the extension host never waits on it. */
export class Engine extends Owner {
  private connection?: { worker: Worker; rpc: BirpcReturn<WorkerSide, EditorSide> };
  private watchers?: vscode.Disposable;
  private changedPaths: string[] | 'many' = [];
  private readonly listeners = new Map<number, Watch['onProgress']>();
  private nextId = 0;

  constructor(private readonly workerFile: string) {
    super();
  }

  async run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    watch: Watch = {},
  ): Promise<JobResult<Name>> {
    const { signal, onProgress } = watch;
    signal?.throwIfAborted();
    const { rpc } = (this.connection ??= this.connect());
    const id = this.nextId++;
    const cancel = () => void rpc.cancel.asEvent(id);
    const started = performance.now();
    signal?.addEventListener('abort', cancel);
    this.listeners.set(id, onProgress);
    try {
      const outcome = await rpc
        .run(id, name, input, this.takeEditorState())
        .finally(() => signal?.throwIfAborted());
      if ('problem' in outcome) throw new UserError(outcome.problem);
      return outcome.result as JobResult<Name>;
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.listeners.delete(id);
      log().debug(`${name}: ${Math.round(performance.now() - started)} ms`);
    }
  }

  /** Tells the index of a file that was created or deleted. */
  noteChange({ fsPath }: vscode.Uri): void {
    if (this.changedPaths !== 'many' && this.changedPaths.push(fsPath) > MOST_CHANGES)
      this.changedPaths = 'many';
  }

  /** Jobs are cancelled first, so that they end their processes and remove their worktrees. */
  async stop(): Promise<void> {
    await this.connection?.rpc.cancelAll();
    await this.connection?.worker.terminate();
  }

  private connect() {
    const worker = new Worker(this.workerFile);
    const editorSide: EditorSide = { progress: (id, message) => this.listeners.get(id)?.(message) };
    const rpc = createBirpc<WorkerSide, EditorSide>(editorSide, {
      post: (data) => worker.postMessage(data),
      on: (listener) => worker.on('message', listener),
      timeout: -1,
    });
    // The next job starts a new worker.
    worker.on('error', (error) => {
      this.connection = undefined;
      rpc.$close(error);
    });
    this.watchers ??= this.own(this.watchFiles());
    return { worker, rpc };
  }

  private watchFiles(): vscode.Disposable {
    const note = (uri: vscode.Uri) => this.noteChange(uri);
    const files = vscode.workspace.createFileSystemWatcher('**/*', false, true, false);
    const ignoreFiles = vscode.workspace.createFileSystemWatcher('**/.gitignore', true, false, true);
    files.onDidCreate(note);
    files.onDidDelete(note);
    ignoreFiles.onDidChange(note);
    return vscode.Disposable.from(files, ignoreFiles);
  }

  private takeEditorState() {
    const { changedPaths } = this;
    this.changedPaths = [];
    const unsaved = vscode.workspace.textDocuments
      .filter(({ isDirty, uri }) => isDirty && uri.scheme === 'file')
      .map((document) => ({ path: document.uri.fsPath, text: document.getText() }));
    return { roots: roots(), isTrusted: vscode.workspace.isTrusted, unsaved, changedPaths };
  }
}
