import { hasLandmark } from './landmark';
import type { Line, Passage, Wrapper } from './line';

// 2024-07-30 10:02:18,api,"Traceback (most recent call last):
const OPENS_CELL = /(?:^|[^\s\\:{[][,;]|\t)"(?=(?:[^"]|"")*$)/;
const CLOSES_CELL = /^((?:[^"]|"")*)"(?:[,;\t]|$)/;

// 2024-07-30 10:02:18,api,"  File ""cart.py"", line 3, in add"
const WHOLE_CELL = /(?<=^|[,;\t])"((?:[^"]|"")*)"(?=[,;\t]|$)/g;

const LONGEST_ROW = 100_000;

/** A quoted cell of a spreadsheet or a CSV export, which doubles the quotes inside it. */
export const peelCsv: Wrapper = (lines) => {
  const rest: Passage = [];
  const cells: Passage[] = [];
  let cell: Line[] = [];
  let opened = 0;
  for (const line of lines) {
    const text = line.text.length < LONGEST_ROW && line.text.includes('"') ? line.text : '';
    rest.push(line);
    if (cell.length === 0) {
      const opening = countQuotes(text) % 2 === 1 ? OPENS_CELL.exec(text) : null;
      if (opening) cell = [line.with(text.slice(opening.index + opening[0].length))];
      else if (text.includes('""')) cells.push(...recordCells(line, rest));
      opened = rest.length - 1;
    } else if (countQuotes(text) % 2 === 0) {
      cell.push(line);
    } else {
      const last = CLOSES_CELL.exec(text)?.[1];
      const inner = [...cell, line.with(last ?? '')].map((part) => part.with(undouble(part.text)));
      if (last !== undefined && inner.some(({ landmark }) => landmark)) {
        cells.push(inner);
        rest.length = opened;
      }
      cell = [];
    }
  }
  return cells.length > 0 ? [rest, ...cells] : undefined;
};

/** A cell on one line that holds a JSON record or a flattened trace. Takes its row out of `rest`. */
function recordCells(line: Line, rest: Passage): Passage[] {
  const cell = [...line.text.matchAll(WHOLE_CELL)]
    .map((match) => undouble(match[1] ?? ''))
    .find((text) => text.startsWith('{"') || (text.includes('"') && hasLandmark(text)));
  if (cell === undefined) return [];
  rest.pop();
  return [[line.with(cell)]];
}

function countQuotes(text: string): number {
  return text.split('"').length - 1;
}

function undouble(text: string): string {
  return text.replaceAll('""', '"');
}
