import { applyEdits } from '../text-edit';
import { findNamedSecrets } from './named-secrets';
import { findCardNumbers, findEmailAddresses } from './personal-data';
import { isSecretValue, MASK, type Range } from './secret';
import { findPrivateKeys, findTokens, findUrlPasswords } from './tokens';

const FINDERS = [
  findTokens,
  findPrivateKeys,
  findUrlPasswords,
  findNamedSecrets,
  findCardNumbers,
  findEmailAddresses,
];

/** A mask can uncover a secret that was glued to the one it hides. The limit keeps the time linear. */
const MOST_PASSES = 5;
const DEEPEST_JSON_IN_JSON = 4;

// "password": "hunter2"   or a string or number that no key stands before
const JSON_SCALAR = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:\s*)?|-?\d[\d.eE+-]*/g;

/** Masks secrets and personal data. Lines, paths, versions and code stay, and so does JSON's syntax. */
export function redact(text: string): string {
  return redactText(text, 0);
}

/** A copy of plain data with every string redacted, and the values of keys such as `password` masked. */
export function redactDeep<T>(value: T): T {
  // Keys, paths and the names of functions come again and again.
  const known = new Map<string, string>();
  const redactOnce = (text: string) => {
    const redacted = known.get(text) ?? redact(text);
    known.set(text, redacted);
    return redacted;
  };
  const copy = (item: unknown, key: string): unknown => {
    if (typeof item === 'string' || typeof item === 'number') return redactScalar(item, key, redactOnce);
    if (Array.isArray(item)) return item.map((inner) => copy(inner, key));
    if (typeof item !== 'object' || item === null) return item;
    return Object.fromEntries(
      Object.entries(item).map(([name, inner]) => [redactOnce(name), copy(inner, name)]),
    );
  };
  return copy(value, '') as T;
}

function redactScalar(value: string | number, key: string, redactIn: typeof redact): string | number {
  const text = String(value);
  if (isSecretValue(key, text)) return MASK;
  const redacted = redactIn(text);
  return redacted === text ? value : redacted;
}

function redactText(text: string, depth: number): string {
  if (depth < DEEPEST_JSON_IN_JSON && isJson(text)) return redactJson(text, depth + 1);
  let current = text;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const ranges = [];
    for (const find of FINDERS) for (const range of find(current)) ranges.push(range);
    const masked = ranges.length > 0 ? mask(current, ranges) : current;
    if (masked === current) break;
    current = masked;
  }
  return current;
}

function isJson(text: string): boolean {
  if (!/^\s*[{["]/.test(text) || !/[}\]"]$/.test(text.trimEnd())) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Value by value, so that no mask cuts an escape or a quote, and the layout stays as it was. */
function redactJson(text: string, depth: number): string {
  let key = '';
  let keyEnd = 0;
  return text.replace(
    JSON_SCALAR,
    (whole, quoted: string | undefined, colon: string | undefined, at: number) => {
      const value = quoted ? String(JSON.parse(quoted)) : whole;
      const belongsToKey = !colon && /^[\s[,]*$/.test(text.slice(keyEnd, at));
      const redacted = redactScalar(value, belongsToKey ? key : '', (inner) => redactText(inner, depth));
      key = colon ? value : belongsToKey ? key : '';
      keyEnd = at + whole.length;
      return redacted === value ? whole : JSON.stringify(redacted) + (colon ?? '');
    },
  );
}

function mask(text: string, ranges: Range[]): string {
  const edits: (Range & { text: string })[] = [];
  for (const { start, end } of ranges.sort((a, b) => a.start - b.start)) {
    const last = edits.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else edits.push({ start, end, text: MASK });
  }
  return applyEdits(text, edits);
}
