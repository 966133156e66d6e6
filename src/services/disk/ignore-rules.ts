import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { parentFolder } from '../../core/folders';
import { baseName } from '../../core/workspace';
import type { ConfinedReads } from './confined-reads';

/** Folders that hold no code of the user's, and are left out even when no .gitignore says so. */
export const SKIPPED_FOLDERS = [
  '.git',
  '.hg',
  '.svn',
  'node_modules',
  'bower_components',
  'site-packages',
  '__pycache__',
  '.venv',
  '.tox',
  '.gradle',
  '.dart_tool',
];

/** The .gitignore files of one root, each read when first needed. Paths are relative to the root. */
export class IgnoreRules {
  private readonly byFolder = new Map<string, Promise<Layer[]>>();

  constructor(
    private readonly root: string,
    private readonly reads: ConfinedReads,
  ) {}

  /** Whether a path is ignored, by itself or through a folder above it. */
  async ignores(path: string, isFolder: boolean): Promise<boolean> {
    if (path === '') return false;
    const folder = parentFolder(path);
    return (await this.ignores(folder, true)) || isIgnored(await this.layers(folder), path, isFolder);
  }

  /** The rules in force in a folder, innermost first. A caller that has listed it can save a read. */
  layers(folder: string, mayHaveRules = true): Promise<Layer[]> {
    const layers = this.byFolder.get(folder) ?? this.load(folder, mayHaveRules);
    this.byFolder.set(folder, layers);
    return layers;
  }

  private async load(folder: string, mayHaveRules: boolean): Promise<Layer[]> {
    const outer =
      folder === '' ? await this.layer('', '.git/info/exclude') : await this.layers(parentFolder(folder));
    return mayHaveRules ? [...(await this.layer(folder, '.gitignore')), ...outer] : outer;
  }

  private async layer(folder: string, file: string): Promise<Layer[]> {
    const bytes = await this.reads.bytes(join(this.root, folder, file));
    if (!bytes) return [];
    const rules = ignore({ ignorecase: process.platform !== 'linux', allowRelativePaths: true });
    return [{ prefixLength: folder ? folder.length + 1 : 0, rules: rules.add(bytes.toString()) }];
  }
}

interface Layer {
  prefixLength: number;
  rules: Ignore;
}

export function isIgnored(layers: readonly Layer[], path: string, isFolder: boolean): boolean {
  const name = baseName(path);
  if (name === '.git' || (isFolder && SKIPPED_FOLDERS.includes(name))) return true;
  for (const { prefixLength, rules } of layers) {
    const { ignored, unignored } = rules.test(path.slice(prefixLength) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
