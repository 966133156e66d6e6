import { draftOf } from '../draft';
import { echo } from '../echo';
import { matchFrame, matchGroups } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { readChain, type Block } from './chain';
import {
  CHAIN_LINK,
  isPlainlyException,
  readException,
  readExceptionLine,
  TRACEBACK,
} from './exception-line';

/** IPython, Jupyter and Colab, before and since version 8. */
export const ipythonTraceback: Layout = { cue: /Traceback \(most|-> {0,3}\d|In ?\[\d+\], |, in /, read };

// KeyError                                  Traceback (most recent call last)
const TITLE = /^(?<type>[\w.]+?) ?(?<! )\s*Traceback \(most recent call last\)$/;

const PLACES = [
  // Cell In[3], line 2, in total(cart)     Input In [3], in <cell line: 1>()
  /^(?<file>(?:Cell|Input) In ?\[\d*\])(?:(?:, line |:)(?<line>\d+))?(?:, in (?<function>[^(]+).*)?$/,
  // File ~/shop/cart.py:22, in Cart.total(self)
  /^File (?<file>[^"].*?):(?<line>\d+)(?:, in (?<function>[^(]+).*)?$/,
  // <ipython-input-3-9f2c41d07ab3> in <module>     ~/shop/cart.py in total(self)
  /^(?<file><[\w -]+>|(?:[~/.\\]|[A-Za-z]:\\).*?\.(?:py|pyx|pxi)|\S+\.(?:py|pyx|pxi)) in (?<function>[\w.]+|<[^>]+>)(?:\(.*)?$/,
  // /srv/app/stock.ipynb Cell 4 line 2
  /^(?<file>\S.*?\.ipynb) Cell \d+'?(?: line \d+| in (?<function>[^(]+).*)?$/,
];

// ----> 9 print(total(cart))
const ARROW = /^-*> ?(?<line>\d+)(?<code>.*)/;

// 8 cart = load()     (...)     [... skipping hidden 1 frame]     3 frames
const LISTING = /^(?:\d+(?: |$)|\(\.\.\.\)|\[\.\.\. skipping)/;

const LONGEST_UNREAD = 12;

function read(lines: Lines, at: number): Reading | undefined {
  const text = lines.text(at);
  const above = ARROW.test(text) ? lines.above(at, LONGEST_UNREAD, readPlace) : undefined;
  const start = TITLE.test(text) || readPlace(text) ? at : above;
  const block = start === undefined ? undefined : readBlock(lines, start);
  if (start === undefined || !block) return undefined;
  const { draft, last } = readChain(lines, block, (next) => readBlock(lines, next));
  const isTrace =
    draft.frames.some(({ line }) => line) && (draft.type !== undefined || draft.frames[0]?.source);
  return { language: 'python', raised: isTrace ? draft : undefined, first: start, last };
}

function readPlace(text: string): Frame | undefined {
  return matchFrame(text, ...PLACES);
}

function readBlock(lines: Lines, at: number): Block | undefined {
  const type = matchGroups(lines.text(at), TITLE)?.type;
  const frames: Frame[] = [];
  let last = at;
  for (let index = type ? at + 1 : at; index < lines.end && index - last <= LONGEST_UNREAD; index++) {
    const text = lines.text(index);
    const place = readPlace(text);
    const arrow = matchGroups(text, ARROW);
    const frame = frames.at(-1);
    if (place) frames.push(place);
    else if (arrow && frame) {
      Object.assign(frame, matchFrame(text, ARROW));
      echo(frame, arrow.code ?? '');
    } else if (type ? readExceptionLine(text)?.type?.endsWith(type) : isPlainlyException(text)) {
      const exception = readException(lines, index);
      return exception && { draft: draftOf(exception.heading, frames.reverse()), last: exception.last };
    } else if (TRACEBACK.test(text) || CHAIN_LINK.test(text) || text.startsWith('File "')) break;
    else if (!LISTING.test(text)) continue;
    last = index;
  }
  return frames.length > 0 ? { draft: draftOf({ type }, frames.reverse()), last } : undefined;
}
