import { code } from '../sentence';
import { checkEcho, moved } from './check-echo';
import { type FunctionSpan, isCode, LONGEST_WRITTEN_LINE, type Outline } from './outline';
import { columnsOf, isWordCharacter, mentions, type Sighting } from './sighting';
import { EVIDENCE, type Verdict } from './verdict';

/** So many programs have these that finding one says little about the file. */
const COMMON_NAMES =
  /^(main|Main|run|Run|init|__init__|initialize|new|call|handle|handler|index|start|execute|render|process)$/;

/** Checks the frames of one file against its code. One that was followed helps to follow the others. */
export function checkLines(sightings: readonly Sighting[], outline: Outline): Verdict[] {
  const verdicts = sightings.map((sighting) => checkLine(sighting, outline, 0));
  const shifts = new Set(
    verdicts.flatMap(({ line, drift }, index) =>
      drift === 'moved' ? line - (sightings[index]?.line ?? line) : [],
    ),
  );
  const [shift] = shifts;
  if (shift === undefined || shifts.size > 1) return verdicts;
  return sightings.map((sighting) => checkLine(sighting, outline, shift));
}

function checkLine(sighting: Sighting, outline: Outline, shift: number): Verdict {
  const { line, column, echo, name } = sighting;
  const spans = name ? outline.functions.filter((span) => span.name === name) : [];
  // Kotlin numbers the lines of inlined code from the end of the file on.
  const isInlined = line !== undefined && line > outline.lines.length && sighting.frame.file?.endsWith('.kt');
  if (line === undefined || isInlined) return atDeclaration(sighting, outline, spans);
  if (echo) return checkEcho({ echo, line, column }, outline.lines, spans, shift);
  const at = { ...sighting, line };
  return spans.length > 0 ? checkInFunction(at, outline, spans, shift) : checkWithoutFunction(at, outline);
}

type AtLine = Sighting & { line: number };

function checkInFunction(sighting: AtLine, outline: Outline, spans: FunctionSpan[], shift: number): Verdict {
  const { line, column, name = '' } = sighting;
  const text = outline.lines[line - 1];
  const isInside = isCode(text) && spans.some((span) => holds(span, line));
  const hasClue = hasClueAt(line, sighting, outline);
  const named = COMMON_NAMES.test(name) ? EVIDENCE.weak : EVIDENCE.good;
  if (isInside && hasClue) return { line, column, evidence: EVIDENCE.strong };

  const followed = followClue(sighting, outline, spans, isInside);
  if (followed && (isInside || !canBeElsewhere(sighting, outline))) {
    return { ...moved(line, followed.line, EVIDENCE.good), ...followed };
  }
  if (isInside) {
    const lacksClue = sighting.clues.length > 0 && !isAtToken(text, column);
    return { line, column, evidence: lacksClue ? EVIDENCE.weak : named };
  }
  if (canBeElsewhere(sighting, outline))
    return { line, column, evidence: hasClue ? EVIDENCE.weak : EVIDENCE.none };
  const shifted = line + shift;
  if (isCode(outline.lines[shifted - 1]) && spans.some((span) => holds(span, shifted)))
    return moved(line, shifted, named - 1);

  const [nearest] = spans.toSorted((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line));
  const note = `Line ${line} is no longer code of ${code(name)}, so this is where that starts.`;
  return {
    line: nearest ? declarationLine(nearest, outline) : line,
    evidence: EVIDENCE.changed,
    drift: 'diverged',
    note,
  };
}

function checkWithoutFunction(sighting: AtLine, outline: Outline): Verdict {
  const { line, column, name } = sighting;
  const text = outline.lines[line - 1];
  if (hasClueAt(line, sighting, outline)) {
    return { line, column, evidence: cluesAtColumn(sighting, text ?? '') ? EVIDENCE.good : EVIDENCE.weak };
  }
  const diverged = (note: string): Verdict => ({
    line: Math.min(line, outline.lines.length),
    evidence: EVIDENCE.against,
    drift: 'diverged',
    note,
  });
  const isUnknownName = name !== undefined && !outline.lines.some((each) => mentions(each, name));
  // A source map sends what the compiler added to the start of the file.
  if (!isCode(text) && (line > 1 || isUnknownName)) {
    const followed = isUnknownName
      ? undefined
      : followClue(sighting, outline, [{ line: 1, endLine: outline.lines.length }], true);
    if (followed) return { ...moved(line, followed.line, EVIDENCE.weak), ...followed };
    return diverged(
      line > outline.lines.length ? `The file has no line ${line}.` : `Line ${line} holds no code.`,
    );
  }
  if (column !== undefined && column > (text?.length ?? 0) + LONGEST_WRITTEN_LINE / 5)
    return diverged(`Line ${line} has no column ${column}.`);
  if (!isUnknownName) return { line, column, evidence: EVIDENCE.none };
  const around = innermostAt(line, outline)?.name;
  if (outline.isExact && around)
    return diverged(`The file has no ${code(name)}: line ${line} is in ${code(around)}.`);
  return { line, column, evidence: EVIDENCE.doubtful };
}

/** Whether a frame can be right though its line is outside the function of that name. */
function canBeElsewhere(sighting: AtLine, outline: Outline): boolean {
  const { line, name = '', language, frame, clues } = sighting;
  const text = outline.lines[line - 1];
  // A bridge method calls its namesake from the line of its class.
  if (
    language === 'jvm' &&
    clues.includes(name) &&
    (line === 1 || /\b(class|enum|object)\b/.test(text ?? ''))
  )
    return true;
  if (!isCode(text)) return false;
  // PHP names the function that a line calls. A macro or an attribute above a function stands for it.
  if ((language === 'php' && mentions(text, name)) || /^\s*(@|#\[)/.test(text)) return true;
  const around = innermostAt(line, outline);
  // An anonymous function goes by the name of whichever property holds it.
  if (language === 'javascript' && around && !around.name && frame.function?.includes('.')) return true;
  return language === 'javascript'
    ? cluesAtColumn(sighting, text)
    : !outline.isExact && !around && hasClueAt(line, sighting, outline);
}

/**
 * The one line of the function that has the clue. While the printed line is still possible, it may
 * make the call under another name, so the clue must then be at the printed column, or be a plain call
 * in a language that has no such aliases.
 */
export function followClue(
  sighting: Sighting,
  { lines }: Outline,
  spans: FunctionSpan[],
  isPrintedLinePossible: boolean,
): Pick<Verdict, 'line' | 'column'> | undefined {
  const found = spans.flatMap((span) =>
    lines.slice(span.line - 1, span.endLine).flatMap((text, index) => {
      const isDeclaration = sighting.clues.includes(span.name ?? '') && index === 0;
      return isCode(text) && !isDeclaration && sighting.clues.some((clue) => mentions(text, clue))
        ? { line: span.line + index, text }
        : [];
    }),
  );
  const [exact, ...alsoExact] = found.filter(({ text }) => cluesAtColumn(sighting, text));
  if (exact && alsoExact.length === 0) return { line: exact.line, column: sighting.column };
  const [only] = found;
  if (!only || found.length > 1) return undefined;
  const isPlainCall =
    ['jvm', 'go'].includes(sighting.language) &&
    sighting.clues.some((clue) => only.text.includes(`${clue}(`));
  return !isPrintedLinePossible || (isPlainCall && !/^\s*defer\b/.test(only.text))
    ? { line: only.line }
    : undefined;
}

function atDeclaration({ name, line }: Sighting, outline: Outline, [span]: FunctionSpan[]): Verdict {
  const cause = line === undefined ? 'The trace gives no line' : 'The line is in inlined code';
  if (!span || !name) return { line: 1, evidence: EVIDENCE.none, note: `${cause}.` };
  return {
    line: declarationLine(span, outline),
    evidence: EVIDENCE.weak,
    note: `${cause}, so this is where ${code(name)} starts.`,
  };
}

/** The line with the function's name, below its annotations. */
export function declarationLine(
  { name = '', line, endLine }: FunctionSpan,
  { lines }: Pick<Outline, 'lines'>,
): number {
  const offset = lines
    .slice(line - 1, endLine)
    .findIndex((text) => name !== '' && mentions(text, name) && !/^\s*(@|\[).*[)\]]$/.test(text));
  return line + Math.max(offset, 0);
}

/** Runtimes differ on which line of a statement they report, so any of its lines may have the clue. */
function hasClueAt(line: number, { clues, column, language }: Sighting, { lines }: Outline): boolean {
  const continues = (at: number) =>
    /[,(.[+&|=?:\\]$/.test(lines[at - 1]?.trimEnd() ?? '') || /^\s*[.)?:&|+]/.test(lines[at] ?? '');
  const reach = language === 'javascript' && column ? 0 : LONGEST_STATEMENT;
  let [first, last] = [line, line];
  while (line - first < reach && first > 1 && continues(first - 1)) first--;
  while (last - line < reach && continues(last)) last++;
  return (
    isCode(lines[line - 1]) &&
    lines.slice(first - 1, last).some((text) => clues.some((clue) => mentions(text, clue)))
  );
}

const LONGEST_STATEMENT = 20;

export function cluesAtColumn({ clues, column }: Sighting, text: string): boolean {
  if (column === undefined) return false;
  const rest = text.slice(column - 1, column + LONGEST_WRITTEN_LINE).replace(/^new /, '');
  return !isWordCharacter(text[column - 2]) && clues.some((clue) => columnsOf(clue, rest)[0] === 1);
}

/** False when a column points into the middle of a word, or past the end of the line. */
export function isAtToken(text: string, column: number | undefined): boolean {
  if (column === undefined) return true;
  return (
    column <= text.length + 1 && !(isWordCharacter(text[column - 2]) && isWordCharacter(text[column - 1]))
  );
}

export function innermostAt(line: number, { functions }: Outline): FunctionSpan | undefined {
  return functions.findLast((span) => holds(span, line));
}

function holds(span: FunctionSpan, line: number): boolean {
  return span.line <= line && line <= span.endLine;
}
