import { posix } from 'node:path';

export function relativePath(folder: string, path: string): string {
  return posix.relative(`/${folder}`, `/${path}`);
}

/** A relative path that nothing can take for an option or a package: `./a.js`, `../a.js`. */
export function dottedPath(relative: string): string {
  return relative.startsWith('../') ? relative : `./${relative}`;
}

/** `printer` for `src/printer.test.js`. */
export function stemOf(path: string): string {
  return posix.basename(path).replace(/(?<=.)\..*/, '');
}
