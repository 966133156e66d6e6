import type { Codebase } from '../../core/codebase';
import type { DiskWorkspace } from '../disk/disk-workspace';
import type { Root } from '../disk/workspace-paths';
import type { jobs } from './jobs';

// What passes between the editor and the worker thread that runs the core for it.

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;

/** A job is a function of its plain input and this. */
export interface JobContext {
  workspace: DiskWorkspace;
  codebase: Codebase;
  isTrusted: boolean;
  signal: AbortSignal;
  report: (progress: string) => void;
}

/** Sent with every job, so the worker is never behind the editor. Paths are absolute. */
export interface EditorState {
  roots: Root[];
  isTrusted: boolean;
  unsaved: { path: string; text: string }[];
  /** Created or deleted since the last job. */
  changedPaths: string[] | 'many';
}

export interface WorkerSide {
  /** A `UserError` comes back as `problem`, because an error's class does not survive the crossing. */
  run(
    id: number,
    name: JobName,
    input: unknown,
    state: EditorState,
  ): Promise<{ result: unknown } | { problem: string }>;
  cancel(id: number): void;
  /** Settles when every job has ended. */
  cancelAll(): Promise<void>;
}

export interface EditorSide {
  progress(id: number, message: string): void;
}
