import { matchGroups } from '../frame';
import { messageOf } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { readBlock, readPythonFrame } from './block';
import { readChain } from './chain';
import { DEBUGGER_TITLE, TRACEBACK } from './exception-line';

/** What VS Code's Python debugger shows when it stops. It looks like a traceback, but has the crash site first. */
export const debugpyException: Layout = { cue: /Exception has occurred: /, read };

const LONGEST_MESSAGE = 20;

function read(lines: Lines, at: number): Reading | undefined {
  const type = matchGroups(lines.text(at), DEBUGGER_TITLE)?.type;
  const firstFrame = lines.below(at, LONGEST_MESSAGE, readPythonFrame, TRACEBACK);
  if (!type || firstFrame === undefined) return undefined;
  const readReversed = (start: number) => {
    const block = readBlock(lines, start);
    block?.draft.frames.reverse();
    return block;
  };
  const block = readReversed(firstFrame);
  if (!block) return undefined;
  const { draft, last } = readChain(lines, block, readReversed);
  // Older versions do not repeat the exception below its frames.
  const raised = draft.type ? draft : { ...draft, type, message: messageOf('', lines, at, firstFrame - 1) };
  return { language: 'python', raised, first: at, last };
}
