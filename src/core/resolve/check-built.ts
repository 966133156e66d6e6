import { hasClueAtColumn, isAtToken } from './clues';
import { LONGEST_WRITTEN_LINE } from './outline';
import type { Sighting } from './sighting';
import { EVIDENCE, type Verdict } from './verdict';

// With the character before it:  .total(   ;total?.(   =new Cart   {await load   )(   ](
const CALL_SITE = /^(?:.[\w$#]+(?: ?[(`]|\?\.\()|.(?:new|await|yield|for|super)\b|[)\]][(`])/s;
// Safari points at the bracket, and a getter or an iterator runs with no call to see.
const OTHER_CALL_SITE = /^(?:.[([]|\.[\w$#])/s;

/**
 * Checks that a built file is the very build that ran, since the source map of any other gives
 * wrong lines with full confidence. If it is not, every frame has diverged.
 */
export function checkBuilt(sightings: readonly Sighting[], lines: readonly string[] | undefined): Verdict[] {
  const evidences = sightings.map((sighting) => (lines ? evidenceOf(sighting, lines) : EVIDENCE.weak));
  const isOtherBuild =
    evidences.includes(EVIDENCE.against) || evidences.reduce((sum, each) => sum + each, 0) < 0;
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
  if (CALL_SITE.test(around)) return isCaller && clues.length > 0 ? EVIDENCE.none : EVIDENCE.weak;
  // In minified code nearly every other column starts a token, so a caller must be at a call too.
  const isSuspect = isCaller && !OTHER_CALL_SITE.test(around) && isMinifiedLine(text);
  return isSuspect ? EVIDENCE.doubtful : EVIDENCE.none;
}

/** Very long, or long with many statements and hardly a space after its punctuation. */
export function isMinifiedLine(text: string): boolean {
  if (text.length > 4 * LONGEST_WRITTEN_LINE) return true;
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return text.length > 120 && count(/[;{]\S/g) >= 4 && count(/[;{,=] /g) < count(/[;{,=]/g) / 4;
}
