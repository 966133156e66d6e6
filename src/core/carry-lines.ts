import { diffArrays } from 'diff';

export interface CarriedLine {
  /** Where the line is in the other text, or what stands in its place. */
  line: number;
  isChanged: boolean;
  /** It was removed with nothing in its place, so `line` is the one that came after it. */
  isDeleted: boolean;
  /** Lines were added, changed or removed just above it, as a guard would be. */
  followsChange: boolean;
}

/** Past this many differing lines, a file counts as rewritten. */
const MOST_EDITS = 4000;

/** Follows lines from one version of a file to another. Indentation is no change. */
export function carryLines(
  before: string,
  after: string,
  mostEdits = MOST_EDITS,
): (line: number) => CarriedLine {
  const linesOf = (text: string) => text.split('\n').map((line) => line.trim());
  const [from, to] = [linesOf(before), linesOf(after)];
  const parts = diffArrays(from, to, { maxEditLength: mostEdits }) ?? [];
  const carried: CarriedLine[] = [];
  let next = 1;
  parts.forEach(({ added, removed, count }, index) => {
    const following = parts[index + 1];
    const replacements = following?.added ? following.count : 0;
    for (let offset = 0; offset < count && !added; offset++) {
      const line = next + (removed ? Math.min(offset, Math.max(replacements - 1, 0)) : offset);
      carried.push({
        line: Math.min(line, to.length),
        isChanged: removed,
        isDeleted: removed && replacements === 0,
        followsChange: index > 0 && offset === 0,
      });
    }
    if (!removed) next += count;
  });
  return (line) =>
    carried[line - 1] ?? {
      line: Math.min(line, to.length),
      isChanged: true,
      isDeleted: false,
      followsChange: false,
    };
}
