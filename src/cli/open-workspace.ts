import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { Codebase } from '../core/codebase';
import { UserError } from '../core/user-error';
import { DiskWorkspace } from '../services/disk/disk-workspace';
import { bundledGrammars } from '../services/grammars';

/** The folder that `--workspace` names, or the current one. */
export async function openWorkspace(folder = '.'): Promise<{ workspace: DiskWorkspace; codebase: Codebase }> {
  const path = resolve(folder);
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory())
    throw new UserError(`The workspace ${folder} ${stats ? 'is not a folder' : 'does not exist'}.`);
  const workspace = new DiskWorkspace([{ name: basename(path), path }], { mayRunGit: true });
  return { workspace, codebase: new Codebase(workspace, bundledGrammars) };
}
