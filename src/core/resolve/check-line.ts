import type { Language } from '../parse/trace';
import { code } from '../sentence';
import { checkEcho } from './check-echo';
import { hasClueAt, hasClueAtColumn, isAtToken, linesWithClue, mentions } from './clues';
import { declarationLine, type FunctionSpan, holds, innermostAt, isCode, type Outline } from './outline';
import type { Sighting } from './sighting';
import { diverged, EVIDENCE, moved, nearest, type Verdict } from './verdict';

/** So many programs have these that finding one says little about the file. */
const COMMON_NAMES =
  /^(main|Main|run|Run|init|__init__|initialize|new|call|handle|handler|index|start|execute|render|process)$/;
/** In the others, inlining, macros, tail calls or aliases often leave the next frame unnamed at a line. */
const CALLS_BY_NAME = new Set<Language>(['jvm', 'go', 'php', 'ruby', 'python', 'dart']);

// Where javac puts a bridge method:  class Cart implements Comparable<Cart> {   new Reader<Long>() {
const TYPE_HEAD = /\b(class|enum|object|record)\b|\bnew\b.*\{\s*$/;

/** Checks the frames of one file against its code. One that was followed helps to follow the others. */
export function checkLines(sightings: readonly Sighting[], outline: Outline): Verdict[] {
  const verdicts = sightings.map((sighting) => checkLine(sighting, outline));
  const anchors = sightings.flatMap(({ line }, index) => {
    const verdict = verdicts[index];
    return line && verdict && isSettled(verdict) ? { line, shift: verdict.line - line } : [];
  });
  if (anchors.every(({ shift }) => shift === 0)) return verdicts;

  anchors.sort((a, b) => a.line - b.line);
  return sightings.map((sighting, index) => {
    const verdict = verdicts[index];
    if (verdict && isSettled(verdict)) return verdict;
    // What moved the code above a line has moved the line too.
    const above = anchors.findLast(({ line }) => line <= (sighting.line ?? 0));
    return checkLine(sighting, outline, {
      by: (above ?? anchors[0])?.shift ?? 0,
      isLikely: above !== undefined,
    });
  });
}

function isSettled({ drift, evidence }: Verdict): boolean {
  return drift === 'moved' || (!drift && evidence >= EVIDENCE.strong);
}

interface Shift {
  by: number;
  isLikely: boolean;
}

function checkLine(sighting: Sighting, outline: Outline, shift: Shift = { by: 0, isLikely: false }): Verdict {
  const { line, column, echo, name } = sighting;
  const spans = name ? outline.functions.filter((span) => span.name === name) : [];
  // Kotlin numbers the lines of inlined code from the end of the file on.
  const isInlined = line !== undefined && line > outline.lines.length && sighting.frame.file?.endsWith('.kt');
  if (line === undefined || isInlined) return atDeclaration(sighting, outline, spans);
  if (echo) return checkEcho({ echo, line, column }, outline.lines, spans, shift.by);
  return new LineCheck(sighting, line, outline, spans).verdict(shift);
}

function atDeclaration({ name, line }: Sighting, { lines }: Outline, [span]: FunctionSpan[]): Verdict {
  const cause = line === undefined ? 'The trace gives no line' : 'The line is in inlined code';
  if (!span || !name) return { line: 1, evidence: EVIDENCE.none, note: `${cause}.` };
  return {
    line: declarationLine(span, lines),
    evidence: EVIDENCE.weak,
    note: `${cause}, so this is where ${code(name)} starts.`,
  };
}

/** Checks a frame that has no echo by its function, its column and its clues. */
class LineCheck {
  private readonly lines: readonly string[];
  /** The file has no word that is the function's name. */
  private readonly isNameUnknown: boolean;

  constructor(
    private readonly sighting: Sighting,
    private readonly line: number,
    private readonly outline: Outline,
    private readonly spans: FunctionSpan[],
  ) {
    const { name } = sighting;
    this.lines = outline.lines;
    this.isNameUnknown =
      name !== undefined && spans.length === 0 && !this.lines.some((text) => mentions(text, name));
  }

  verdict(shift: Shift): Verdict {
    const { sighting, line, spans, lines } = this;
    const { column } = sighting;
    if (this.isInFunction(line) && hasClueAt(line, sighting, lines)) {
      const isExact = hasClueAtColumn(sighting, lines[line - 1]);
      return {
        line,
        column,
        evidence: spans.length > 0 ? EVIDENCE.strong : isExact ? EVIDENCE.good : EVIDENCE.weak,
      };
    }
    const shifted = line + shift.by;
    const mayHaveShifted = shift.by !== 0 && this.isPossible(shifted);
    if (this.isExcused() && !(mayHaveShifted && spans.length > 0))
      return { line, column, evidence: EVIDENCE.none };

    const isPossible = this.isPossible(line);
    if (mayHaveShifted && (!isPossible || shift.isLikely || hasClueAt(shifted, sighting, lines))) {
      return { ...moved(line, shifted, EVIDENCE.weak), column };
    }
    return this.followClue(isPossible) ?? (isPossible ? this.unconfirmed() : this.lost());
  }

  private isInFunction(line: number): boolean {
    return this.spans.length === 0 || this.spans.some((span) => holds(span, line));
  }

  private isPossible(line: number): boolean {
    const text = this.lines[line - 1];
    const { language, column } = this.sighting;
    // Other runtimes count columns in bytes or with wide tabs.
    return isCode(text) && this.isInFunction(line) && (language !== 'javascript' || isAtToken(text, column));
  }

  /** Whether the frame can be right though its line is not code of the function that it names. */
  private isExcused(): boolean {
    const { line, sighting } = this;
    const { name = '', language, frame, clues, column } = sighting;
    const text = this.lines[line - 1];
    // Compilers put what they add on the first line: a module's wrapper, a bridge method, inlined code.
    if (line === 1 && !isCode(text)) return (column ?? 1) === 1 && !this.isNameUnknown;
    if (!isCode(text) || this.isInFunction(line)) return false;
    if (language === 'jvm' && clues.includes(name) && (line === 1 || TYPE_HEAD.test(text))) return true;
    // PHP may name the function that a line calls. An annotation outside all functions may have generated one.
    const around = innermostAt(line, this.outline);
    const isAnnotation = !around && language !== 'elixir' && /^\s*(@|#\[)/.test(text);
    if ((language === 'php' && mentions(text, name)) || isAnnotation) return true;
    if (language !== 'javascript')
      return !this.outline.isExact && !around && hasClueAt(line, sighting, this.lines);
    // An anonymous function goes by the name of whichever property holds it.
    const isHeld =
      around !== undefined && !around.name && /\./.test(frame.function ?? '') && isAtToken(text, column);
    return isHeld || hasClueAtColumn(sighting, text);
  }

  /** While the printed line is possible it may make the call under another name, so only a sure clue overrules it. */
  private followClue(isPossible: boolean): Verdict | undefined {
    const { sighting, line, spans, lines } = this;
    if (this.isNameUnknown || (spans.length === 0 && isPossible)) return undefined;
    const own = spans.filter((span) => holds(span, line));
    const within = isPossible ? own : spans.length > 0 ? spans : [{ line: 1, endLine: lines.length }];
    const { found, isAtColumn } = linesWithClue(sighting, lines, within);
    const closest = nearest(found, line);
    if (closest === undefined) return undefined;
    if (isPossible && !isAtColumn && !found.every((each) => this.callsClue(each))) return undefined;

    const evidence = spans.length > 0 ? EVIDENCE.good : EVIDENCE.weak;
    if (found.length === 1 && (spans.length > 0 || isAtColumn)) {
      return { ...moved(line, closest, evidence), column: isAtColumn ? sighting.column : undefined };
    }
    const note = `Line ${line} no longer has ${code(sighting.clues[0] ?? '')}; this is the nearest line that does.`;
    return diverged(closest, evidence - 1, note);
  }

  /** Not a mere reference to the function, nor a deferred call, which runs where its caller returns. */
  private callsClue(line: number): boolean {
    const { language, clues } = this.sighting;
    const text = this.lines[line - 1] ?? '';
    const isCall = language === 'ruby' || clues.some((clue) => text.includes(`${clue}(`));
    return CALLS_BY_NAME.has(language) && isCall && !/^\s*defer\b/.test(text);
  }

  private unconfirmed(): Verdict {
    const { line, outline } = this;
    const { name = '', column } = this.sighting;
    if (this.spans.length > 0)
      return { line, column, evidence: COMMON_NAMES.test(name) ? EVIDENCE.weak : EVIDENCE.good };
    if (!this.isNameUnknown) return { line, column, evidence: EVIDENCE.none };
    // Generated methods, such as Lombok's, have the line of a field or an annotation.
    const around = outline.isExact ? innermostAt(line, outline)?.name : undefined;
    if (!around) return { line, column, evidence: EVIDENCE.doubtful };
    return diverged(
      line,
      EVIDENCE.against,
      `The file has no ${code(name)}: line ${line} is in ${code(around)}.`,
    );
  }

  private lost(): Verdict {
    const { line, lines, spans } = this;
    const { name = '', column = 1 } = this.sighting;
    const start = nearest(
      spans.map((span) => declarationLine(span, lines)),
      line,
    );
    if (start !== undefined && !this.isInFunction(line)) {
      return diverged(
        start,
        EVIDENCE.changed,
        `Line ${line} is no longer in ${code(name)}, so this is where that starts.`,
      );
    }
    const evidence = spans.length > 0 ? EVIDENCE.changed : EVIDENCE.against;
    if (line > lines.length) return diverged(lines.length, evidence, `The file has no line ${line}.`);
    return diverged(
      line,
      evidence,
      isCode(lines[line - 1])
        ? `Nothing starts at column ${column} of line ${line}.`
        : `Line ${line} holds no code.`,
    );
  }
}
