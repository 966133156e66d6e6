import nativePath, { type PlatformPath } from 'node:path';

/** A folder that is open in the workspace. `path` is absolute. */
export interface Root {
  name: string;
  path: string;
}

/** A root, and what the workspace paths of its files start with: its name and a slash, or nothing. */
export interface MountedRoot extends Root {
  prefix: string;
}

/** Converts between workspace paths and absolute ones. It never touches the disk. */
export class WorkspacePaths {
  /** As given, but with names that are distinct and hold no slash. */
  readonly roots: readonly MountedRoot[];

  constructor(
    roots: readonly Root[],
    private readonly platform: PlatformPath = nativePath,
  ) {
    const taken = new Set<string>();
    this.roots = roots.map((root) => {
      const wanted = root.name.replace(/[\\/]/g, '-').replace(/^\.*$/, 'folder');
      let name = wanted;
      for (let copy = 2; taken.has(name); copy++) name = `${wanted}-${copy}`;
      taken.add(name);
      return { name, path: platform.resolve(root.path), prefix: roots.length > 1 ? `${name}/` : '' };
    });
  }

  /** Undefined for a path that leads out of the roots. Links are not followed. */
  toAbsolute(path: string): string | undefined {
    const found = this.locate(path);
    return found && this.platform.join(found.root.path, found.relative);
  }

  /** Undefined for a file outside the roots. Where roots nest, the innermost has the file. */
  toWorkspacePath(absolute: string): string | undefined {
    let best: { root: MountedRoot; relative: string } | undefined;
    for (const root of this.roots) {
      const relative = relativeInside(root.path, absolute, this.platform);
      if (relative !== undefined && (!best || relative.length < best.relative.length))
        best = { root, relative };
    }
    return best && (best.root.prefix + best.relative).replace(/\/$/, '');
  }

  /** The root that a workspace path is in, and the rest of the path. */
  locate(path: string): { root: MountedRoot; relative: string } | undefined {
    const root = this.roots.find(({ prefix }) => `${path}/`.startsWith(prefix));
    if (!root || path.includes('\0')) return undefined;
    const rest = path.slice(root.prefix.length);
    if (this.platform.parse(rest).root !== '') return undefined;
    if (!/\\|\/\/|(^|\/)\.\.?(\/|$)/.test(rest)) return { root, relative: rest };
    const relative = relativeInside(root.path, this.platform.join(root.path, rest), this.platform);
    return relative === undefined ? undefined : { root, relative };
  }
}

/** The way from a folder down to a path, with forward slashes. Undefined when the path is not in it. */
export function relativeInside(folder: string, path: string, platform = nativePath): string | undefined {
  const relative = platform.relative(folder, path);
  const segments = relative.split(platform.sep);
  return segments[0] === '..' || platform.isAbsolute(relative) ? undefined : segments.join('/');
}
