import { draftOf } from '../draft';
import { echo } from '../echo';
import { matchFrame, matchGroups } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { readChain, type Block } from './chain';
import { readException } from './exception-line';

/** The boxes that rich draws, as Typer and structlog use them. */
export const richTraceback: Layout = { cue: /Traceback \(most|\.py:\d+ in /, read };

// ╭──────── Traceback (most recent call last) ────────╮
const TOP = /^[╭┌+]?[─-]+ Traceback \(most recent call last\) [─-]/;
const BOTTOM = /^(?:[╰└]─|\+-+\+$)/;
const SIDE = /^[│|]/;

// /srv/app/cart.py:48 in total
const PLACE = /^(?<file>\S.*?):(?<line>\d+) ?in ?(?<function>[\w.<>]+)$/;

// ❱  48 │   return sum(prices)
const FAILING_LINE = /^[❱>] +\d+ (?<code>.*)/;

// 47 │   prices = load()     ╭─── locals ───╮     ... 980 frames hidden ...
const LISTING = /^(?:\d+(?: |$)|[│|╭╰┌└+]|\.\.\. \d)/;

const MOST_WRAPPED_ROWS = 5;

function read(lines: Lines, at: number): Reading | undefined {
  const text = lines.text(at);
  const block =
    TOP.test(text) || (SIDE.test(text) && PLACE.test(rowOf(text))) ? readBlock(lines, at) : undefined;
  if (!block) return undefined;
  const { draft, last } = readChain(lines, block, (next) => readBlock(lines, next));
  return { language: 'python', raised: draft, first: at, last };
}

function rowOf(text: string): string {
  return text.replace(SIDE, '').replace(/[│|]$/, '').trim();
}

function readBlock(lines: Lines, at: number): Block | undefined {
  const frames: Frame[] = [];
  // A long path is folded over several rows, at any character.
  let folded: string[] = [];
  let last = TOP.test(lines.text(at)) ? at : at - 1;
  for (let index = lines.next(last); index < lines.end; index = lines.next(index)) {
    const text = lines.text(index);
    if (BOTTOM.test(text)) last = index;
    if (BOTTOM.test(text) || (!SIDE.test(text) && !isBareRow(lines, index))) break;
    last = index;

    const row = rowOf(text);
    const code = matchGroups(row, FAILING_LINE)?.code;
    const frame = frames.at(-1);
    // Code that reaches the side of the box may have been cropped there, and would not match the file.
    if (code && frame && /\s{3}.$/.test(text)) echo(frame, code.replace(/^[│| ]+/, ''));
    folded =
      code || row === '' || (folded.length === 0 && LISTING.test(row))
        ? []
        : [...folded.slice(-MOST_WRAPPED_ROWS), row];
    const place = matchFrame(folded.join(''), PLACE);
    if (place && !/^[\w>]+$/.test(rowOf(lines.text(index + 1)).replace(/^\d+$/, ''))) {
      frames.push(place);
      folded = [];
    }
  }
  const exception = readException(lines, lines.next(last));
  if (last < at) return undefined;
  return { draft: draftOf(exception?.heading, frames.reverse()), last: exception?.last ?? last };
}

/** A row whose left side was taken for a log prefix and removed. */
function isBareRow(lines: Lines, at: number): boolean {
  return lines.text(at).endsWith('│');
}
