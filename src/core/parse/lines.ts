import { isAside } from './log-record';

/** Of a longer line, only the start and the end are read: that is where headers and frames say things. */
const LONGEST_LINE = 10_000;
const KEPT_AT_END = 2_000;

/** How many blank lines and asides may stand between two lines of one trace. */
const WIDEST_GAP = 6;

/** How many lines a message, or a listing of code, may span. */
export const LONGEST_PASSAGE = 200;

/** The input as layouts see it. Indexes count from 0; a line outside it, or already claimed, is blank. */
export class Lines {
  constructor(
    private readonly all: readonly string[],
    readonly start = 0,
    private readonly margin?: RegExp,
  ) {}

  get end(): number {
    return this.all.length;
  }

  from(start: number): Lines {
    return new Lines(this.all, start, this.margin);
  }

  /** The same lines without what a layout draws at their edge, such as the bars of an exception group. */
  without(margin: RegExp): Lines {
    return new Lines(this.all, this.start, margin);
  }

  /** The line with its indentation. */
  raw(at: number): string {
    const line = at < this.start ? '' : (this.all[at] ?? '');
    const clipped =
      line.length > LONGEST_LINE
        ? `${line.slice(0, LONGEST_LINE - KEPT_AT_END - 1)}…${line.slice(-KEPT_AT_END)}`
        : line;
    return this.margin ? clipped.replace(this.margin, '') : clipped;
  }

  /** The line, trimmed. */
  text(at: number): string {
    return this.raw(at).trim();
  }

  indent(at: number): number {
    return Math.max(this.raw(at).search(/\S/), 0);
  }

  /** The next line that says something: blank lines and asides are passed over. */
  next(at: number): number {
    return this.neighbour(at, 1);
  }

  previous(at: number): number {
    return this.neighbour(at, -1);
  }

  /** The line right below `at`, or the one after that where a paste has put a blank line after each line. */
  following(at: number): number {
    return at + (this.isDoubleSpaced(at) ? 2 : 1);
  }

  preceding(at: number): number {
    return at - (this.isDoubleSpaced(at) ? 2 : 1);
  }

  /** The last line of the paragraph that goes on from line `at`, within `reach` lines. */
  paragraphEnd(at: number, reach: number): number {
    let last = at;
    while (last - at < reach && this.text(this.following(last)) !== '') last = this.following(last);
    return last;
  }

  /** The first of the `reach` lines below `at` that passes `test`, unless one that passes `stop` is nearer. */
  below(at: number, reach: number, test: LineTest, stop?: LineTest): number | undefined {
    return this.search(at, 1, Math.min(reach, this.end - 1 - at), test, stop);
  }

  above(at: number, reach: number, test: LineTest, stop?: LineTest): number | undefined {
    return this.search(at, -1, Math.min(reach, at - this.start), test, stop);
  }

  /** The lines from `first` to `last`, with their indentation. */
  slice(first: number, last: number): string[] {
    return Array.from({ length: last - first + 1 }, (_, offset) => this.raw(first + offset));
  }

  private isDoubleSpaced(at: number): boolean {
    return [-3, -1, 1, 3].every((offset) => this.text(at + offset) === '');
  }

  private neighbour(at: number, step: number): number {
    let index = at + step;
    for (let gap = 0; gap < WIDEST_GAP; gap++, index += step) {
      const text = this.text(index);
      if (text !== '' && !isAside(text)) return index;
    }
    return index;
  }

  private search(at: number, step: number, reach: number, test: LineTest, stop?: LineTest) {
    for (let distance = 1; distance <= reach; distance++) {
      const index = at + distance * step;
      if (this.passes(index, test)) return index;
      if (stop && this.passes(index, stop)) break;
    }
    return undefined;
  }

  private passes(at: number, test: LineTest): boolean {
    return test instanceof RegExp ? test.test(this.text(at)) : Boolean(test(this.text(at), at));
  }
}

/** A pattern for, or a question about, a trimmed line. */
type LineTest = RegExp | ((text: string, at: number) => unknown);
