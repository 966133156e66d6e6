import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { join, sep } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FolderEntry } from '../../core/workspace';

/** Above any source file, and above the source map of a large bundle. */
const LARGEST_FILE = 64 * 1024 * 1024;

/**
 * Reads that stay inside some folders, wherever links lead. Whatever cannot be read is absent.
 * Each blocks, which for small files is several times faster than the thread pool, but first lets
 * the event loop turn, so that a cancellation gets through.
 */
export class ConfinedReads {
  private realFolders?: string[];

  constructor(private readonly folders: readonly string[]) {}

  async bytes(absolute: string): Promise<Buffer | undefined> {
    await nextTurn();
    return this.confined(absolute, (real) => {
      // Without O_NONBLOCK, opening a FIFO waits for a writer.
      const file = openSync(real, constants.O_RDONLY | constants.O_NONBLOCK);
      try {
        const stats = fstatSync(file);
        return stats.isFile() && stats.size <= LARGEST_FILE ? readFileSync(file) : undefined;
      } finally {
        closeSync(file);
      }
    });
  }

  async entries(absolute: string): Promise<FolderEntry[]> {
    await nextTurn();
    const entries = this.confined(absolute, (real) => readdirSync(real, { withFileTypes: true })) ?? [];
    return entries.flatMap((entry) => {
      const { name } = entry;
      const kind = entry.isSymbolicLink()
        ? this.confined(join(absolute, name), (real) => statSync(real))
        : entry;
      return kind?.isFile() || kind?.isDirectory() ? { name, isFolder: kind.isDirectory() } : [];
    });
  }

  private confined<Result>(absolute: string, read: (real: string) => Result): Result | undefined {
    this.realFolders ??= this.folders.flatMap(
      (folder) => orAbsent(() => join(realpathSync.native(folder), sep)) ?? [],
    );
    const folders = this.realFolders;
    return orAbsent(() => {
      const real = realpathSync.native(absolute);
      return folders.some((folder) => (real + sep).startsWith(folder)) ? read(real) : undefined;
    });
  }
}

function orAbsent<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** For `.catch`, where a file that cannot be read counts as not there. */
export function absent(): undefined {
  return undefined;
}
