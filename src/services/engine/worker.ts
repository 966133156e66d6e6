import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { Codebase } from '../../core/codebase';
import { UserError } from '../../core/user-error';
import { DiskWorkspace } from '../disk/disk-workspace';
import { bundledGrammars } from '../grammars';
import { jobs } from './jobs';
import type { EditorSide, EditorState, WorkerSide } from './protocol';

const running = new Map<number, AbortController>();
let open: { key: string; workspace: DiskWorkspace } | undefined;

const workerSide: WorkerSide = {
  async run(id, name, input, state) {
    const controller = new AbortController();
    const { signal } = controller;
    const workspace = workspaceFor(state);
    const report = (message: string) => void editor.progress.asEvent(id, message);
    running.set(id, controller);
    try {
      const codebase = new Codebase(workspace, bundledGrammars, signal);
      const context = { workspace, codebase, isTrusted: state.isTrusted, signal, report };
      return { result: await jobs[name](input as never, context) };
    } catch (error) {
      if (error instanceof UserError) return { problem: error.message };
      throw error;
    } finally {
      running.delete(id);
    }
  },
  cancel: (id) => running.get(id)?.abort(),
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
