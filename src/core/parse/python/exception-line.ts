import type { Heading } from '../draft';
import { matchGroups } from '../frame';
import { messageOf, trailingMessageEnd } from '../header';
import type { Lines } from '../lines';
import { isLogRecord } from '../log-record';
import type { Relation } from '../trace';

// shop.errors.OutOfStock: no tea left     main.<locals>.Stop     KeyboardInterrupt
const EXCEPTION_LINE =
  /^(?<type>[\p{L}_][\p{L}\d_]*(?:\.(?:<locals>|[\p{L}\d_]+))*)(?::(?: (?<message>.*))?)?$/u;

const EXCEPTION_NAME = /(?:Error|Exception|Warning|Interrupt|Exit|Group|Iteration|DoesNotExist|Timeout)$/;

export const CHAIN_LINK =
  /^(?:The above exception (?:\(.*\) )?was the direct cause of|During handling of the above exception(?: \(.*\))?, another)/;

export const TRACEBACK = /Traceback \(most recent call last\)/;

// Exception has occurred: KeyError       (note: full exception trace is shown but execution is paused at: main)
export const DEBUGGER_TITLE = /Exception has occurred: (?<type>[\w.]+)/;

export function readExceptionLine(text: string): Heading | undefined {
  const groups = isLogRecord(text) ? undefined : matchGroups(text, EXCEPTION_LINE);
  return groups && { type: groups.type, message: groups.message?.trim() ?? '' };
}

/** Whether the line names an exception by itself. Otherwise it could as well be code: `total: int = 0`. */
export function isPlainlyException(text: string): boolean {
  return EXCEPTION_NAME.test(readExceptionLine(text)?.type ?? '');
}

/** How the exception above the line is tied to the one below it. */
export function chainRelation(text: string): Relation {
  return text.startsWith('The above') ? 'cause' : 'context';
}

const LONGEST_CHAINED_MESSAGE = 60;

// Django's error page: `Exception Type: KeyError at /checkout/`, then `Exception Value: 'sku'`.
export const DJANGO_TYPE = /^Exception Type: (?<type>[\w.]+)/;
const DJANGO_VALUE = /^Exception Value:(?<message>.*)/;

/** The exception that is named on line `at`. Its message runs on to the next link of the chain, if one follows. */
export function readException(lines: Lines, at: number): { heading: Heading; last: number } | undefined {
  const type = matchGroups(lines.text(at), DJANGO_TYPE)?.type;
  if (type) {
    const message = matchGroups(lines.text(lines.next(at)), DJANGO_VALUE)?.message?.trim();
    return { heading: { type, message: message ?? '' }, last: message === undefined ? at : lines.next(at) };
  }
  const heading = readExceptionLine(lines.text(at));
  if (!heading) return undefined;
  const endsChain = (text: string) =>
    TRACEBACK.test(text) || text.startsWith('File "') || /^\+[-+]{9}/.test(text);
  const link = lines.below(at, LONGEST_CHAINED_MESSAGE, CHAIN_LINK, endsChain);
  // A message may begin on the line below its type, even after a blank line.
  const opening = lines.text(at).endsWith(':') && lines.text(at + 1) === '' ? at + 1 : at;
  const end = link === undefined ? trailingMessageEnd(lines, opening) : link - 1;
  const last = lines.above(end + 1, end - at, /\S/) ?? at;
  const message = messageOf(heading.message, lines, at, last).replace(/\n"""$/, '');
  return { heading: { type: heading.type, message }, last };
}
