import { draftOf } from '../draft';
import { isSameLine, matchFrame, readFrames } from '../frame';
import { readHeading } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { isScript } from './frames';
import { HEADER, readHead } from './header';

/** The stack that Chrome's console shows below an entry, as it is copied. */
export const chromeConsole: Layout = { cue: /[ \t]@[ \t]/, read: readChromeEntry };

/** An error copied from the console of Firefox, Safari or Expo. Such frames count only right below a header. */
export const browserConsole: Layout = {
  cue: /\.(?:[cm]?[jt]sx?|vue|html)(?:\?\S{0,99})?:\d/,
  read: readBrowserEntry,
};

// saveBasket @ basket.ts?t=1718031122456:64     (anonymous) @ VM41:1
const CHROME_FRAME = /^(?:(?<function>[^@\t]{1,200}?)\s{1,8})?@\s+(?<file>\S+):(?<line>\d+)$/;

// await in saveBasket (async)     Promise.then     Show 12 more frames
const CHROME_GAP =
  /^(?:[\w.$ ]{1,80} \(async\)|await in \S+|Promise\.\w+|set(?:Timeout|Interval)|requestAnimationFrame|XMLHttpRequest\.send|postMessage|<\w+>|Show \d+ more frames?|.{1,80} @ unknown)$/;

function readChromeFrame(text: string): Frame | undefined {
  const frame = matchFrame(text, CHROME_FRAME);
  return frame && (isScript(frame) || /^(?:VM\d+|\(index\))$/.test(frame.file ?? '')) ? frame : undefined;
}

function readChromeEntry(lines: Lines, at: number): Reading | undefined {
  if (!readChromeFrame(lines.text(at))) return undefined;
  const { frames, last } = readChromeFrames(lines, at);
  const { draft: raised, first } = readHead(lines, at, frames);
  return { language: 'javascript', raised, first, last };
}

/** A page served with no extension, such as `checkout:12`, is taken for a script only below a plainer frame. */
function readChromeFrames(lines: Lines, at: number) {
  return readFrames(lines, at, (text) => matchFrame(text, CHROME_FRAME), CHROME_GAP);
}

/**
 * Below an error's own stack, Chrome lists the stack of whatever logged it. Where that is the same
 * stack, it goes further, past the limit of ten frames and across awaits. Returns the last line.
 */
export function extendWithChromeFrames(lines: Lines, lastFrame: number, frames: Frame[]): number {
  const at = lines.next(lastFrame);
  if (!readChromeFrame(lines.text(at))) return lastFrame;
  const listed = readChromeFrames(lines, at);
  const own = frames.filter(({ line }) => line);
  const byName = (frame: Frame | undefined) => frame && { ...frame, file: frame.file?.split('/').at(-1) };
  if (own.every((frame, index) => isSameLine(byName(frame), byName(listed.frames[index])))) {
    for (const frame of listed.frames.slice(own.length)) frames.push(frame);
  }
  return listed.last;
}

const BROWSER_FRAMES = [
  // Safari: plotTide (app.js:14:20981)     Global Code (app.js:3)
  /^(?<function>\(anonymous function\)|[^\s(]+(?: Code)?) \((?<file>[^\s()]+?):(?<line>\d+)(?::(?<column>\d+))?\)$/,
  // Firefox: plotTide http://localhost:5173/app.js:14
  /^(?<function>\S+) (?<file>[^\s()]+?):(?<line>\d+)(?::(?<column>\d+))?$/,
];

// http://localhost:5173/checkout, for a script in the page
const PAGE = /^https?:\/\/[^/]+\//;

// Firefox folds the frames of a framework: `React 12`. A built-in function has its name alone.
const BROWSER_GAP =
  /^(?:(?:React|Angular|jQuery|Webpack|Lodash|Redux|Babel|RxJS|VueJS)(?: \d+)?|\(Async: .*\)|Call Stack|[a-z]\w*)$/;

// ERROR  [TypeError: no cart]
const BRACKETED_HEADER = /^\w*\s*\[(\w*Error: .*)\]$/;

function readBrowserEntry(lines: Lines, at: number): Reading | undefined {
  const readFrame = (text: string) => {
    const frame = matchFrame(text, ...BROWSER_FRAMES);
    return frame && (isScript(frame) || PAGE.test(frame.file ?? '')) ? frame : undefined;
  };
  const first = lines.above(at, 6, (text) => text !== '' && !BROWSER_GAP.test(text));
  const printed = lines.text(first ?? -1).replace(BRACKETED_HEADER, '$1');
  const heading = readHeading(printed, { certain: HEADER.certain });
  if (first === undefined || !heading || !readFrame(lines.text(at))) return undefined;
  const { frames, last } = readFrames(lines, at, readFrame, BROWSER_GAP);
  return { language: 'javascript', raised: draftOf(heading, frames), first, last };
}
