import type { Line, Wrapper } from './line';

// 2024-09-03T22:17:40.770114209Z stderr P the first 16 kB of a line
const PIECE = /^(\d{4}-\S{15,35} (std(?:out|err))) ([PF]) /;

/** Container runtimes cut a long line into pieces, and tag all but the last `P`. */
export const peelPartialLines: Wrapper = (lines) => {
  if (!lines.some(({ text }) => PIECE.exec(text)?.[3] === 'P')) return undefined;
  const whole: Line[] = [];
  const unfinished = new Map<string, number>();
  for (const line of lines) {
    const [prefix = '', source = '', stream = '', tag] = PIECE.exec(line.text) ?? [];
    const piece = line.text.slice(prefix.length);
    const index = unfinished.get(stream) ?? whole.length;
    const start = whole[index];
    whole[index] = start?.with(start.text + piece) ?? (tag ? line.with(`${source} F ${piece}`) : line);
    if (tag === 'P') unfinished.set(stream, index);
    else unfinished.delete(stream);
  }
  return [whole];
};
