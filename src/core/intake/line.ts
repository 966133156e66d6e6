import type { Fields } from './fields';
import { findLandmark, type Landmark } from './landmark';

const NO_RECORDS: readonly Fields[] = [];

/** A line of text that remembers where it came from, however many wrappers are peeled off it. */
export class Line {
  private found: Landmark | undefined | null = null;

  constructor(
    readonly text: string,
    /** The line of the input that held it. */
    readonly number: number,
    /** The JSON objects that it was found in, innermost first. */
    readonly records: readonly Fields[] = NO_RECORDS,
  ) {}

  get landmark(): Landmark | undefined {
    if (this.found === null) this.found = findLandmark(this.text);
    return this.found;
  }

  get isFrame(): boolean {
    return this.landmark?.isFrame ?? false;
  }

  with(text: string): Line {
    return text === this.text ? this : new Line(text, this.number, this.records);
  }

  /** The lines of a text that this line held. */
  expand(text: string, records = this.records): Line[] {
    return splitLines(text).map((part) => new Line(part, this.number, records));
  }
}

/** Lines that one writer wrote, in order. A trace never spans two passages. */
export type Passage = Line[];

/** Peels one layer off a passage. Returns nothing when the passage has no such layer. */
export type Wrapper = (lines: Passage) => Passage[] | undefined;

export function splitLines(text: string): string[] {
  return text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
}

/** For wrappers that work line by line. The new text may have several lines. */
export function rewrite(lines: Passage, change: (text: string, line: Line) => string): Passage[] | undefined {
  const texts = lines.map((line) => change(line.text, line));
  if (lines.every((line, index) => line.text === texts[index])) return undefined;
  return [
    lines.flatMap((line, index) => (line.text === texts[index] ? line : line.expand(texts[index] ?? ''))),
  ];
}
