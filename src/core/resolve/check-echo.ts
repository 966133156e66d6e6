import { MASK } from '../redact/secret';
import { code } from '../sentence';
import { declarationLine, type FunctionSpan, holds, LONGEST_WRITTEN_LINE } from './outline';
import { diverged, EVIDENCE, moved, nearest, type Verdict } from './verdict';

/** A shorter line, such as `main()` or `raise`, is in many files. */
const SHORTEST_TELLING_LINE = 12;
/** The share of its words that an edited line still has. */
const LEAST_LIKENESS = 0.6;

interface Echoed {
  echo: string;
  line: number;
  column?: number;
}

/**
 * Checks a frame by the line of code that the runtime echoed. `spans` are where its function is, if
 * that is known, and `shift` is how far the file's other frames have moved.
 */
export function checkEcho(
  { echo, line, column }: Echoed,
  lines: readonly string[],
  spans: FunctionSpan[],
  shift: number,
): Verdict {
  const isEchoed = matcher(echo);
  const isInFunction = (at: number) => spans.length === 0 || spans.some((span) => holds(span, at));
  const isTelling = echo.length >= SHORTEST_TELLING_LINE;
  const evidence = isTelling ? EVIDENCE.strong : spans.length > 0 ? EVIDENCE.good : EVIDENCE.weak;
  if (isEchoed(lines[line - 1]) && isInFunction(line)) return { line, column, evidence };

  const everywhere = lines.flatMap((text, index) => (isEchoed(text) ? index + 1 : []));
  const inFunction = everywhere.filter(isInFunction);
  if (inFunction.length === 0 && everywhere.includes(line)) return { line, column, evidence: evidence - 1 };
  const found = inFunction.length > 0 || !isTelling ? inFunction : everywhere;
  const closest = nearest(found, line + shift);
  if (closest === undefined) return edited({ echo, line }, lines, spans, isInFunction);
  if (found.length === 1 || closest === line + shift) return moved(line, closest, evidence - 1);
  const note = `Line ${line} is no longer ${code(echo)}; this is the nearest of ${found.length} lines that are.`;
  return diverged(closest, evidence - 1, note);
}

function edited(
  { echo, line }: Echoed,
  lines: readonly string[],
  spans: FunctionSpan[],
  isInFunction: (line: number) => boolean,
): Verdict {
  const words = wordsOf(echo);
  let best = { line: 0, likeness: LEAST_LIKENESS };
  lines.forEach((text, index) => {
    if (text.length > LONGEST_WRITTEN_LINE || !isInFunction(index + 1)) return;
    const others = wordsOf(text);
    const likeness = (2 * [...words].filter((word) => others.has(word)).length) / (words.size + others.size);
    if (likeness > best.likeness || (likeness === best.likeness && index + 1 === line))
      best = { line: index + 1, likeness };
  });
  const note = `The line that ran was ${code(echo)}, which is no longer here.`;
  const [span] = spans;
  if (best.line > 0) return diverged(best.line, span ? EVIDENCE.weak : EVIDENCE.none, note);
  if (span) return diverged(isInFunction(line) ? line : declarationLine(span, lines), EVIDENCE.changed, note);
  return diverged(Math.min(line, lines.length), EVIDENCE.against, note);
}

/** Spacing, the kind of quote and a comment at the end do not count. An echo may be cut short, or masked. */
function matcher(echo: string): (text: string | undefined) => boolean {
  const plain = (text: string) =>
    text
      .replace(/\s(#|\/\/) .*$/, '')
      .replace(/\s+/g, '')
      .replaceAll('"', "'")
      .replace(/[;,]$/, '');
  const [start = '', ...rest] = echo
    .replace(/(…|\.\.\.|\{snip\})$/, MASK)
    .split(MASK)
    .map(plain);
  const isWhole = rest.length === 0;
  return (text) => {
    if (text === undefined || text.length > echo.length + LONGEST_WRITTEN_LINE) return false;
    const line = plain(text);
    return isWhole
      ? line === start
      : line !== '' && line.startsWith(start) && rest.every((part) => line.includes(part));
  };
}

function wordsOf(text: string): Set<string> {
  return new Set(text.match(/[\w$]+/g));
}
