import { BlockReader, countLines } from '../../core/logs/blocks';
import type { LogPlace } from '../../core/logs/logged-failure';
import { UserError } from '../../core/user-error';
import { streamText } from './log-source';

export interface LogWindow {
  lines: string[];
  /** The number of the first of `lines` in the file. In an export, which is shown one record a line, its number. */
  firstLine: number;
  /** Which of `lines` is the occurrence, from 1. */
  focus: number;
}

const LONGEST_SHOWN_LINE = 20_000;

/** The lines around an occurrence, for a log that an editor cannot open: packed, huge, or all on one line. */
export async function linesAround(
  { file, line, record }: LogPlace,
  { reach = 200, signal }: { reach?: number; signal?: AbortSignal } = {},
): Promise<LogWindow> {
  const target = record ?? line;
  const firstLine = Math.max(1, target - reach);
  const lastLine = target + reach;
  const lines: string[] = [];
  let nextLine = 1;
  const reader = new BlockReader(({ text }) => {
    const blockLine = nextLine;
    nextLine += countLines(text);
    if (nextLine <= firstLine || blockLine > lastLine) return;
    const all = text.split(/\r?\n/).slice(0, -1);
    lines.push(...all.slice(Math.max(0, firstLine - blockLine), lastLine - blockLine + 1).map(clipped));
  });
  await streamText(file, { signal }, (text) => {
    reader.write(text);
    return nextLine > lastLine && 'enough';
  });
  reader.end();
  if (firstLine + lines.length <= target)
    throw new UserError(`${file} has become shorter since it was read. Analyse it again.`);
  return { lines, firstLine, focus: target - firstLine + 1 };
}

function clipped(line: string): string {
  return line.length > LONGEST_SHOWN_LINE ? `${line.slice(0, LONGEST_SHOWN_LINE)}…` : line;
}
