import { isAside, isLogRecord } from '../parse/log-record';
import { countLines, lineStart, nextLineStart } from './blocks';
import { LONGEST_TEXT } from './limits';
import { isSelfContained, MARKER } from './markers';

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
const MARGIN = 2 ** 16;
const OVERLAP = 2 ** 19;

/** Finds the excerpts of a log, and lets go of all else. */
export class ExcerptScanner {
  /** The line that `text` starts with. No later excerpt starts before it. */
  firstLine = 1;
  private text = '';
  private nextScanAt = SHORT_INPUT;
  private searched = 0;
  private ownedFrom = 0;
  /** The excerpt that starts at the start of `text` and may yet go on. */
  private open?: { isBare: boolean };

  constructor(private readonly onExcerpt: (excerpt: Excerpt) => void) {}

  /** Takes whole lines. */
  write(lines: string): void {
    this.text += lines;
    if (this.text.length <= this.nextScanAt) return;
    this.scan(false);
    this.nextScanAt = Math.min(2 * this.text.length, LONGEST_TEXT);
  }

  end(): void {
    if (this.nextScanAt === SHORT_INPUT && this.firstLine === 1 && !this.open) this.emit(this.text.length);
    else this.scan(true);
  }

  private scan(isLast: boolean): void {
    while (this.open ? this.extend(this.open.isBare, isLast) : this.begin());
  }

  /** Opens an excerpt at the next marker. Returns whether there was one. */
  private begin(): boolean {
    const { text } = this;
    MARKER.lastIndex = this.searched;
    if (!MARKER.test(text)) {
      this.searched = text.length;
      this.drop(lineStart(text, text.length - MARGIN));
      return false;
    }
    const start = lineStart(text, MARKER.lastIndex - 1);
    this.searched = nextLineStart(text, start);
    const line = text.slice(start, this.searched);
    if (isSelfContained(line)) {
      this.drop(start);
      this.emit(line.length);
    } else {
      this.open = { isBare: !isLogRecord(line) };
      this.drop(startOfTrace(text, start, this.open.isBare));
    }
    return true;
  }

  /** Goes on line by line until the trace has surely ended. Returns false when that needs more text. */
  private extend(isBare: boolean, isLast: boolean): boolean {
    const { text } = this;
    let end = this.searched;
    let asides = 0;
    for (let at = end, quiet = 0; quiet < REACH && asides <= MOST_ASIDES; quiet++) {
      if (at === text.length && !isLast) return false;
      const next = nextLineStart(text, at);
      const line = text.slice(at, next);
      at = next;
      if (isBare && isLogRecord(line)) {
        if (isAside(line)) asides++;
        else break;
        continue;
      }
      [end, asides] = [next, 0];
      MARKER.lastIndex = 0;
      if (MARKER.test(line)) [this.searched, quiet] = [next, 0];
      if (end >= LONGEST_TEXT) return this.emitPart(end);
    }
    this.open = undefined;
    this.emit(end);
    return true;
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
    this.searched = Math.max(0, this.searched - length);
  }
}

/** A bare trace starts at the log record above it. Where every line has a prefix, nothing shows its start. */
function startOfTrace(text: string, marker: number, isBare: boolean): number {
  const starts = [marker];
  for (let at = marker; at > 0 && starts.length <= (isBare ? LONGEST_MESSAGE : REACH);) {
    const line = text.slice(lineStart(text, at - 1), at);
    at -= line.length;
    starts.push(at);
    // A routine record right above a frame has only interrupted the trace.
    const interrupts =
      starts.length <= MOST_ASIDES &&
      isAside(line) &&
      /^\s|^\{"/.test(text.slice(at + line.length, at + line.length + 2));
    if (isBare && isLogRecord(line) && !interrupts) return at;
  }
  return starts[Math.min(REACH, starts.length - 1)] ?? marker;
}
