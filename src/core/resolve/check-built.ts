import { hasClueAtColumn, isAtToken } from './clues';
import { LONGEST_WRITTEN_LINE } from './outline';
import type { Sighting } from './sighting';
import { EVIDENCE, type Verdict } from './verdict';

// total(   total?.(   new Cart   await load   (   and a getter, after its dot:  .total
const CALL_SITE = /^(?:.?[\w$#]*(?:\s?[(`]|\?\.\()|.(?:new|await|yield|for|super)\b|[.[].|.[.[])/s;

/**
 * Checks that a built file is the very build that ran, since the source map of any other gives
 * wrong lines with full confidence. If it is not, every frame has diverged.
 */
export function checkBuilt(sightings: readonly Sighting[], lines: readonly string[] | undefined): Verdict[] {
  const evidences = sightings.map((sighting) => (lines ? evidenceOf(sighting, lines) : EVIDENCE.weak));
  const count = (evidence: number) => evidences.filter((each) => each === evidence).length;
  const isOtherBuild =
    count(EVIDENCE.against) > 0 ||
    count(EVIDENCE.doubtful) > count(EVIDENCE.strong) + count(EVIDENCE.weak) / 2;
  return sightings.map(({ line = 1, column }, index) =>
    isOtherBuild
      ? { line, column, evidence: EVIDENCE.against, drift: 'diverged' }
      : { line, column, evidence: Math.max(evidences[index] ?? 0, EVIDENCE.weak) },
  );
}

function evidenceOf(sighting: Sighting, lines: readonly string[]): number {
  const { line = 1, column, echo, clues, isCaller } = sighting;
  const text = lines[line - 1];
  if ((echo && text?.includes(echo)) || hasClueAtColumn(sighting, text)) return EVIDENCE.strong;
  if (!text?.trim() || !isAtToken(text, column)) return EVIDENCE.against;
  if (column === undefined || column === 1) return EVIDENCE.weak;
  const around = text.slice(column - 2, column + 100);
  // An error's type says nothing of the place, but the property in its message is close by.
  const namesProperty = clues.some((clue) => /^[a-z]/.test(clue));
  const fits = isCaller
    ? CALL_SITE.test(around)
    : !namesProperty ||
      CALL_SITE.test(around) ||
      clues.some((clue) => text.slice(Math.max(0, column - 40), column + 40).includes(clue));
  return fits ? EVIDENCE.weak : EVIDENCE.doubtful;
}

/** Very long, or long with many statements and hardly a space. */
export function isMinifiedLine(text: string): boolean {
  if (text.length > 4 * LONGEST_WRITTEN_LINE) return true;
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return text.length > 120 && count(/[;{]\S/g) >= 4 && count(/ /g) < text.length / 12;
}
