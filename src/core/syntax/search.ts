import type { Place } from '../workspace';

export interface SearchOptions {
  /** A file's path. The search starts there and widens folder by folder; tests come last. */
  near?: string;
  /** With their dots. By default, those of source code. */
  extensions?: readonly string[];
  wholeWord?: boolean;
  /** Leaves out tests, but for `near` itself. */
  skipsTests?: boolean;
  /** The most lines to return. */
  limit?: number;
}

export interface Hit extends Place {
  /** The whole line. */
  text: string;
}

const SOURCE_EXTENSIONS =
  '.js .mjs .cjs .jsx .ts .mts .cts .tsx .vue .svelte .py .java .kt .scala .groovy .go .cs .fs .rb .rake .php .rs .c .cc .cpp .h .hpp .swift .dart .ex .exs'.split(
    ' ',
  );
const MOST_FILES = 400;
/** A longer line is minified or generated. */
const LONGEST_LINE = 500;

/** The files that a search reads, in order. One pass, since a workspace can hold 100,000 of them. */
export function nearestFiles(files: readonly string[], options: SearchOptions): string[] {
  const { near = '' } = options;
  const folders = near
    .split('/')
    .map((_, depth, parts) => parts.slice(0, depth).join('/') + (depth ? '/' : ''));
  const rings = folders.map((): string[] => []);
  const tests: string[] = [];
  for (const path of files) {
    const ring = rings[folders.findLastIndex((folder) => path.startsWith(folder))];
    if (!ring || ring.length >= MOST_FILES || !isSearched(path, options) || isGenerated(path)) continue;
    if (!isTestPath(path)) ring.push(path);
    else if (!options.skipsTests && tests.length < MOST_FILES) tests.push(path);
  }
  return [...rings.reverse().flat(), ...tests].slice(0, MOST_FILES);
}

export function isSearched(path: string, { extensions = SOURCE_EXTENSIONS }: SearchOptions): boolean {
  return extensions.includes(path.slice(path.lastIndexOf('.')));
}

export function isTestPath(path: string): boolean {
  // test/cart.js   cart.spec.ts   cart_test.go   test_cart.py   tests.py   CartIT.java   App.Tests/
  return /(?:^|\/)(?:tests?|__tests__|spec|testdata|fixtures)\/|[._](?:test|spec)\.\w+$|(?:^|\/)(?:test[_-]|tests\.py$)|(?:Tests?|[a-z]IT)\.\w+$|\.Tests\//.test(
    path,
  );
}

function isGenerated(path: string): boolean {
  // vendor/lib.php   app.min.js   index.d.ts
  return /(?:^|\/)(?:node_modules|vendor|site-packages)\/|\.(?:min\.js|d\.ts)$/.test(path);
}

/** The first occurrence on each line. */
export function hitsIn(path: string, text: string, wanted: string, wholeWord = false): Hit[] {
  const hits: Hit[] = [];
  const isWordAt = (offset: number) => /[\w$]/.test(text.charAt(offset));
  let [line, lineStart] = [1, 0];
  let lineEnd = -1;
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) {
    if (at <= lineEnd || (wholeWord && (isWordAt(at - 1) || isWordAt(at + wanted.length)))) continue;
    for (lineEnd = text.indexOf('\n', lineStart); lineEnd >= 0 && lineEnd < at; line++) {
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf('\n', lineStart);
    }
    if (lineEnd < 0) lineEnd = text.length;
    if (lineEnd - lineStart > LONGEST_LINE) continue;
    hits.push({ path, line, column: at - lineStart + 1, text: text.slice(lineStart, lineEnd).trimEnd() });
  }
  return hits;
}
