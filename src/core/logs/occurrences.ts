import { peelJson } from '../intake/json';
import { Line, splitLines, type Passage } from '../intake/line';
import { peel } from '../intake/unwrap';
import { isLogRecord } from '../parse/log-record';
import { parseTraces } from '../parse/parse';
import type { Trace } from '../parse/trace';
import type { Excerpt } from './excerpts';
import { mergeFacts, type Facts } from './facts';
import { fingerprint } from './fingerprint';
import { lineFacts } from './line-facts';
import { withoutIds } from './message-template';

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

const MOST_REMEMBERED = 2000;
const LONGEST_REMEMBERED = 50_000;
const MOST_REMEMBERED_TEXT = 8_000_000;

/** Reads the traces in excerpts. A log repeats its failures, so it remembers what it found in each text. */
export class OccurrenceReader {
  /** For each text without its ids: the fingerprints in it, and at which of its lines. */
  private readonly known = new Map<string, { fingerprint: string; first: number; entry: number }[]>();
  private knownLength = 0;

  read({ text, firstLine, owns }: Excerpt): Occurrence[] {
    const lines = splitLines(text.replace(/\r?\n$/, '')).map(
      (part, index) => new Line(part, firstLine + index),
    );
    const factsOf = ({ number, records }: Line) => lineFacts(lines[number - firstLine]?.text ?? '', records);
    // A record differs from its repeats in many fields, but its stack does not.
    const passages = (lines.length === 1 ? peelJson(lines) : undefined) ?? [lines];
    const occurrences = passages.flatMap((passage) =>
      this.find(passage).map(({ fingerprint, first, last, entry, trace }, index) => ({
        fingerprint,
        line: first.number,
        facts:
          entry.number === first.number ? factsOf(first) : belongingTo(factsOf(entry), () => factsOf(first)),
        trace: () => trace ?? findTraces(passage)[index]?.trace,
        isCut: owns.to < Infinity && last.number >= firstLine + lines.length - 3,
      })),
    );
    return occurrences
      .filter(({ line }) => line >= owns.from && line < owns.to)
      .sort((a, b) => a.line - b.line);
  }

  private find(passage: Passage): Find[] {
    const [head] = passage;
    if (!head || passage.length > 1000) return findTraces(passage);
    const text = passage.map((line) => line.text).join('\n');
    if (text.length > LONGEST_REMEMBERED) return findTraces(passage);
    const key = withoutIds(text);
    // The logger's own line has paths and names that differ each time. It counts only if it is the header.
    const keyBelowHead = passage.length > 1 ? key.slice(key.indexOf('\n')) : key;
    const known = this.known.get(keyBelowHead) ?? this.known.get(key);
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
      this.remember(finds.length > 0 && finds.every(standsAlone) ? keyBelowHead : key, finds, head);
    }
    return finds;
  }

  private remember(key: string, finds: Find[], head: Line): void {
    if (this.known.size >= MOST_REMEMBERED || this.knownLength > MOST_REMEMBERED_TEXT) {
      this.known.clear();
      this.knownLength = 0;
    }
    this.knownLength += key.length;
    const places = finds.map(({ fingerprint, first, entry }) => ({
      fingerprint,
      first: first.number - head.number,
      entry: entry.number - head.number,
    }));
    // A copy, since a slice of a string keeps the whole block of the log alive.
    this.known.set(structuredClone(key), places);
  }
}

/** How many lines may stand between a log record and the trace that it prints. */
const ENTRY_REACH = 6;

function findTraces(wrapped: Passage): Find[] {
  const fingerprints = new Map<string, string>();
  const fingerprintOf = (trace: Trace) => {
    const key = trace.text.length < LONGEST_REMEMBERED ? withoutIds(trace.text) : trace.text;
    const known = fingerprints.get(key) ?? fingerprint(trace);
    fingerprints.set(key, known);
    return known;
  };
  return peel(wrapped).flatMap((passage) =>
    parseTraces(passage.map(({ text }) => text)).flatMap(({ firstLine, lastLine, ...trace }, index, all) => {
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
