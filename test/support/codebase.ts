import { dirname } from 'node:path';
import { Codebase } from '../../src/core/codebase';
import { grammarsIn } from '../../src/services/grammars';
import { memoryWorkspace } from './project';

export const grammars = grammarsIn(dirname(require.resolve('@vscode/tree-sitter-wasm')));

/** A codebase over a project in one string, or over a workspace. */
export function codebaseOf(project, signal?) {
  return new Codebase(typeof project === 'string' ? memoryWorkspace(project) : project, grammars, signal);
}
