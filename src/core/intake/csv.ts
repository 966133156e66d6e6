import { mayHoldTrace } from './landmark';
import type { Line, Passage, Wrapper } from './line';

/** A quoted cell of a spreadsheet or a CSV export, which doubles the quotes inside it. */
export const peelCsv: Wrapper = (lines) => {
  const rest: Passage = [];
  const cells: Passage[] = [];
  for (let index = 0; index < lines.length; index++) {
    const cell = findCell(lines, index);
    if (cell) cells.push(cell);
    else rest.push(...lines.slice(index, index + 1));
    index += (cell?.length ?? 1) - 1;
  }
  return cells.length > 0 ? [rest, ...cells] : undefined;
};

// 2024-07-30 10:02:18,api,"Traceback, but not the """ that Python puts around a worker's traceback
const OPENING = /(?<=^|[,;\t])"(?!""$)/g;
const SEPARATOR = /^(?:[,;\t]|$)/;

/** The first cell of the row at `index` that holds a trace or a JSON record. */
function findCell(lines: Passage, index: number): Line[] | undefined {
  const text = lines[index]?.text ?? '';
  // "key": is JSON, which a cell would have as ""key"":
  if (!text.includes('"') || /[^"]":/.test(text)) return undefined;
  OPENING.lastIndex = 0;
  while (OPENING.test(text)) {
    const read = readCell(lines, index, OPENING.lastIndex);
    if (!read) return undefined;
    const { cell, end } = read;
    if (cell.length > 1) return cell.some(({ text }) => mayHoldTrace(text)) ? cell : undefined;
    const content = cell[0]?.text ?? '';
    // With no quote in it, a cell on one line is a string like any other.
    if (content.startsWith('{"') || (content.includes('"') && mayHoldTrace(content))) return cell;
    OPENING.lastIndex = end + 1;
  }
  return undefined;
}

/** Reads up to the first quote that is not doubled. `end` is its column. */
function readCell(lines: Passage, first: number, column: number): { cell: Line[]; end: number } | undefined {
  const cell: Line[] = [];
  for (let index = first, line = lines[index]; line; line = lines[++index]) {
    const start = index === first ? column : 0;
    let end = line.text.indexOf('"', start);
    while (end >= 0 && line.text[end + 1] === '"') end = line.text.indexOf('"', end + 2);
    cell.push(line.with(line.text.slice(start, end < 0 ? undefined : end).replaceAll('""', '"')));
    if (end >= 0) return SEPARATOR.test(line.text.charAt(end + 1)) ? { cell, end } : undefined;
  }
  return undefined;
}
