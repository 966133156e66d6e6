import { attach, draftOf } from '../draft';
import { readHeading } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { findUncaughtBanner } from './excerpt';
import { readJavaScriptFrame } from './frames';
import { HEADER } from './header';
import { isErrorHeader, readError, STACKLESS } from './nested-error';
import { readRelated } from './related';
import { readRun } from './run';

/** An error with no frames of its own, whose cause or members have some, as Node prints it. */
export const nodeStackless: Layout = { cue: /\] \{$/, read: readStackless };

/** Deno lists the members of an `AggregateError` between its header and its frames. */
export const denoAggregate: Layout = { cue: /AggregateError/, read: readDenoAggregate };

/** Node's report of a thrown value that is no error: a place, and no stack. */
export const nodeThrownValue: Layout = { cue: /--trace-uncaught/, read: readThrownValue };

function readStackless(lines: Lines, at: number): Reading | undefined {
  if (!STACKLESS.test(lines.text(at)) || !isErrorHeader(lines, at)) return undefined;
  const error = readError(lines, at);
  const first = findUncaughtBanner(lines, at, error.draft) ?? at;
  const last = readRelated(lines, error, at);
  return { language: 'javascript', raised: error.draft, first, last };
}

function readDenoAggregate(lines: Lines, at: number): Reading | undefined {
  const heading = readHeading(lines.text(at), HEADER);
  const isMember = (row: number) => lines.indent(row) > lines.indent(at) && isErrorHeader(lines, row);
  if (heading?.type !== 'AggregateError' || !isMember(lines.next(at))) return undefined;

  const raised = draftOf(heading);
  let last = at;
  for (let row = lines.next(at); isMember(row); row = lines.next(last)) {
    const member = readError(lines, row);
    // The aggregate's own frames follow those of its last member, further left.
    const own = lines.below(
      row,
      member.run.last - row,
      (text, index) => lines.indent(index) <= lines.indent(row) && readJavaScriptFrame(text),
    );
    if (own !== undefined) {
      raised.frames = readRun(lines, own).frames;
      member.draft.frames.splice(-raised.frames.length);
    }
    attach(raised, 'member', member.draft);
    last = readRelated(lines, member, row);
  }
  return { language: 'javascript', raised, first: at, last };
}

function readThrownValue(lines: Lines, at: number): Reading | undefined {
  const value = lines.previous(at);
  const raised = draftOf({ message: lines.text(value) });
  const first = findUncaughtBanner(lines, value, raised);
  return first === undefined || raised.frames.length === 0
    ? undefined
    : { language: 'javascript', raised, first, last: at };
}
