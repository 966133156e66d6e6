import { diffArrays } from 'diff';

export interface CarriedLine {
  /** Where the line is in the other text, or what stands in its place. */
  line: number;
  isChanged: boolean;
  /** Lines were added, changed or removed just above it, as a guard would be. */
  followsChange: boolean;
}

/** Past this many differing lines, a file counts as rewritten. */
const MOST_EDITS = 4000;

/** Follows lines from one version of a file to another. Indentation is no change. */
export function carryLines(before: string, after: string): (line: number) => CarriedLine {
  const linesOf = (text: string) => text.split('\n').map((line) => line.trim());
  const [from, to] = [linesOf(before), linesOf(after)];
  const parts = diffArrays(from, to, { maxEditLength: MOST_EDITS }) ?? [];
  const carried: CarriedLine[] = [];
  let next = 1;
  parts.forEach(({ added, removed, count }, index) => {
    const replacements = parts[index + 1]?.added ? (parts[index + 1]?.count ?? 1) : 1;
    for (let offset = 0; offset < count && !added; offset++) {
      const line = next + (removed ? Math.min(offset, replacements - 1) : offset);
      carried.push({
        line: Math.min(line, to.length),
        isChanged: removed,
        followsChange: index > 0 && offset === 0,
      });
    }
    if (!removed) next += count;
  });
  return (line) =>
    carried[line - 1] ?? { line: Math.min(line, to.length), isChanged: true, followsChange: false };
}
