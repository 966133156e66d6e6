import type { Kind } from './usage';

/** What a call to one of the languages' own methods or functions says about its subject, and what it gives. */
export interface BuiltIn {
  subject: Kind | undefined;
  gives: Kind | 'same' | 'element' | 'mapped' | 'parsed' | 'nothing';
}

function table(
  rows: [subject: Kind | undefined, gives: BuiltIn['gives'], names: string][],
): Map<string, BuiltIn> {
  return new Map(
    rows.flatMap(([subject, gives, names]) => names.split(' ').map((name) => [name, { subject, gives }])),
  );
}

/** The subject is the receiver. */
export const METHODS = table([
  [
    'string',
    'string',
    'trim trimStart trimEnd toLowerCase toUpperCase padStart padEnd replace replaceAll charAt',
  ],
  [
    'string',
    'string',
    'substring substr repeat normalize strip lstrip rstrip lower upper capitalize ljust rjust',
  ],
  ['string', 'string', 'center zfill casefold encode removeprefix removesuffix'],
  [
    'string',
    'nothing',
    'split rsplit splitlines partition match matchAll startsWith endsWith startswith endswith',
  ],
  ['string', 'nothing', 'charCodeAt localeCompare isdigit'],
  ['number', 'string', 'toFixed toPrecision'],
  ['sized', 'same', 'slice concat'],
  ['sized', 'nothing', 'includes indexOf lastIndexOf'],
  ['list', 'same', 'filter sort toSorted reverse toReversed flat splice stream'],
  ['list', 'element', 'find findLast pop shift at'],
  ['list', 'mapped', 'map flatMap'],
  [
    'list',
    'nothing',
    'forEach some every findIndex reduce reduceRight push unshift append extend insert join',
  ],
]);

/** The subject is the first argument. */
export const FUNCTIONS = table([
  ['sized', 'number', 'len'],
  ['list', 'same', 'list sorted reversed tuple set iter cycle Array.from Set Promise.all'],
  ['list', 'element', 'next'],
  ['list', 'nothing', 'sum any all enumerate'],
  ['number', 'number', 'round abs range int float Number parseInt parseFloat Math math'],
  ['map', 'nothing', 'Object.keys Object.entries Object.values'],
  ['string', 'parsed', 'JSON.parse json.loads'],
  [undefined, 'same', 'Object.freeze structuredClone Promise.resolve copy.deepcopy deepcopy'],
  [undefined, 'string', 'String str'],
]);
