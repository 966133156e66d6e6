import { mayHoldTrace } from '../intake/landmark';
import { isLogRecord } from '../parse/log-record';
import { countLines, lineStart, nextLineStart } from './blocks';
import { LONGEST_TEXT } from './limits';
import { findMarkers, isSelfContained } from './markers';
import { Surroundings, type RoleOf } from './surroundings';

/** Lines of a log that may hold traces. */
export interface Excerpt {
  text: string;
  firstLine: number;
  /** A run too long for one excerpt is read in parts that overlap. Each owns the traces that start in this range. */
  owns: { from: number; to: number };
}

/** An input up to this length is read whole: looking for markers would save no time that anyone could feel. */
const SHORT_INPUT = 2 ** 20;

/** How many lines a trace may go on, before its first marker or after any. */
const REACH = 40;
const LONGEST_MESSAGE = 200;
const MOST_ASIDES = 4;

/** In characters: what is kept behind for a header, and how far the parts of a long run overlap. */
const MARGIN = 2 ** 15;
const OVERLAP = 2 ** 19;

/** Finds the excerpts of a log, and lets go of all else. */
export class ExcerptScanner {
  /** The line that `text` starts with. No later excerpt starts before it. */
  firstLine = 1;
  private text = '';
  private nextScanAt = SHORT_INPUT;
  /** Where `text` starts in the whole log. Markers are positions in the whole log too. */
  private offset = 0;
  private markers: number[] = [];
  /** The end of the last line with a marker that was dealt with, and the index of the first marker after it. */
  private searched = 0;
  private nextMarker = 0;
  private ownedFrom = 0;
  /** Set while an excerpt starts at the start of `text` and may yet go on. */
  private open?: { roleOf: RoleOf; reach: number };
  private readonly surroundings = new Surroundings();

  constructor(private readonly onExcerpt: (excerpt: Excerpt) => void) {}

  /** The number of the next line to be written. */
  get nextLine(): number {
    return this.firstLine + countLines(this.text);
  }

  /** Takes whole lines. */
  write(lines: string): void {
    const markers = findMarkers(lines);
    // Joining copies both texts. Most blocks are margin enough for their own first trace.
    if (this.nextScanAt === 0 && !this.open && (markers[0] ?? lines.length) >= MARGIN)
      this.drop(this.text.length);
    for (const at of markers) this.markers.push(this.offset + this.text.length + at);
    this.text += lines;
    if (this.text.length <= this.nextScanAt) return;
    this.scan(false);
    this.markers = this.markers.slice(this.nextMarker);
    this.nextMarker = 0;
    // Waiting for twice as much keeps the time linear while an excerpt grows.
    this.nextScanAt = this.open ? Math.min(2 * this.text.length, LONGEST_TEXT) : 0;
  }

  end(): void {
    if (this.nextScanAt === SHORT_INPUT && this.firstLine === 1 && !this.open) this.emit(this.text.length);
    else this.scan(true);
  }

  private scan(isLast: boolean): void {
    while (this.open ? this.extend(this.open, isLast) : this.begin());
  }

  /** Opens an excerpt at the next marker. Returns whether there was one. */
  private begin(): boolean {
    const { text } = this;
    const marker = this.firstMarker();
    if (marker === Infinity) {
      this.drop(lineStart(text, text.length - MARGIN));
      return false;
    }
    const start = lineStart(text, marker);
    this.searched = nextLineStart(text, start);
    const line = text.slice(start, this.searched);
    if (isSelfContained(line)) {
      this.drop(start);
      this.emit(line.length);
    } else if (!onlyNamesAFile(line)) {
      const roleOf = this.surroundings.of(line, marker - start);
      const first = startOfTrace(text, start, roleOf);
      // In a log whose records can be told, the next one ends the trace, however long its listings are.
      const isDelimited = roleOf(text.slice(first, nextLineStart(text, first))) !== 'other';
      this.open = { roleOf, reach: isDelimited ? LONGEST_MESSAGE : REACH };
      this.drop(first);
    }
    return true;
  }

  /** Goes on line by line until the trace has surely ended. Returns false when that needs more text. */
  private extend({ roleOf, reach }: NonNullable<typeof this.open>, isLast: boolean): boolean {
    const { text } = this;
    let end = this.searched;
    let asides = 0;
    for (let at = end, quiet = 0; quiet < reach && asides <= MOST_ASIDES; quiet++) {
      if (at === text.length && !isLast) return false;
      const next = nextLineStart(text, at);
      const line = text.slice(at, next);
      at = next;
      const role = roleOf(line);
      if (role === 'record') break;
      if (role === 'aside') {
        asides++;
        continue;
      }
      [end, asides] = [next, 0];
      if (this.firstMarker() < next) [this.searched, quiet] = [next, 0];
      if (end >= LONGEST_TEXT) return this.emitPart(end);
    }
    this.open = undefined;
    this.emit(end);
    return true;
  }

  /** The position in `text` of the first marker that is still to be dealt with. */
  private firstMarker(): number {
    while ((this.markers[this.nextMarker] ?? Infinity) < this.offset + this.searched) this.nextMarker++;
    return (this.markers[this.nextMarker] ?? Infinity) - this.offset;
  }

  private emit(end: number): void {
    const owns = { from: this.ownedFrom, to: Infinity };
    this.onExcerpt({ text: this.text.slice(0, end), firstLine: this.firstLine, owns });
    this.drop(end);
  }

  private emitPart(end: number): true {
    const { text, firstLine } = this;
    const border = lineStart(text, end - OVERLAP) || end;
    const owns = { from: this.ownedFrom, to: firstLine + countLines(text, 0, border) };
    this.onExcerpt({ text: text.slice(0, end), firstLine, owns });
    this.ownedFrom = owns.to;
    this.drop(lineStart(text, border - MARGIN) || border);
    return true;
  }

  private drop(length: number): void {
    this.firstLine += countLines(this.text, 0, length);
    this.text = this.text.slice(length);
    this.offset += length;
    this.searched = Math.max(0, this.searched - length);
  }
}

/** `GET /app.js 200`, or a logger that ends each record with its caller: `cart.go:31`. */
function onlyNamesAFile(line: string): boolean {
  return isLogRecord(line) && /\b(?:info|debug|GET|POST)\b/i.test(line) && !mayHoldTrace(line);
}

/** A trace starts at the log record above it. A routine one may only have interrupted it. */
function startOfTrace(text: string, marker: number, roleOf: RoleOf): number {
  let start = marker;
  let asides = 0;
  for (let at = marker, distance = 1; at > 0 && distance <= LONGEST_MESSAGE; distance++) {
    const line = text.slice(lineStart(text, at - 1), at);
    at -= line.length;
    const role = roleOf(line);
    if (role === 'record') return at;
    asides = role === 'aside' ? asides + 1 : 0;
    if (asides > MOST_ASIDES) break;
    if (asides <= 1 && distance <= REACH) start = at;
  }
  return start;
}
