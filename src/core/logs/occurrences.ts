import { peelJson } from '../intake/json';
import { Line, splitLines, type Passage } from '../intake/line';
import { peel } from '../intake/unwrap';
import { isLogRecord } from '../parse/log-record';
import { parseTraces } from '../parse/parse';
import type { Trace } from '../parse/trace';
import { thinOut } from './abridge';
import type { Excerpt } from './excerpts';
import { mergeFacts, type Facts } from './facts';
import { fingerprint } from './fingerprint';
import { MOST_GROUPS } from './limits';
import { lineFacts } from './line-facts';
import { LONGEST_REMEMBERED, Memory } from './memory';
import { isAllFrom, repeatKey, writtenStack } from './repeats';

/** In place of a fingerprint, for an occurrence that is only counted among those left out. */
export const LEFT_OUT = '';

/** One time that a failure happened. */
export interface Occurrence {
  fingerprint: string;
  line: number;
  facts: Facts;
  /** A function, because a repeat of a known failure is counted without being parsed. */
  trace(): Trace | undefined;
  /** Whether the trace went on past the end of the excerpt. */
  isCut?: boolean;
}

/** A trace in a passage: its first and last line, and the log record that it belongs to. */
interface Find {
  fingerprint: string;
  first: Line;
  last: Line;
  entry: Line;
  trace?: Trace;
}

/** A find without its text: `first` and `entry` count lines from the head of the passage. */
interface Place {
  fingerprint: string;
  first: number;
  entry: number;
}

/** Reads the traces in excerpts. A log repeats its failures, so it remembers what it found in each text. */
export class OccurrenceReader {
  private readonly passages = new Memory<Place[]>();
  /** The fingerprints of the stacks in JSON records, as they are written there. */
  private readonly stacks = new Memory<string>();

  read(excerpt: Excerpt): Occurrence[] {
    const { text, firstLine, owns } = excerpt;
    const texts = splitLines(
      text.slice(0, text.endsWith('\r\n') ? -2 : text.endsWith('\n') ? -1 : undefined),
    );
    const lines = texts.map((part, index) => new Line(part, firstLine + index));
    const [only] = lines.length === 1 ? lines : [];
    const occurrences = only ? this.readRecord(only, excerpt) : this.readPassage(lines, lines, excerpt);
    return occurrences
      .filter(({ line }) => line >= owns.from && line < owns.to)
      .sort((a, b) => a.line - b.line);
  }

  /** A record differs from its repeats in many fields, but its stack does not. */
  private readRecord(record: Line, excerpt: Excerpt): Occurrence[] {
    const unwrap = () => peelJson([record]) ?? [[record]];
    const readAll = (passages: Passage[]) =>
      passages.flatMap((passage) => this.readPassage(passage, [record], excerpt));
    const stack = writtenStack(record.text);
    const key = stack && repeatKey(stack);
    const known = key && this.stacks.recall(key);
    if (known) {
      const trace = () => readAll(unwrap())[0]?.trace();
      return [{ fingerprint: known, line: record.number, facts: lineFacts(record.text), trace }];
    }
    const passages = unwrap();
    const occurrences = readAll(passages);
    const [only] = occurrences.length === 1 ? occurrences : [];
    if (key && only && isAllFrom(stack, passages.flat())) this.stacks.remember(key, only.fingerprint);
    return occurrences;
  }

  /** `lines` are those of the excerpt, before any wrapper was peeled. */
  private readPassage(passage: Passage, lines: Line[], { firstLine, owns }: Excerpt): Occurrence[] {
    const factsOf = ({ number, records }: Line) => lineFacts(lines[number - firstLine]?.text ?? '', records);
    return this.find(passage).map(({ fingerprint, first, last, entry, trace }, index) => ({
      fingerprint,
      line: first.number,
      facts:
        entry.number === first.number ? factsOf(first) : belongingTo(factsOf(entry), () => factsOf(first)),
      trace: () => trace ?? findTraces(passage)[index]?.trace,
      isCut: owns.to < Infinity && last.number >= firstLine + lines.length - 3,
    }));
  }

  private find(passage: Passage): Find[] {
    const [head] = passage;
    if (!head || passage.length > 1000) return findTraces(passage);
    const belowHead = passage.map((line) => (line === head ? '' : line.text)).join('\n');
    if (head.text.length + belowHead.length > LONGEST_REMEMBERED) return findTraces(passage);
    // The logger's own line has paths and names that differ each time. It counts only if it is the header.
    const keyBelowHead = repeatKey(belowHead);
    const wholeKey = () => repeatKey(head.text) + keyBelowHead;
    const known = this.passages.recall(keyBelowHead) ?? this.passages.recall(wholeKey());
    const lineAt = (index: number) => passage[index] ?? head;
    if (known) {
      return known.map(({ fingerprint, first, entry }) => ({
        fingerprint,
        first: lineAt(first),
        last: lineAt(first),
        entry: lineAt(entry),
      }));
    }
    const finds = findTraces(passage);
    const standsAlone = ({ first, trace }: Find) => first.number > head.number && trace?.exceptions[0]?.type;
    // The facts of a repeat are read from its own line, which is too little for a record of many lines.
    const hasOwnFacts = ({ first }: Find) =>
      first.records === head.records || lineAt(first.number - head.number).text.includes('{"');
    if (finds.every(hasOwnFacts)) {
      const places = finds.map(({ fingerprint, first, entry }) => ({
        fingerprint,
        first: first.number - head.number,
        entry: entry.number - head.number,
      }));
      this.passages.remember(
        finds.length > 0 && finds.every(standsAlone) ? keyBelowHead : wholeKey(),
        places,
      );
    }
    return finds;
  }
}

/** How many lines may stand between a log record and the trace that it prints. */
const ENTRY_REACH = 6;

function findTraces(wrapped: Passage): Find[] {
  const fingerprints = new Map<string, string>();
  const distinct = new Set<string>();
  const fingerprintOf = (trace: Trace) => {
    const key = trace.text.length < LONGEST_REMEMBERED ? repeatKey(trace.text) : trace.text;
    const known = fingerprints.get(key);
    if (known) return known;
    // With no room left for a group, telling new traces apart would only take time.
    if (distinct.size > 2 * MOST_GROUPS) return LEFT_OUT;
    const made = fingerprint(trace);
    fingerprints.set(key, made);
    distinct.add(made);
    return made;
  };
  return peel(thinOut(wrapped)).flatMap((passage) =>
    parseTraces(passage.map(({ text }) => text)).flatMap((parsed, index, all) => {
      const { firstLine, lastLine, language, exceptions, text } = parsed;
      const trace = { language, exceptions, text };
      const [first, last] = [passage[firstLine - 1], passage[lastLine - 1]];
      const above = passage.slice(
        Math.max(all[index - 1]?.lastLine ?? 0, firstLine - ENTRY_REACH),
        firstLine,
      );
      const entry = above.findLast(({ text }) => isLogRecord(text));
      return first && last
        ? { fingerprint: fingerprintOf(trace), first, last, entry: entry ?? first, trace }
        : [];
    }),
  );
}

/** A crash can follow any routine record, whose user and request are then somebody else's. */
function belongingTo(entry: Facts, ownFacts: () => Facts): Facts {
  if (entry.level !== 'info' && entry.level !== 'debug') return entry;
  const { time, service, release } = entry;
  return mergeFacts(ownFacts(), { time, service, release });
}
