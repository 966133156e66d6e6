import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { Codebase } from '../../core/codebase';
import { UserError } from '../../core/user-error';
import { DiskWorkspace } from '../disk/disk-workspace';
import { bundledGrammars } from '../grammars';
import { jobs } from './jobs';
import type { EditorSide, EditorState, WorkerSide } from './protocol';

const running = new Map<number, { controller: AbortController; ended: Promise<unknown> }>();
let open: { key: string; workspace: DiskWorkspace } | undefined;

const workerSide: WorkerSide = {
  run(id, name, input, state) {
    const controller = new AbortController();
    const { signal } = controller;
    const workspace = workspaceFor(state);
    const codebase = new Codebase(workspace, bundledGrammars, signal);
    const report = (message: string) => void editor.progress.asEvent(id, message);
    const context = { workspace, codebase, isTrusted: state.isTrusted, signal, report };
    const ended = outcomeOf(() => jobs[name](input as never, context)).finally(() => running.delete(id));
    running.set(id, { controller, ended });
    return ended;
  },
  cancel: (id) => running.get(id)?.controller.abort(),
  async cancelAll() {
    for (const { controller } of running.values()) controller.abort();
    await Promise.allSettled([...running.values()].map(({ ended }) => ended));
  },
};

const editor = createBirpc<EditorSide, WorkerSide>(workerSide, {
  post: (data) => parentPort?.postMessage(data),
  on: (listener) => parentPort?.on('message', listener),
});

/** The index is kept from job to job, for as long as the same folders are open. */
function workspaceFor({ roots, isTrusted, unsaved, changedPaths }: EditorState): DiskWorkspace {
  const key = JSON.stringify([roots, isTrusted]);
  if (open?.key !== key) open = { key, workspace: new DiskWorkspace(roots, { mayRunGit: isTrusted }) };
  const { workspace } = open;
  if (changedPaths === 'many') workspace.reset();
  else workspace.reportChanges(changedPaths);
  workspace.setUnsavedTexts(unsaved);
  return workspace;
}

async function outcomeOf(job: () => unknown): ReturnType<WorkerSide['run']> {
  try {
    return { result: await job() };
  } catch (error) {
    if (error instanceof UserError) return { problem: error.message };
    throw error;
  }
}
