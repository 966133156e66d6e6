import { attach, draftOf, type Draft } from '../draft';
import { matchGroups } from '../frame';
import { findHeader, readHeading, type Header } from '../header';
import type { Lines } from '../lines';
import { isLogRecord } from '../log-record';
import { HEADER } from './header';

// Message=No tea left     Exception message: No tea left
const MESSAGE_FIELD = /^(?:Exception |Error )?[Mm]essage ?[:=] *(?<message>\S.*)/;

// Nachricht = Kein Tee, which Visual Studio puts right below `HResult=0x80131508` in every language
const TRANSLATED_FIELD = /^[^=]{1,20}= ?(?<message>\S.*)/;

// Inner Exception 1:
const INNER_TITLE = /^Inner Exception \d+:?$/;

const MOST_FIELDS = 12;

/** Visual Studio's "Copy Details" and many loggers list the type and the message as fields, in either order. */
export function findFields(lines: Lines, firstFrame: number): Header | undefined {
  const followsResult = (row: number) => lines.text(lines.preceding(row)).startsWith('HResult=');
  const messageOn = (text: string, row: number) =>
    matchGroups(text, followsResult(row) ? TRANSLATED_FIELD : MESSAGE_FIELD)?.message;
  const field = lines.above(firstFrame, MOST_FIELDS, messageOn, isLogRecord);
  if (field === undefined) return undefined;
  const typed = findHeader(lines.from(Math.max(lines.start, field - MOST_FIELDS)), firstFrame, HEADER);
  // A header with a message of its own comes from `ToString()`, which may stand in a field or quote one.
  if (typed && readHeading(lines.text(typed.at), HEADER)?.message) return undefined;
  const message = messageOn(lines.text(field), field) ?? '';
  const top = followsResult(field) ? lines.preceding(field) : field;
  return { at: Math.min(top, typed?.at ?? top), type: typed?.type, message };
}

/** "Copy Details" ends with the inner exceptions, which have no frames. Returns the last line of them. */
export function readInnerFields(lines: Lines, lastFrame: number, raised: Draft): number {
  let last = lastFrame;
  for (let effect = raised; ;) {
    const title = lines.below(last, 2 * MOST_FIELDS, INNER_TITLE, HEADER.certain);
    const heading = title === undefined ? undefined : readHeading(lines.text(lines.next(title)), HEADER);
    if (title === undefined || !heading) return last;
    effect = attach(effect, 'cause', draftOf(heading));
    last = lines.next(title);
  }
}
