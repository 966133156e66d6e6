import { attach, haveSameHeading, type Draft } from '../draft';
import { CARETS } from '../echo';
import { isSameLine, matchGroups } from '../frame';
import type { Lines } from '../lines';
import { SharedFrames } from '../shared-frames';
import type { Relation } from '../trace';
import { EXCERPT_LINE, findUncaughtBanner } from './excerpt';
import { CAUSE, isErrorHeader, readError, type PrintedError } from './nested-error';

// Emitted 'error' event on Server instance at:
const EMITTED = /^(?<thread>Emitted 'error' event(?: on \S+ instance)?) at:$/;

// [cause]: Error: …     original: Error: …     [errors]: [
const PROPERTY = /^(?<key>[\w$]+|\[[^\]:]+\]|'[^']*'): (?:<ref \*\d+> )?(?<value>.*)/;

const MEMBERS_KEY = /^\[?(?:aggregateE|e)rrors\]?$/;

// code: 'ENOENT',     'text' +     42,     },     ... 3 more items
const INSPECTED = /^(?:[a-z_$][\w$]*: |[[\]{}'"`<]|\d+,?$|\.\.\. \d|\w+[,(]|\w+ [[{])/;

/** A bracket that Node opened to list an error's properties, or something within them. */
interface Bracket {
  owner: Draft;
  holds: 'properties' | 'members' | 'data';
}

/** Reads the errors that are printed below `raised`, whose header is line `first`. Returns their last line. */
export function readRelated(lines: Lines, raised: PrintedError, first: number): number {
  const reader = new RelatedErrors(lines, raised, first);
  while (reader.readNext());
  fillOmissions(reader.errors, reader.last - first);
  return reader.last;
}

class RelatedErrors {
  readonly errors: PrintedError[] = [];
  last = 0;
  private readonly brackets: Bracket[] = [];
  private readonly margin: number;
  private readonly isIndented: boolean;
  /** The end of the chain of causes, where the next `Caused by` belongs. */
  private innermost: Draft;

  constructor(
    private readonly lines: Lines,
    private readonly raised: PrintedError,
    first: number,
  ) {
    this.margin = lines.indent(first);
    this.isIndented = [raised.run.last, lines.next(raised.run.last)].some(
      (at) => lines.indent(at) > this.margin,
    );
    this.innermost = raised.draft;
    this.accept(raised);
  }

  readNext(): boolean {
    const at = this.lines.next(this.last);
    const bracket = this.brackets.at(-1);
    if (at >= this.lines.end) return false;
    return bracket ? this.readInBracket(at, bracket) : this.readLink(at) || this.readBunCause(at);
  }

  private readLink(at: number): boolean {
    const { header, thread } = matchGroups(this.lines.text(at), CAUSE, EMITTED) ?? {};
    if (header === undefined && !thread) return false;
    // Jest puts the header on a line of its own.
    const error =
      header === ''
        ? readError(this.lines, this.lines.next(at))
        : readError(this.lines, at, header?.trim() ?? '');
    if (!error.draft.type && error.draft.frames.length === 0) return false;
    error.draft.thread = thread;
    if (thread) attach(this.raised.draft, 'thread', error.draft);
    else this.innermost = attach(this.innermost, 'cause', error.draft);
    return this.accept(error, this.innermost);
  }

  /** Bun prints a cause as an error of its own after a blank line; only the stack that they share ties them. */
  private readBunCause(at: number): boolean {
    const { lines } = this;
    const carets = lines.below(at - 1, 20, CARETS, (text) => text !== '' && !EXCERPT_LINE.test(text));
    if (carets === undefined || lines.text(at - 1) !== '') return false;
    const error = readError(lines, lines.next(carets));
    const caller = this.innermost.frames[1];
    const isRepeat = haveSameHeading(error.draft, this.raised.draft);
    if (isRepeat || !error.draft.frames.some((frame) => isSameLine(frame, caller))) return false;
    findUncaughtBanner(lines, lines.next(carets), error.draft);
    this.innermost = attach(this.innermost, 'cause', error.draft);
    return this.accept(error);
  }

  private readInBracket(at: number, { owner, holds }: Bracket): boolean {
    const text = this.lines.text(at);
    const { key = '', value = '' } = matchGroups(text, PROPERTY) ?? {};
    const closes = /^[\]}]/.test(text);
    // The closing bracket may have been cut off, and the log may go on below.
    const isInside = this.isIndented
      ? this.lines.indent(at) > this.margin
      : INSPECTED.test(text) || holds === 'members';
    if (!closes && !isInside) return false;

    const header = { properties: value, members: text, data: '' }[holds];
    if (header && isErrorHeader(this.lines, at, header)) {
      return this.acceptNested(
        owner,
        holds === 'members' ? 'member' : 'cause',
        readError(this.lines, at, header),
      );
    }
    this.last = at;
    if (closes) this.brackets.pop();
    if (/[[{]$/.test(text)) {
      this.brackets.push({
        owner,
        holds: holds === 'properties' && MEMBERS_KEY.test(key) ? 'members' : 'data',
      });
    }
    return true;
  }

  /** Libraries keep one error under several names, such as `parent` and `original`. */
  private acceptNested(owner: Draft, relation: Relation, error: PrintedError): true {
    const known = relation === 'cause' ? owner.related.at(-1)?.draft : undefined;
    if (!known || !haveSameHeading(known, error.draft)) attach(owner, relation, error.draft);
    return this.accept(error);
  }

  private accept(error: PrintedError, owner = error.draft): true {
    this.errors.push(error);
    this.last = error.run.last;
    if (this.lines.text(this.last).endsWith('{')) this.brackets.push({ owner, holds: 'properties' });
    return true;
  }
}

/** Innermost first, since a cause may itself have left frames to its own cause. */
function fillOmissions(errors: PrintedError[], linesRead: number): void {
  const sharedFrames = new SharedFrames();
  for (const { draft, run } of errors.toReversed()) {
    const { omitted } = run;
    const cause = draft.related.find(({ relation }) => relation === 'cause')?.draft;
    if (!omitted || !cause) continue;
    const before = draft.frames[omitted.index - 1];
    const start = cause.frames.findIndex(
      (frame) => isSameLine(frame, before) && frame.column === before?.column,
    );
    const shared = start < 0 ? [] : sharedFrames.copy(cause.frames, start + 1, omitted.count, linesRead);
    draft.frames = draft.frames.slice(0, omitted.index).concat(shared, draft.frames.slice(omitted.index));
  }
}
