import { ExportSplitter, isExport } from './export-splitter';
import { LONGEST_TEXT } from './limits';

/** Whole lines of a log, each with its `\n`. An export has been laid out as one record a line. */
export interface Block {
  text: string;
  /** For an export: the line of the file on which each record starts. */
  fileLines?: number[];
}

/** V8 gives each string over 128 kB pages of its own, which takes longer than searching it. */
export const BLOCK_LENGTH = 2 ** 16;

/** How much of its start shows whether an input is an export. */
const HEAD_LENGTH = 2 ** 18;

/** Cuts text that arrives in pieces of any size into blocks. */
export class BlockReader {
  overlongLines = 0;
  private pending = '';
  private nextCutAt = HEAD_LENGTH;
  private splitter?: ExportSplitter | false;
  private isSkippingLine = false;

  constructor(private readonly onBlock: (block: Block) => void) {}

  write(text: string): void {
    for (let at = 0; at < text.length; at += BLOCK_LENGTH) {
      this.pending += text.slice(at, at + BLOCK_LENGTH);
      if (this.pending.length >= this.nextCutAt) this.cut(false);
    }
  }

  end(): void {
    this.cut(true);
  }

  private cut(isLast: boolean): void {
    // A `\r` at the very end may be half of `\r\n`.
    const held = !isLast && this.pending.endsWith('\r') ? '\r' : '';
    const text = withoutLoneReturns(held ? this.pending.slice(0, -1) : this.pending);
    this.splitter ??= isExport(text.slice(0, HEAD_LENGTH - 1)) && new ExportSplitter();
    if (this.splitter) {
      this.onBlock(this.splitter.split(text, isLast));
      this.overlongLines = this.splitter.overlongRecords;
      this.pending = held;
    } else {
      this.pending = this.cutAtLineEnd(isLast && !text.endsWith('\n') ? `${text}\n` : text) + held;
    }
    // Waiting for twice as much keeps the time linear when a line is very long.
    this.nextCutAt = Math.min(LONGEST_TEXT + 1, Math.max(BLOCK_LENGTH / 2, 2 * this.pending.length));
  }

  /** Hands on the whole lines, and returns the start of the next. */
  private cutAtLineEnd(text: string): string {
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) {
      this.onBlock({ text: text.slice(this.isSkippingLine ? text.indexOf('\n') : 0, end) });
      this.isSkippingLine = false;
    }
    if (!this.isSkippingLine && text.length - end >= LONGEST_TEXT) {
      this.overlongLines++;
      this.isSkippingLine = true;
    }
    return this.isSkippingLine ? '' : text.slice(end);
  }
}

/** `\r\n` stays, since rewriting every line of a Windows log would take longer than searching it. */
function withoutLoneReturns(text: string): string {
  return text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
}

export function lineStart(text: string, position: number): number {
  return position <= 0 ? 0 : text.lastIndexOf('\n', position - 1) + 1;
}

/** Where the line after the one at `position` starts. */
export function nextLineStart(text: string, position: number): number {
  return text.indexOf('\n', position) + 1 || text.length;
}

export function countLines(text: string, start = 0, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf('\n', start); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
