/** A JSON object from a log. Nothing about its shape is assumed: each value is checked where it is read. */
export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

const MOST_KNOWN_KEYS = 5000;
const plainKeys = new Map<string, string>();

/** `error.stack_trace`, `errorStackTrace` and `@Error-StackTrace` are all `errorstacktrace`. */
export function plainKey(key: string): string {
  const known = plainKeys.get(key);
  if (known !== undefined) return known;
  const plain = key.slice(-80).replace(/[\W_]/g, '').toLowerCase();
  if (plainKeys.size < MOST_KNOWN_KEYS && key.length <= 80) plainKeys.set(key, plain);
  return plain;
}

/** The text or number under the first of `names` that is there. Names are plain keys. */
export function textAt(fields: Fields, names: readonly string[], accepts?: RegExp): string | undefined {
  const keys = Object.keys(fields);
  for (const name of names) {
    const key = keys.find((candidate) => plainKey(candidate) === name);
    const text = key === undefined ? undefined : scalarText(fields[key]);
    if (text && (accepts?.test(text) ?? true)) return text;
  }
  return undefined;
}

/** Search engines give each value as a list of one. */
export function scalarText(value: unknown): string | undefined {
  const only = isList(value) && value.length === 1 ? value[0] : value;
  return typeof only === 'string' || typeof only === 'number' ? String(only) : undefined;
}

/** `[{ key: 'user.id', value: { stringValue: '7' } }]` as `{ 'user.id': '7' }`. Other values stay as they are. */
export function withPairsAsFields(value: unknown): unknown {
  if (!isList(value) || value.length === 0) return value;
  const entries: [string, unknown][] = [];
  for (const pair of value) {
    const key = isFields(pair) && 'value' in pair ? (pair.key ?? pair.field) : undefined;
    if (!isFields(pair) || typeof key !== 'string') return value;
    const typed = isFields(pair.value) ? Object.entries(pair.value)[0] : undefined;
    entries.push([key, typed?.[0].endsWith('Value') ? typed[1] : pair.value]);
  }
  return Object.fromEntries(entries);
}
