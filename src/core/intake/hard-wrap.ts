import { allLandmarks } from './landmark';
import type { Line, Passage, Wrapper } from './line';

const NARROWEST = 30;
const WIDEST = 400;

/** Lines that a terminal cut at its width, or that a mail program broke between words. */
export const peelHardWrap: Wrapper = (lines) => {
  const width = inferWidth(lines);
  return width ? joinAtWidth(lines, width) : joinBrokenFrames(lines);
};

/** A width is believed only where no line near is longer, and joining there makes a frame whole. */
function inferWidth(lines: Passage): number | undefined {
  for (const [index, line] of lines.entries()) {
    const { length } = line.text;
    const next = lines[index + 1];
    if (!next || length < NARROWEST || length > WIDEST || !mayContinue(line, next)) continue;
    const near = lines.slice(Math.max(0, index - 3), index + 4);
    if (near.some((other) => other.text.length > length && (other === next || other.landmark))) continue;
    const isFull = (other?: Line) => other?.text.length === length;
    const before = isFull(lines[index - 1]) ? (lines[index - 1]?.text ?? '') : '';
    const after = isFull(next) ? (lines[index + 2]?.text ?? '') : '';
    if (mendsFrame(before + line.text, next.text + after)) return length;
    if (isFull(next) && /\\n|":"/.test(line.text) && !line.text.endsWith('}')) return length;
    const isCutAgain = () =>
      near.some((other) => other !== line && isFull(other) && other.text !== line.text);
    if (endsInCutName(line, next) && isCutAgain()) return length;
  }
  return undefined;
}

function joinAtWidth(lines: Passage, width: number): Passage[] | undefined {
  return joinLines(lines, (last, next, whole) => {
    if (!mayContinue(last, next) || next.text.length > width) return undefined;
    if (last.text.length === width) return isOwnLine(last, next, whole) ? undefined : '';
    // The cut fell after a space, which copying dropped.
    return last.text.length === width - 1 && mendsFrame(`${last.text} `, next.text) ? ' ' : undefined;
  });
}

/** A line can fill the width by chance. Then the next is a whole frame, or the code or error below one. */
function isOwnLine(last: Line, next: Line, whole: string): boolean {
  if (/\\n/.test(last.text + next.text)) return false;
  if (next.landmark && next.text.slice(0, next.landmark.start).trim() === '') {
    return !mendsFrame(whole.slice(-WIDEST), next.text) || /^\s\s|^\t/.test(next.text);
  }
  return (
    /^(?: {2,}|\t)\S|^(?:[\w.]+(?:Error|Exception)\b|Caused by)/.test(next.text) && !/[\s.]$/.test(last.text)
  );
}

// at   at Cart.add   File   File "cart.py", line
const FRAME_START = /^\s*(?:at(?: [^\s()]+){0,4}|File(?: ".*)?|from|#\d+)\s?$/;

function joinBrokenFrames(lines: Passage): Passage[] | undefined {
  return joinLines(lines, (last, next, whole) => {
    if (whole.length > WIDEST || /^\s/.test(next.text) || !FRAME_START.test(whole)) return undefined;
    const glue = whole.endsWith(' ') ? '' : ' ';
    // File "cart.py", line 3, in
    const lacksName = /, line \d+,(?: in)? ?$/.test(whole) && /^(?:in )?[\w<>.]+$/.test(next.text);
    const isBare = /^\s*at ?$/.test(whole) && !last.landmark && /^[\w$.<>]+$/.test(next.text);
    return lacksName || isBare || mendsFrame(whole + glue, next.text) ? glue : undefined;
  });
}

/** `glueFor` says what goes between a piece and the next, or nothing where they are two lines. */
function joinLines(
  lines: Passage,
  glueFor: (last: Line, next: Line, whole: string) => string | undefined,
): Passage[] | undefined {
  const joined: Line[] = [];
  // Only the end of a long line is looked at: slicing all of it for each piece would be quadratic.
  let tail = '';
  lines.forEach((line, index) => {
    const last = lines[index - 1];
    const start = joined.at(-1);
    const glue = last && glueFor(last, line, tail);
    if (start && glue !== undefined) joined[joined.length - 1] = start.with(start.text + glue + line.text);
    else joined.push(line);
    tail = glue === undefined ? line.text : (tail + glue + line.text).slice(-2 * WIDEST);
  });
  return joined.length < lines.length ? [joined] : undefined;
}

/** Lines that start alike share a prefix or a box. If they are wrapped, it is inside that. */
function mayContinue(line: Line, next: Line): boolean {
  const opening = ({ text }: Line) => /^\s*\S{0,6}/.exec(text)?.[0].replace(/\d/g, '0');
  return next.text.trim() !== '' && !/^\s*[│|] /.test(next.text) && opening(line) !== opening(next);
}

/** Whether a frame lies across the cut, with a part on each side that is none without the other. */
function mendsFrame(head: string, tail: string): boolean {
  const across = [...allLandmarks(head + tail)].find(({ end }) => end > head.length);
  if (!across || across.start >= head.length) return false;
  const [inTail] = allLandmarks(tail);
  if (inTail && inTail.start + head.length < across.end && !/^\S/.test(tail)) return false;
  const inHead = [...allLandmarks(head)].find(({ end }) => end > across.start);
  if (inHead) return /^[\d:)]/.test(tail) && !inTail;
  // `at add (/app/ca` + `rt.js:3:9)` is a frame cut; a message + `cart.rb:3:in 'add'` is not.
  return !inTail || inTail.end + head.length !== across.end || /[\\/]/.test(head.slice(across.start));
}

/** `File "cart.py", line 3, in add_it` + `em`: the frame was whole already, but its name was not. */
function endsInCutName(line: Line, next: Line): boolean {
  return (
    line.isFrame && /^\s+File "/.test(line.text) && /^[\w<>, ]+$/.test(next.text) && !/^\s\s/.test(next.text)
  );
}
