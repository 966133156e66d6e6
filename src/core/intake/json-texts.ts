import { isFields, isList, withPairsAsFields, type Fields } from './fields';
import { printException, printExceptionList } from './json-exception';
import { parseJson } from './json-values';
import { mayHoldTrace } from './landmark';

/** A string of a JSON value, or a structured exception as its runtime would have printed it. */
export interface JsonText {
  text: string;
  /** The keys that lead to it, the last two: `jsonPayload.message`. */
  path: string;
  /** The objects around it, innermost first. */
  records: Fields[];
  /** A whole trace, as opposed to a string that may be one line of a trace. */
  isTrace: boolean;
}

interface Place {
  value: unknown;
  key: string;
  parentKey: string;
  records: Fields[];
  /** The traces of this record so far. Loggers often write one trace into two fields. */
  traces: string[];
}

const MOST_RECORDS = 8;

/** Every text in a value, in order, however deep. JSON inside a string is opened too. */
export function jsonTexts(root: unknown): JsonText[] {
  const texts: JsonText[] = [];
  const pending: Place[] = [{ value: root, key: '', parentKey: '', records: [], traces: [] }];
  for (let place = pending.pop(); place; place = pending.pop()) {
    const { key, parentKey, traces } = place;
    const value = opened(place.value);
    const records = isFields(value) ? [value, ...place.records.slice(0, MOST_RECORDS)] : place.records;
    const add = (text: string, isTrace: boolean) => {
      if (isTrace && traces.slice(-4).some((other) => repeats(text, other))) return;
      if (isTrace) traces.push(text);
      texts.push({ text, path: `${parentKey}.${key}`, records, isTrace });
    };

    if (typeof value === 'string') {
      add(value, value.trimEnd().includes('\n') && mayHoldTrace(value));
    } else if (isList(value)) {
      const text = printExceptionList(key, value) ?? joinedLines(value);
      if (text) add(text, true);
      else for (const item of itemsOf(place, value).reverse()) pending.push(item);
    } else if (isFields(value)) {
      const exception = printException(value);
      if (exception) add(exception.text, true);
      for (const name of Object.keys(value).reverse()) {
        const inner = value[name];
        if (typeof inner === 'number' || exception?.keys.includes(name)) continue;
        pending.push({ value: inner, key: name, parentKey: key, records, traces });
      }
    }
  }
  return texts;
}

function opened(value: unknown): unknown {
  const isJson = typeof value === 'string' && (value.startsWith('{"') || value.startsWith('[{'));
  return withPairsAsFields(isJson ? (parseJson(value) ?? value) : value);
}

/** A row such as `["1726052811204000000", "a line"]` is a record whose fields have no names. */
function itemsOf(place: Place, list: unknown[]): Place[] {
  const [time, message] = list;
  if (isTimedRow(list)) return [{ ...place, value: { time, message } }];
  const { key, parentKey, records } = place;
  return list.map((value) => ({ value, key, parentKey, records, traces: [] }));
}

function isTimedRow([time, message]: unknown[]): boolean {
  return typeof time === 'string' && /^\d{10,19}$/.test(time) && typeof message === 'string';
}

/** A list of lines as one text. A list of whole traces is left to be read one by one. */
function joinedLines(list: unknown[]): string | undefined {
  const lines = list.filter((item) => typeof item === 'string');
  if (lines.length < 2 || lines.length < list.length || isTimedRow(list)) return undefined;
  if (lines.every((line) => /^\S/.test(line) && line.trimEnd().includes('\n'))) return undefined;
  const text = lines.map((line) => line.replace(/\r?\n$/, '')).join('\n');
  return mayHoldTrace(text) ? text : undefined;
}

/** The first line is left out, as a logger may have put its own words there. */
function repeats(text: string, other: string): boolean {
  return other.includes(text.slice(text.indexOf('\n')).trim().slice(0, 200));
}
