import { diffArrays } from 'diff';

/** A file that differs in more lines than this is a different file, and the diff would be slow. */
const MOST_CHANGED_LINES = 500;

/** Where each line of `before` is in `after`. An edited line keeps its place; a deleted one has none. */
export function followLines(before: string, after: string): (line: number) => number | undefined {
  if (before === after) return (line) => line;
  const trimmedLines = (text: string) => text.split('\n').map((line) => line.trim());
  const changes =
    diffArrays(trimmedLines(before), trimmedLines(after), { maxEditLength: MOST_CHANGED_LINES }) ?? [];
  const places: (number | undefined)[] = [];
  let line = 1;
  changes.forEach(({ added, removed, count }, index) => {
    const next = changes[index + 1];
    const survivors = removed ? (next?.added ? next.count : 0) : count;
    if (!added)
      for (let offset = 0; offset < count; offset++)
        places.push(offset < survivors ? line + offset : undefined);
    if (!removed) line += count;
  });
  return (oldLine) => places[oldLine - 1];
}
