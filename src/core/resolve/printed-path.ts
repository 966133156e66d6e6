// rsc://React/Server/webpack-internal:///(rsc)/./app/page.tsx
const REACT_SERVER_PREFIX = /^(?:rsc|about):\/\/React\/[^/]+\//;
// https://cdn.example.com/app.js   webpack://shop/./src/a.js   file:///srv/a.js
const URL_START = /^([a-z][\w+.-]+):\/\/([^/]*)/i;
// /(app-pages-browser)/./src/a.tsx   /[project]/src/a.tsx   /@fs/home/ada/a.ts   /_N_E/./src/a.tsx
const BUNDLER_PREFIX = /^\/?(?:\([\w-]+\)\/(?=\.)|\[project\]\/|@fs(?=\/)|_N_E\/)/;
// src/a.vue?vue&type=script   app.js#L3
const QUERY = /[?#].*$/s;

/** The files that declare the package which their frames name. */
export const JVM_SOURCE = /\.(java|kt|scala|groovy)$/;

/**
 * A frame's file as a plain path: forward slashes, and no scheme, host, query, drive or `..`.
 * It starts with a slash when it was absolute on the machine that printed it.
 */
export function plainPath(file: string): string {
  let path = file.replace(REACT_SERVER_PREFIX, '').replaceAll('\\', '/');
  const url = URL_START.exec(path);
  if (url) path = decoded(path.slice(url[0].length).replace(QUERY, ''));
  else path = path.replace(/^file:/, '').replace(/(\.\w+)\?.*$/s, '$1');
  // ./node_modules/babel-loader/lib/index.js!./src/a.js
  path = path.slice(path.lastIndexOf('!.') + 1).replace(BUNDLER_PREFIX, '');
  path = path.replace(/^\/?[a-z]:\//i, '/');

  const segments: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '.' && segment !== '') segments.push(segment);
  }
  const isAbsolute = path.startsWith('/') && (!url || url[1] === 'file');
  return (isAbsolute ? '/' : '') + segments.join('/');
}

export function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** How many segments two paths share at their end. Case counts in neither, as on Windows and macOS. */
export function sharedEnding(a: readonly string[], b: readonly string[]): number {
  let shared = 0;
  while (shared < Math.min(a.length, b.length)) {
    if (a.at(-1 - shared)?.toLowerCase() !== b.at(-1 - shared)?.toLowerCase()) break;
    shared++;
  }
  return shared;
}

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
