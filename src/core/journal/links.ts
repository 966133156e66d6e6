import { posix, relative, sep } from 'node:path';
import type { Place } from '../workspace';

/**
 * How workspace paths are reached from the journal's folder: for each root, what its paths start with
 * and the way to it. `{ '': '..' }` with one root; `{ 'api/': '..', 'web/': '../../web' }` with several.
 */
export type Links = Readonly<Record<string, string>>;

/** `folder` and each root's `path` are absolute. */
export function linksFrom(folder: string, roots: readonly { prefix: string; path: string }[]): Links {
  const ways = roots.map(
    ({ prefix, path }) => [prefix, relative(folder, path).replaceAll(sep, '/')] as const,
  );
  // Windows has no relative way to another drive, and an absolute one is no use to a teammate.
  return Object.fromEntries(ways.filter(([, way]) => !/^(?:[a-z]:|\/)/i.test(way)));
}

/** `../src/a.js#L12`, which both GitHub and the editor follow. Undefined for a path in no root. */
export function linkTarget(path: string, line: number | undefined, links: Links): string | undefined {
  const [prefix, way] = Object.entries(links).find(([start]) => path.startsWith(start)) ?? [];
  if (prefix === undefined || way === undefined || !isWorkspacePath(path)) return undefined;
  const target = posix.join(way, path.slice(prefix.length)).replace(/[^\p{L}\p{N}/._@+-]/gu, percentEncode);
  return line === undefined ? target : `${target}#L${line}`;
}

// ../src/a.js#L12-L14   ../src/a.js?plain=1#L12
const TARGET = /^([^#?:]+)(?:\?[^#]*)?(?:#(?:L?([1-9]\d{0,8}))?.*)?$/;

/** The place that a link leads to, if that is in the workspace. A link to a whole file leads to line 1. */
export function linkedPlace(target: string, links: Links): Place | undefined {
  const [, encoded, line = '1'] = TARGET.exec(target) ?? [];
  const file = encoded === undefined ? undefined : percentDecode(encoded);
  if (!file || file.startsWith('/')) return undefined;
  // The folders above the journal have no names here, so a made-up base stands for them.
  const base = '/\0'.repeat(64);
  const paths = Object.entries(links).flatMap(([prefix, way]) => {
    const rest = posix.relative(posix.join(base, way), posix.join(base, file));
    return isWorkspacePath(rest) ? [{ prefix, rest }] : [];
  });
  const [innermost] = paths.sort((a, b) => a.rest.length - b.rest.length);
  return innermost && { path: innermost.prefix + innermost.rest, line: Number(line) };
}

export function isWorkspacePath(path: string): boolean {
  return path !== '' && !/^(?:\/|[a-z]:)|[\\\p{Cc}]/iu.test(path) && !path.split('/').includes('..');
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

function percentDecode(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}
