import { draftOf } from '../draft';
import { readFrames } from '../frame';
import type { Layout, Reading } from '../layout';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { readGoPlace } from './frames';

/** A failed testify assertion. */
export const goTestify: Layout = { cue: /Error Trace:/, read };

const TRACE_LABEL = /^Error Trace:\s*/;
const ERROR_LABEL = /^Error:\s*/;
const AFTER_ERROR = /^(?:Test:|Messages:|Error Trace:|--- |=== |FAIL)/;

function read(lines: Lines, at: number): Reading | undefined {
  const { frames, last: lastFrame } = readFrames(lines, at, (text) =>
    readGoPlace(text.replace(TRACE_LABEL, '')),
  );
  if (frames.length === 0) return undefined;

  const error = lines.next(lastFrame);
  const hasError = ERROR_LABEL.test(lines.text(error));
  const last = hasError ? (lines.below(error, LONGEST_PASSAGE, AFTER_ERROR) ?? error + 1) - 1 : lastFrame;
  const message = lines.slice(error, Math.max(last, error - 1)).map((line) => line.trim());
  const raised = draftOf({ message: message.join('\n').replace(ERROR_LABEL, '').trim() }, frames);
  // The label of the field that ends the message is kept, so that the text reads the same by itself.
  return {
    language: 'go',
    raised,
    first: at,
    last: lines.text(last + 1).startsWith('Test:') ? last + 1 : last,
  };
}
