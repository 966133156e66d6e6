/** The folder that a workspace path is in. The root is `''`. */
export function parentFolder(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** The folders that a workspace path is in, innermost first, down to the root. */
export function foldersAbove(path: string): string[] {
  const folders = [];
  for (let folder = path; folder !== '';) folders.push((folder = parentFolder(folder)));
  return folders;
}

/** Joins parts of a workspace path, any of which may be the root. */
export function joinPath(...parts: string[]): string {
  return parts.filter(Boolean).join('/');
}
