import { constants } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { FolderEntry } from '../../core/workspace';
import { relativeInside } from './workspace-paths';

/** Above any source file, and above the source map of a large bundle. */
const LARGEST_FILE = 64 * 1024 * 1024;

/** Reads that stay inside some folders, wherever links lead. Whatever cannot be read is absent. */
export class ConfinedReads {
  private realFolders?: Promise<(string | undefined)[]>;

  constructor(private readonly folders: readonly string[]) {}

  async bytes(absolute: string): Promise<Buffer | undefined> {
    const real = await this.confine(absolute);
    // Without O_NONBLOCK, opening a FIFO waits for a writer.
    const file = real && (await open(real, constants.O_RDONLY | constants.O_NONBLOCK).catch(absent));
    if (!file) return undefined;
    try {
      const stats = await file.stat();
      return stats.isFile() && stats.size <= LARGEST_FILE ? await file.readFile() : undefined;
    } catch {
      return undefined;
    } finally {
      await file.close();
    }
  }

  async entries(absolute: string): Promise<FolderEntry[]> {
    const real = await this.confine(absolute);
    if (!real) return [];
    const found: FolderEntry[] = [];
    for (const entry of (await readdir(real, { withFileTypes: true }).catch(absent)) ?? []) {
      const kind = entry.isSymbolicLink() ? await this.stats(join(real, entry.name)) : entry;
      if (kind?.isFile() || kind?.isDirectory())
        found.push({ name: entry.name, isFolder: kind.isDirectory() });
    }
    return found;
  }

  private async stats(absolute: string) {
    const real = await this.confine(absolute);
    return real ? stat(real).catch(absent) : undefined;
  }

  private async confine(absolute: string): Promise<string | undefined> {
    this.realFolders ??= Promise.all(this.folders.map((folder) => realpath(folder).catch(absent)));
    const [folders, real] = await Promise.all([this.realFolders, realpath(absolute).catch(absent)]);
    return real && folders.some((folder) => folder && relativeInside(folder, real) !== undefined)
      ? real
      : undefined;
  }
}

export function absent(): undefined {
  return undefined;
}
