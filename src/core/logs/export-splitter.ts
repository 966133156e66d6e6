import { endOfString } from '../intake/json-values';
import type { Block } from './blocks';
import { CLOSE_BRACE, CLOSE_BRACKET, LINE_FEED, OPEN_BRACE, OPEN_BRACKET, QUOTE } from './character-codes';
import { LONGEST_TEXT } from './limits';

// Keys whose lists hold log records, in exports of Elasticsearch, CloudWatch, OTLP, Loki and others.
const RECORD_LIST =
  /"(?:hits|events|logEvents|logRecords|spans|results|values|entries|records|logs)"\s*:\s*$/;

// Keys whose objects say who wrote the records after them.
const CONTEXT = /"(?:resource|stream)"\s*:\s*$/;

// [{"timestamp": …   or a brace alone on its line   or the first key of a known export
const EXPORT_START =
  /^\s*(?:\[\s*\{\s*"|\{[ \t\r]*\n\s*"|\{\s*"(?:resourceLogs|resourceSpans|took|hits|events|results|messageType)"\s*:)/;

/** Whether a file that starts so is one JSON document, or several, rather than one record a line. */
export function isExport(head: string): boolean {
  const isOneHugeLine = head.startsWith('{"') && head.length > 200_000 && !head.includes('\n');
  return EXPORT_START.test(head) || isOneHugeLine;
}

/** A document this long is an export whatever its keys are, and any list in it holds records. */
const LONGEST_SHELL = 2 ** 18;

interface Bracket {
  isList: boolean;
  holdsRecords: boolean;
}

/**
 * Lays out JSON documents of any size as one record a line, without parsing them: most records never
 * need to be. What is left of a document when its records are out, its shell, becomes a record too.
 * Text between documents stays as it is.
 */
export class ExportSplitter {
  overlongRecords = 0;
  private unread = '';
  private line = 1;
  private nextLineStart = 0;
  private brackets: Bracket[] = [];
  private shell = { text: '', line: 1 };
  private part?: { text: string; line: number; depth: number; isContext: boolean };
  /** Kept apart, since slicing a string that is built by appending copies all of it. */
  private shellEnd = '';
  private context = '';
  private output: { lines: string[]; fileLines: number[] } = { lines: [], fileLines: [] };

  split(piece: string, isLast: boolean): Block {
    const text = this.unread + piece + (isLast ? '\n' : '');
    this.nextLineStart = 0;
    let at = 0;
    for (let next = this.step(text, at); next > at; next = this.step(text, at)) at = next;
    this.unread = text.slice(at);
    const held = this.unread.length + this.shell.text.length + (this.part?.text.length ?? 0);
    if (held > LONGEST_TEXT) this.dropOverlong();
    if (isLast) this.abandonDocument();
    const { lines, fileLines } = this.output;
    this.output = { lines: [], fileLines: [] };
    return { text: lines.join(''), fileLines };
  }

  /** Reads on from `at`, and returns how far it got. */
  private step(text: string, at: number): number {
    if (this.brackets.length === 0) return this.readBetweenDocuments(text, at);
    if (this.part) return this.readPart(text, at, this.part);
    const mark = this.nextMark(text, at);
    if (!this.brackets.at(-1)?.holdsRecords) this.addToShell(text.slice(at, mark.index));
    if (mark.kind === 'broken') this.abandonDocument();
    else if (mark.kind === 'open') return this.open(text, mark.index);
    else if (mark.kind === 'close') this.close(text.charAt(mark.index));
    return mark.kind === 'close' ? mark.index + 1 : mark.index;
  }

  private readBetweenDocuments(text: string, at: number): number {
    // {"   [{   or a bracket that ends its line
    const opening = /[ \t,]*(?=[{[]\s*["{[])/y;
    opening.lastIndex = at;
    if (opening.test(text)) {
      this.shell = { text: '', line: this.line };
      return this.open(text, opening.lastIndex);
    }
    const end = text.indexOf('\n', at);
    const mayYetOpen = /^[ \t,]*[{[]\s*$/.test(text.slice(at, at + 200)) && text.length < at + 200;
    if (end < 0 || mayYetOpen) return at;
    if (text.slice(at, end).trim() !== '' || text[at - 1] === '\n') this.emit(text.slice(at, end), this.line);
    this.line++;
    return end + 1;
  }

  private open(text: string, at: number): number {
    const outer = this.brackets.at(-1);
    const isList = text[at] === '[';
    const key = this.shellEnd;
    if (outer?.isList && !outer.holdsRecords && this.shell.text.length > LONGEST_SHELL && /,\s*$/.test(key)) {
      outer.holdsRecords = true;
      // Something has to follow the comma, for the shell to stay JSON.
      this.addToShell('null');
    }
    if (outer?.holdsRecords || (outer && !isList && CONTEXT.test(key))) {
      this.part = { text: text.charAt(at), line: this.line, depth: 1, isContext: !outer.holdsRecords };
    } else {
      const holdsText = /^\s*"/.test(text.slice(at + 1, at + 100));
      this.brackets.push({ isList, holdsRecords: isList && !holdsText && (!outer || RECORD_LIST.test(key)) });
      this.addToShell(text.charAt(at));
    }
    return at + 1;
  }

  private addToShell(text: string): void {
    this.shell.text += text;
    this.shellEnd = (this.shellEnd + text).slice(-80);
  }

  private close(bracket: string): void {
    this.brackets.pop();
    this.addToShell(bracket);
    if (this.brackets.length > 0) return;
    this.emit(onOneLine(this.shell.text), this.shell.line);
    this.shell.text = '';
    this.context = '';
  }

  private readPart(text: string, at: number, part: NonNullable<typeof this.part>): number {
    let mark = this.nextMark(text, at);
    while (mark.kind === 'open' || mark.kind === 'close') {
      part.depth += mark.kind === 'open' ? 1 : -1;
      if (part.depth === 0) break;
      mark = this.nextMark(text, mark.index + 1);
    }
    const end = part.depth === 0 ? mark.index + 1 : mark.index;
    part.text += text.slice(at, end);
    if (mark.kind === 'broken') this.abandonDocument();
    if (part.depth > 0) return end;
    const json = onOneLine(part.text);
    if (part.isContext) {
      this.context = json;
      this.addToShell(json);
    } else {
      const isBare = this.context === '' && json.startsWith('{');
      this.emit(isBare ? json : `{"resource":${this.context || '{}'},"record":${json}}`, part.line);
    }
    this.part = undefined;
    return end;
  }

  /** The next bracket outside strings. `broken` is the end of a line that cuts a string short. */
  private nextMark(
    text: string,
    from: number,
  ): { kind: 'open' | 'close' | 'broken' | 'more'; index: number } {
    for (let index = from; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === OPEN_BRACE || code === OPEN_BRACKET) return { kind: 'open', index };
      if (code === CLOSE_BRACE || code === CLOSE_BRACKET) return { kind: 'close', index };
      if (code === LINE_FEED) this.line++;
      if (code !== QUOTE) continue;
      const end = endOfString(text, index);
      // Looked up once for each line, not for each string: a whole export may be one line.
      if (this.nextLineStart <= index) this.nextLineStart = text.indexOf('\n', index) + 1 || Infinity;
      if (this.nextLineStart <= (end < 0 ? text.length : end))
        return { kind: 'broken', index: this.nextLineStart - 1 };
      if (end < 0) return { kind: 'more', index };
      index = end;
    }
    return { kind: 'more', index: text.length };
  }

  /** What is open goes on as a line that is not whole JSON, to be counted as damaged. */
  private abandonDocument(): void {
    const { text, line } = this.part ?? this.shell;
    if (this.brackets.length > 0) this.emit(onOneLine(text), line);
    this.brackets = [];
    this.part = undefined;
    this.shell.text = '';
  }

  private dropOverlong(): void {
    this.overlongRecords++;
    this.brackets = [];
    this.unread = '';
    this.abandonDocument();
  }

  private emit(text: string, line: number): void {
    this.output.lines.push(`${text}\n`);
    this.output.fileLines.push(line);
  }
}

function onOneLine(json: string): string {
  return json.includes('\n') ? json.replace(/\r?\n\s*/g, '') : json;
}
