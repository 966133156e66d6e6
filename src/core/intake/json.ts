import { groupBy } from '../group-by';
import { isFields, plainKey, scalarText, type Fields } from './fields';
import { jsonTexts, type JsonText } from './json-texts';
import { findJson, readPairs, type JsonValue } from './json-values';
import { mayHoldTrace, NAMES_AN_EXCEPTION } from './landmark';
import { Line, splitLines, type Passage, type Wrapper } from './line';

interface Source extends Omit<JsonValue, 'value'> {
  number: number;
  records: readonly Fields[];
  texts: JsonText[];
}

/**
 * Traces in JSON or `key=value` records: whole in any field, or one line in each record, as container
 * runtimes and log stores keep them.
 */
export const peelJson: Wrapper = (lines) => {
  if (!lines.some(({ text }) => /[{[]\s?(?:["{[]|$)|="/.test(text))) return undefined;
  const sources = findSources(lines);
  const linePath = pathOfTraceLines(sources);
  const isWanted = ({ isTrace, path }: JsonText) => isTrace || path === linePath;
  const used = sources.filter(({ texts }) => texts.some(isWanted));
  if (used.length === 0) return undefined;

  const rest: (Line | undefined)[] = [...lines];
  for (const { first, last } of used) rest.fill(undefined, first, last + 1);
  const found = used.flatMap((source) =>
    source.texts.filter(isWanted).map(({ text, records, isTrace }) => ({ text, records, isTrace, source })),
  );
  const single = found.filter(({ isTrace }) => !isTrace);
  return [
    rest.filter((line) => line !== undefined),
    ...found
      .filter(({ isTrace }) => isTrace)
      .map((text) => [...headerAbove(text.source, lines), ...linesOf(text, text.text)]),
    ...[...groupBy(single, writerOf).values()].map(joinRecords),
  ];
};

/** Ruby's `p error, error.backtrace` and its like put the header on the line above a bare list of frames. */
function headerAbove({ first }: Source, lines: Passage): Line[] {
  const above = lines[first - 1];
  const isBareList = /^\s*\["/.test(lines[first]?.text ?? '');
  return above && isBareList && !above.landmark && NAMES_AN_EXCEPTION.test(above.text) ? [above] : [];
}

function findSources(lines: Passage): Source[] {
  const texts = lines.map(({ text }) => text);
  const values = findJson(texts);
  const taken = new Set(values.map(({ first }) => first));
  texts.forEach((text, index) => {
    const pairs = text.includes('="') && !taken.has(index) ? readPairs(text) : {};
    if (Object.keys(pairs).length > 1) values.push({ value: pairs, first: index, last: index, before: '' });
  });
  return values.flatMap((value) => {
    const line = lines[value.first];
    // Right above a frame, JSON is part of that trace's message.
    const below = taken.has(value.last + 1) ? undefined : lines[value.last + 1];
    const isInMessage = below?.isFrame && below.text.slice(0, below.landmark?.start).trim() === '';
    if (!line || (isInMessage && value.before !== '')) return [];
    const { first, last, before } = value;
    return { first, last, before, number: line.number, records: line.records, texts: jsonTexts(value.value) };
  });
}

/** The field in which records carry one line each: the one that most often holds a line of a trace. */
function pathOfTraceLines(sources: Source[]): string | undefined {
  const marked = sources.flatMap(({ texts }) =>
    texts.filter(({ text, isTrace }) => !isTrace && mayHoldTrace(text)),
  );
  const byPath = [...groupBy(marked, ({ path }) => path)];
  return byPath.sort((a, b) => b[1].length - a[1].length)[0]?.[0];
}

type Found = Omit<JsonText, 'path'> & { source: Source };

function linesOf({ records, source }: Found, text: string): Line[] {
  const around = [...records, ...source.records];
  return splitLines(text).map((part) => new Line(part, source.number, around));
}

const WRITER_KEY = /(?:stream|container|pod|host|service|unit|identifier|app)(?:name|id)?$|^(?:source|pid)$/;

/** What in and around a record says who wrote it, so that two writers' lines are not mixed. */
function writerOf({ records, source }: Found): string {
  const namesIn = (fields: Fields, prefix = ''): string[] =>
    Object.entries(fields).flatMap(([key, value]) => {
      if (isFields(value)) return prefix ? [] : namesIn(value, key);
      return WRITER_KEY.test(plainKey(prefix + key)) ? (scalarText(value) ?? []) : [];
    });
  // Of a prefix, clocks and counters go, but the 2 of `web-2` stays.
  const prefix = source.before.replace(/(?<![A-Za-z][.-]?)\d[\d:.,TZ+-]*|\s/g, '');
  return [prefix, ...records.slice(0, 2).flatMap((record) => namesIn(record))].join('\n');
}

/** Where records end their lines with a line break, one that does not was cut and goes on in the next. */
function joinRecords(found: Found[]): Passage {
  const endsLines = found.filter(({ text }) => text.endsWith('\n')).length > found.length / 2;
  const lines: Line[] = [];
  let cut = '';
  for (const [index, record] of found.entries()) {
    const isCut = endsLines && !record.text.endsWith('\n') && index < found.length - 1;
    if (!isCut)
      for (const line of linesOf(record, (cut + record.text).replace(/\r?\n$/, ''))) lines.push(line);
    cut = isCut ? cut + record.text : '';
  }
  return lines;
}
