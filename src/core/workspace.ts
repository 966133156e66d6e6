/**
 * The core's only window on the user's code. Paths are workspace-relative with forward slashes;
 * with several root folders, each starts with its folder's name. A path that leads outside the
 * workspace, by `..` or by a link, reads as absent.
 */
export interface Workspace {
  /** Every file that is not ignored. The same array comes back until a file is created or deleted. */
  files(): Promise<readonly string[]>;
  /** The files that are not ignored and have this last path segment. */
  filesNamed(name: string): Promise<readonly string[]>;
  /** A file's text, ignored or not, with unsaved edits. Undefined when absent, binary or too large. */
  read(path: string): Promise<string | undefined>;
  /** A folder's entries, ignored ones too. The root is `''`. */
  list(folder: string): Promise<readonly FolderEntry[]>;
}

export interface FolderEntry {
  name: string;
  isFolder: boolean;
}

/** A spot in a workspace file. Lines and columns count from 1. */
export interface Place {
  path: string;
  line: number;
  column?: number;
}

/** `receipt.js:11`: a place as sentences and labels name it. */
export function shortPlace({ path, line }: Place): string {
  return `${baseName(path)}:${line}`;
}

/** The last segment of a path or URL, with either kind of slash. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}
