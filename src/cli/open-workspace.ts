import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { Codebase } from '../core/codebase';
import { UserError } from '../core/user-error';
import { DiskWorkspace } from '../services/disk/disk-workspace';
import type { Root } from '../services/disk/workspace-paths';
import { bundledGrammars } from '../services/grammars';

/** The folders that `--workspace` names, or the current one. */
export async function openWorkspace(
  given: string | string[] = '.',
): Promise<{ workspace: DiskWorkspace; codebase: Codebase }> {
  const workspace = new DiskWorkspace(await Promise.all([given].flat().map(rootAt)), { mayRunGit: true });
  return { workspace, codebase: new Codebase(workspace, bundledGrammars) };
}

async function rootAt(folder: string): Promise<Root> {
  const path = resolve(folder);
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory())
    throw new UserError(`The workspace ${folder} ${stats ? 'is not a folder' : 'does not exist'}.`);
  return { name: basename(path), path };
}
