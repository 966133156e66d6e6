import { unescape } from './escapes';
import type { Fields } from './fields';

/** A JSON value among lines of text. `first` and `last` are indexes of lines. */
export interface JsonValue {
  value: unknown;
  first: number;
  last: number;
  /** What stands before it on its first line. */
  before: string;
}

interface Position {
  line: number;
  column: number;
}

// {"   [{   ["   or a bracket that ends its line
const OPENING = /\{\s?"|\[\s?["{[]|[{[]\s?$/g;
const STRUCTURE = /["{}[\]]/g;

/** The outermost objects and lists in any text, on one line or on many. Broken ones give their whole parts. */
export function findJson(texts: readonly string[]): JsonValue[] {
  const [only] = texts.length === 1 ? texts.map(recordEnding) : [];
  if (only) return [only];
  const found: (JsonValue | { start: Position; end: Position })[] = [];
  let open: (Position & { foundBefore: number })[] = [];
  texts.forEach((text, line) => {
    const record = open.length === 0 || text.startsWith('{"') ? recordEnding(text, line) : undefined;
    if (record) return void found.push(record);
    for (let column = 0; ; column++) {
      const pattern = open.length === 0 ? OPENING : STRUCTURE;
      pattern.lastIndex = column;
      column = pattern.exec(text)?.index ?? -1;
      if (column < 0) return;
      const mark = text[column];
      if (mark === '"') {
        column = endOfString(text, column);
        if (column < 0) return void (open = []);
      } else if (mark === '{' || mark === '[') {
        open.push({ line, column, foundBefore: found.length });
      } else {
        const start = open.pop();
        if (!start) continue;
        found.length = Math.min(found.length, start.foundBefore);
        found.push({ start, end: { line, column } });
      }
    }
  });
  return found.flatMap((item) =>
    'value' in item ? item : (valueBetween(texts, item.start, item.end) ?? []),
  );
}

/** The usual case, and much faster: a record that runs to the end of its line. */
function recordEnding(text: string, line: number): JsonValue | undefined {
  const start = text.endsWith('}') ? text.indexOf('{"') : -1;
  const value = start < 0 || /[[{]$/.test(text.slice(0, start)) ? undefined : parseJson(text.slice(start));
  return value === undefined ? undefined : { value, first: line, last: line, before: text.slice(0, start) };
}

// Neither is JSON: the comma that is left when someone deletes the last member, and Python's `NaN`.
const LAST_COMMA = /,(?=\n\s*[}\]])/g;
const NOT_A_NUMBER = /(?<=[^\\]": ?)(?:NaN|-?Infinity)(?=[,\n}])/g;

function valueBetween(texts: readonly string[], start: Position, end: Position): JsonValue | undefined {
  const lines = texts.slice(start.line, end.line + 1);
  const whole = lines.join('\n');
  const json = whole.slice(start.column, whole.length - (lines.at(-1)?.length ?? 0) + end.column + 1);
  const value = parseJson(json.replace(LAST_COMMA, '').replace(NOT_A_NUMBER, 'null'));
  const before = whole.slice(0, start.column);
  return value === undefined ? undefined : { value, first: start.line, last: end.line, before };
}

/** The index of the quote that closes the string opened at `start`, or -1. */
export function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return -1;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

// level=error   msg="no cart"
const KEY = /(?<!\S)([\w.@-]{1,60})=/g;
const BARE_VALUE = /\S*/y;

/** The `key=value` pairs of a line, read as the record that they stand for. */
export function readPairs(text: string): Fields {
  const pairs: Fields = {};
  KEY.lastIndex = 0;
  for (let key = KEY.exec(text); key; key = KEY.exec(text)) {
    const start = KEY.lastIndex;
    const quoteEnd = text[start] === '"' ? endOfString(text, start) : -1;
    BARE_VALUE.lastIndex = start;
    const bare = quoteEnd < 0 ? (BARE_VALUE.exec(text)?.[0] ?? '') : '';
    pairs[key[1] ?? ''] = quoteEnd < 0 ? bare : unescape(text.slice(start + 1, quoteEnd));
    KEY.lastIndex = Math.max(quoteEnd, start + bare.length);
  }
  return pairs;
}
