import { allLandmarks, NAMES_AN_EXCEPTION } from './landmark';
import type { Line, Passage, Wrapper } from './line';

const NARROWEST = 30;
const WIDEST = 400;

/** Lines that a terminal cut at its width, or that a mail program broke between words. */
export const peelHardWrap: Wrapper = (lines) => {
  const width = provenWidth(lines) ?? widthAmidPrefixes(lines);
  return (width ? joinAtWidth(lines, width) : undefined) ?? joinBrokenFrames(lines);
};

/** The same on weaker evidence, which holds only once all the lines are one writer's. */
export const peelLikelyHardWrap: Wrapper = (lines) => {
  const width = usualWidth(lines);
  return width ? joinAtWidth(lines, width) : undefined;
};

// "level":"error"   no cart\n    at add, but not the "Regards,\n" of a line of code
const RECORD_PIECE = /\w":"|\\n(?: {2}|\\t)/;

/** A width at which joining makes a frame or a record whole, with no longer line of a trace near. */
function provenWidth(lines: Passage): number | undefined {
  for (const [index, line] of lines.entries()) {
    const { length } = line.text;
    const next = lines[index + 1];
    if (!next || length < NARROWEST || length > WIDEST || next.text.length > length) continue;
    if (/^ {2}\s*(?:at|File) /.test(next.text) || !mayContinue(line, next) || endsWhole(line.text, next))
      continue;
    const near = lines.slice(Math.max(0, index - 3), index + 4);
    if (near.some((other) => other.text.length > length && other.landmark)) continue;
    const ifFull = (other?: Line) => (other?.text.length === length ? other.text : '');
    const after = ifFull(next) && (lines[index + 2]?.text ?? '');
    if (mendsFrame(ifFull(lines[index - 1]) + line.text, next.text + after)) return length;
    if (ifFull(next) && /^\S.*[^}]$/.test(line.text) && RECORD_PIECE.test(line.text)) return length;
    // A landmark is only the start of some frames, and the cut may come after it.
    if (line.isFrame && !startsLine(next) && PLACE_AT_END.test(line.text + next.text)) return length;
  }
  return undefined;
}

const USUAL_WIDTHS = [80, 100, 120, 132];

/** Where only messages were cut, nothing mends. Then the longest lines must just fill a usual terminal. */
function usualWidth(lines: Passage): number | undefined {
  const longest = filledWidth(lines);
  if (!longest) return undefined;
  // What follows a log record, a goroutine's title or a Python frame that lost its indentation, often starts in lower case too.
  const isCut = ({ text }: Line, index: number) =>
    text.length === longest &&
    !/^File "|\d\d:\d\d:\d\d|\]:$/.test(text) &&
    /^(?:[^\sA-Z]| \S)/.test(lines[index + 1]?.text ?? '');
  return lines.some(isCut) ? longest : undefined;
}

/** Where the frames have a prefix, the rest of a cut line shows by having none. */
function widthAmidPrefixes(lines: Passage): number | undefined {
  const width = filledWidth(lines);
  if (!width) return undefined;
  const prefixes = new Set(
    lines.filter(({ text, landmark }) => text.slice(0, landmark?.start ?? 0).trim() !== '').map(opening),
  );
  const isCut = (line: Line, index: number) => {
    const [rest, after = line] = lines.slice(index + 1, index + 3);
    if (!rest || line.text.length !== width || !prefixes.has(opening(line))) return false;
    return !prefixes.has(opening(rest)) && (prefixes.has(opening(after)) || after.text === '');
  };
  return lines.some(isCut) ? width : undefined;
}

function filledWidth(lines: Passage): number | undefined {
  const longest = lines.reduce((most, { text }) => Math.max(most, text.length), 0);
  return USUAL_WIDTHS.find((width) => width === longest);
}

// Caused by: java.lang.Illegal, whose rest would pass for a header of its own
const CUT_TYPE = /(?:Caused by:|Suppressed:|--->) [\w.$]{1,200}(?<!Exception|Error)$/;

function joinAtWidth(lines: Passage, width: number): Passage[] | undefined {
  return joinLines(lines, (last, next, whole) => {
    if (!mayContinue(last, next) || next.text.length > width) return undefined;
    // The cut fell after a space, which copying dropped.
    if (last.text.length === width - 1)
      return !endsWhole(whole, next) && mendsFrame(`${whole} `, next.text) ? ' ' : undefined;
    if (last.text.length !== width) return undefined;
    if (
      RECORD_PIECE.test(whole + next.text) &&
      !next.text.startsWith('{"') &&
      !/^\s*(?:at|File) /.test(whole)
    )
      return '';
    if (CUT_TYPE.test(whole) && /^[\w.]/.test(next.text) && !next.isFrame) return '';
    // A line can also fill the width by chance.
    if (endsWhole(whole, next)) return undefined;
    return !startsLine(next) || (!/^\s\s|^\t/.test(next.text) && mendsFrame(whole, next.text))
      ? ''
      : undefined;
  });
}

// at   at Cart.add   File   File "cart.py", line
const FRAME_START = /^\s{0,40}(?:at(?: [^\s()]+){0,4}|File(?: ".*)?|from)\s?$/;

function joinBrokenFrames(lines: Passage): Passage[] | undefined {
  return joinLines(lines, (last, next, whole) => {
    if (whole.length > WIDEST || /^\s/.test(next.text) || !FRAME_START.test(whole)) return undefined;
    if (next.text.length > WIDEST || endsWhole(whole, next)) return undefined;
    const glue = whole.endsWith(' ') ? '' : ' ';
    // File "cart.py", line 3, in
    const lacksName = /, line \d+,(?: in)? ?$/.test(whole) && /^(?:in )?[\w<>.]+$/.test(next.text);
    const isBare = last.text.trim() === 'at' && /^[\w$.<>]+(?:\(|$)/.test(next.text);
    return lacksName || isBare || mendsFrame(whole + glue, next.text) ? glue : undefined;
  });
}

/** `glueFor` says what goes between a piece and the next, or nothing where they are two lines. */
function joinLines(
  lines: Passage,
  glueFor: (last: Line, next: Line, whole: string) => string | undefined,
): Passage[] | undefined {
  const joined: Line[] = [];
  // Only the end of a long line is looked at: going through all of it for each piece would be quadratic.
  let tail = '';
  lines.forEach((line, index) => {
    const last = lines[index - 1];
    const start = joined.at(-1);
    const glue = last && glueFor(last, line, tail);
    if (start && glue !== undefined) joined[joined.length - 1] = start.with(start.text + glue + line.text);
    else joined.push(line);
    tail = glue === undefined ? line.text : (tail + glue + line.text).slice(-WIDEST);
  });
  return joined.length < lines.length ? [joined] : undefined;
}

// web-1  |   [web]   web:build:
const WRITER_TAG = /^(?:\S+ *\| |\[[^\]]+\] |\S+:\w+: )/;

// ====== FAILURES ======, which is drawn to fill the terminal's width
const RULE_END = /([=_─━═-])\1{3}$/;

/** Lines that start alike share a prefix or a box. If they are wrapped, it is inside that. */
function mayContinue(line: Line, next: Line): boolean {
  const ruleMark = RULE_END.exec(line.text.slice(-4))?.[1];
  if (ruleMark && line.text.startsWith(ruleMark) && !next.text.startsWith(ruleMark)) return false;
  if (/^\S/.test(line.text) && next.text.startsWith(line.text.slice(0, 6))) return false;
  const areTagged = WRITER_TAG.test(next.text) && WRITER_TAG.test(line.text);
  return (
    /[^\s~^]/.test(next.text) && !/^\s*[│|] /.test(next.text) && !areTagged && opening(line) !== opening(next)
  );
}

function opening({ text }: Line): string | undefined {
  return /^\s*\S{0,6}/.exec(text)?.[0].replace(/\d/g, '0');
}

// cart.c:31   (cart.js:3:9)   cart.go:3 +0x1d   libc.so.6+0x27249)
const PLACE_AT_END = /\.\w{1,12}:(?:line )?\d[\d:]{0,20}\)?$|\+0x[\da-f]{1,16}\)?$/;

// The rest of a number, or what runtimes print after a place: 18:19)   :in 'add'    +0x1d    ~[shop.jar]
const AFTER_PLACE = /^(?:[\d:)]|[a-f][\da-f]*(?:$|[ )])| \S|[{~])/;

/** Whether a line ends as a frame does, and the next brings nothing that could still belong to it. */
function endsWhole(text: string, next: Line): boolean {
  const end = text.slice(-60);
  return /:in [`'][^']*'$/.test(end)
    ? !next.text.startsWith(':')
    : PLACE_AT_END.test(end) && !AFTER_PLACE.test(next.text);
}

/** Indented, or a frame or a header from its first character. */
function startsLine({ text, landmark }: Line): boolean {
  return (
    landmark?.start === 0 ||
    /^(?:\s\s|\t|(?:[A-Z]|[a-z]{2,9}\.[a-z]\w*\.)[\w.]*(?:Error|Exception)\b|Caused by|Stack trace:)/.test(
      text,
    )
  );
}

/** Whether a frame lies across the cut, with a part on each side that is none without the other. */
function mendsFrame(head: string, tail: string): boolean {
  const across = [...allLandmarks(head + tail)].find(({ end }) => end > head.length);
  if (!across || across.start >= head.length) return false;
  const [inTail] = allLandmarks(tail);
  if (inTail && inTail.start + head.length < across.end && /^\s|^(?:at|from) |^#/.test(tail)) return false;
  const inHead = [...allLandmarks(head)].find(({ end }) => end > across.start);
  if (inHead) return /^[\d:)]/.test(tail) && !inTail;
  if (!inTail || inTail.end + head.length !== across.end) return true;
  // `at add (/app/ca` + `rt.js:3:9)` is a frame cut; a message, even one that ends in a path, + `cart.rb:3:in 'add'` is not.
  const isMessage = NAMES_AN_EXCEPTION.test(head.slice(0, across.start));
  return (isMessage ? /^at \S/ : /^at \S|[\\/][^"]*$/).test(head.slice(across.start));
}
