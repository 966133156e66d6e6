import { type FunctionSpan, isCode, LONGEST_WRITTEN_LINE } from './outline';
import type { Sighting } from './sighting';

const LONGEST_STATEMENT = 20;

/** Runtimes that print no column differ on which line of a statement they report, so any of its lines counts. */
export function hasClueAt(
  line: number,
  { clues, column, language }: Sighting,
  lines: readonly string[],
): boolean {
  const continues = (at: number) =>
    /[,(.[+&|=?\\]$/.test(lines[at - 1]?.trimEnd() ?? '') || /^\s*[.)?:&|+-]/.test(lines[at] ?? '');
  const reach = language === 'javascript' && column ? 0 : LONGEST_STATEMENT;
  let [first, last] = [line, line];
  while (line - first < reach && first > 1 && continues(first - 1)) first--;
  while (last - line < reach && continues(last)) last++;
  return (
    isCode(lines[line - 1]) &&
    lines.slice(first - 1, last).some((text) => clues.some((clue) => mentions(text, clue)))
  );
}

/** The lines of some functions that have a clue: those with all of them, and with one at the printed column, if any. */
export function linesWithClue(
  sighting: Sighting,
  lines: readonly string[],
  spans: readonly FunctionSpan[],
): { found: number[]; isAtColumn: boolean } {
  const { clues } = sighting;
  const found = new Set<number>();
  for (const span of spans) {
    // The first line of a recursive function has its name, and is no call.
    const first = span.line + Number(span.endLine > span.line && clues.includes(span.name ?? ''));
    for (let line = first; line <= span.endLine && clues.length > 0; line++) {
      const text = lines[line - 1];
      if (clues.some((clue) => mentions(text, clue)) && isCode(text)) found.add(line);
    }
  }
  const withAll = [...found].filter((line) => clues.every((clue) => mentions(lines[line - 1], clue)));
  const likeliest = withAll.length > 0 ? withAll : [...found];
  const atColumn = likeliest.filter((line) => hasClueAtColumn(sighting, lines[line - 1]));
  return atColumn.length > 0
    ? { found: atColumn, isAtColumn: true }
    : { found: likeliest, isAtColumn: false };
}

export function hasClueAtColumn({ clues, column }: Sighting, text = ''): boolean {
  if (column === undefined || isWordCharacter(text[column - 2])) return false;
  const rest = text.slice(column - 1, column + LONGEST_WRITTEN_LINE).replace(/^new /, '');
  return clues.some((clue) => rest.startsWith(clue) && !isWordCharacter(rest[clue.length]));
}

/** False when a column points into a word, into the indentation, or past the end. Column 1 often means "unknown". */
export function isAtToken(text: string, column: number | undefined): boolean {
  if (column === undefined || column === 1) return true;
  const isInWord = isWordCharacter(text[column - 2]) && isWordCharacter(text[column - 1]);
  return !isInWord && column > text.search(/\S/) && column <= text.length + 1;
}

/** Whether a word stands by itself in a text. */
export function mentions(text: string | undefined, word: string): boolean {
  if (text === undefined || word === '') return false;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!isWordCharacter(text[at - 1]) && !isWordCharacter(text[at + word.length])) return true;
  }
  return false;
}

function isWordCharacter(character: string | undefined): boolean {
  return character !== undefined && /[\w$]/.test(character);
}
