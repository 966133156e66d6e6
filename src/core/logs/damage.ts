import { parseJson } from '../intake/json-values';
import { nextLineStart } from './blocks';
import { CLOSE_BRACE, COMMA, OPEN_BRACE, QUOTE, SPACE } from './character-codes';

const MOST_KEPT = 20;
const LONGEST_KEPT = 100_000;

/**
 * Finds the lines of a JSON log that are not whole records, and blanks them: half a stack would
 * count as a failure of its own. Of a line with no stack, only the ends are looked at.
 */
export class DamageFilter {
  count = 0;
  /** The first few, to be read after all if the log has nothing else. */
  readonly kept: { text: string; line: number }[] = [];
  private followsRecord = false;
  private hasRecords = false;

  /** `text` is whole lines. Counting lines takes time, so the number of its first is asked for only if needed. */
  filter(text: string, firstLine: () => number): string {
    this.hasRecords ||= text.includes('{') && /^\{".*\}\r?$/m.test(text);
    if (!this.hasRecords) return text;
    let clean = '';
    let copied = 0;
    let stackAt = findStack(text, 0);
    for (let start = 0, index = 0; start < text.length; index++) {
      const next = nextLineStart(text, start);
      const hasStack = stackAt < next;
      if (hasStack) stackAt = findStack(text, next);
      if (this.isDamaged(text, start, next) || (hasStack && isGarbled(text.slice(start, next)))) {
        if (this.count++ < MOST_KEPT) this.keep(text.slice(start, next - 1), firstLine() + index);
        clean += text.slice(copied, start);
        copied = next - 1;
      }
      start = next;
    }
    return clean + text.slice(copied);
  }

  private keep(text: string, line: number): void {
    this.kept.push({ text: structuredClone(text.slice(0, LONGEST_KEPT)), line });
  }

  private isDamaged(text: string, start: number, next: number): boolean {
    let last = next - 1;
    while (last >= start && (text.charCodeAt(last) <= SPACE || text.charCodeAt(last) === COMMA)) last--;
    if (last < start) return false;
    const isBetweenRecords = this.followsRecord && startsRecord(text, next);
    this.followsRecord = startsRecord(text, start);
    // One stray line among records is a piece of one. Several in a row are a program's own output.
    if (!this.followsRecord) return isBetweenRecords;
    return text.charCodeAt(last) !== CLOSE_BRACE && !isRecordWithSuffix(text.slice(start, next));
  }
}

/** The next escaped line break that has an indented line after it. */
function findStack(text: string, from: number): number {
  for (let at = text.indexOf('\\', from); at >= 0; at = text.indexOf('\\', at + 2)) {
    if (text.startsWith('n ', at + 1) || text.startsWith('n\\t', at + 1)) return at;
  }
  return Infinity;
}

/** Two writers can leave a line with the start of one record and the end of another. */
function isGarbled(line: string): boolean {
  return startsRecord(line, 0) && parseJson(line.slice(0, line.lastIndexOf('}') + 1)) === undefined;
}

// {"msg":"paid"} [] 12ms
function isRecordWithSuffix(line: string): boolean {
  return !line.includes('{"', line.lastIndexOf('}')) && !isGarbled(line);
}

function startsRecord(text: string, at: number): boolean {
  return text.charCodeAt(at) === OPEN_BRACE && text.charCodeAt(at + 1) === QUOTE;
}
