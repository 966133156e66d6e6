import { draftOf, type Heading } from '../draft';
import { echo } from '../echo';
import { frameOf, matchGroups } from '../frame';
import type { Layout, Reading } from '../layout';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import type { Frame } from '../trace';
import { readPythonFrame } from './block';
import { readChain, type Block } from './chain';
import { CHAIN_LINK, isPlainlyException, readExceptionLine, TRACEBACK } from './exception-line';

/** pytest's long and short reports. With `--tb=native` it prints the interpreter's traceback. */
export const pytestReport: Layout = { cue: /(?:\.pyx?|>):\d+:(?: in | [\w.]+$| ?$)/, read };

/** `--tb=line`, which has one line for each failure. */
export const pytestLine: Layout = { cue: /\.py:\d+: [\w.]/, read: readOneLine };

// Above short entries: `cart.py:44: in total`. Below long ones: `test_cart.py:27:`, `cart.py:9: KeyError`.
const PLACE =
  /^(?<file>(?:[A-Za-z]:)?[^:\s][^:]*(?:\.pyx?|>)):(?<line>\d+):(?: in (?<function>\S+)| (?<type>[A-Za-z_][\w.]*))?$/;

// ______ test_total ______
const TITLE = /^_+ [^_ ].* _+$/;

// ====== short test summary info ======     ------ Captured stdout call ------
const SECTION = /^[=-]{3,} \S/;

const FAILING_LINE = /^>(?: |$)(?!>)/;
const EXPLANATION = /^E(?: |$)/;
const DEFINITION = /^(?:> +)?(?:async )?def (?<name>\w+)\(/;

function read(lines: Lines, at: number): Reading | undefined {
  const place = matchGroups(lines.text(at), PLACE);
  if (!place) return undefined;
  // A long entry names its place last, below the line that it marks. That tells it from grep's output.
  const marked = place.function ? at : findMarkedLine(lines, at);
  if (marked === undefined) return undefined;

  const title = lines.above(marked, place.function ? 6 : LONGEST_PASSAGE, TITLE, endsReport);
  const first =
    title ?? (place.function ? at : (lines.above(marked + 1, 40, DEFINITION, endsReport) ?? marked));
  const block = readBlock(lines, title === undefined ? first : title + 1);
  if (!block) return undefined;
  const { draft, last } = readChain(lines, block, (start) => readBlock(lines, start));
  const isReport =
    title !== undefined || draft.message !== '' || draft.type !== undefined || draft.frames.length > 1;
  return { language: 'python', raised: isReport ? draft : undefined, first, last };
}

// /srv/app/cart.py:9: KeyError: 'sku'     /srv/app/test_cart.py:27: assert 3 == 4, but no warning or linter's line
const ONE_LINE =
  /^(?<file>(?:\/|[A-Za-z]:[\\/])[^:]+\.py):(?<line>\d+): (?<explanation>assert .*|(?:[\w.]*(?:Error|Exception)|Failed|(?:\w+\.)+[A-Z]\w*)(?<!Warning): .*)/;

function readOneLine(lines: Lines, at: number): Reading | undefined {
  const { explanation, ...place } = matchGroups(lines.text(at), ONE_LINE) ?? {};
  if (!explanation) return undefined;
  const frames = [frameOf(place)];
  const raised = draftOf(readExplanation([explanation], undefined, frames), frames);
  return { language: 'python', raised, first: at, last: at };
}

function findMarkedLine(lines: Lines, place: number): number | undefined {
  const failing = lines.above(place, LONGEST_PASSAGE, FAILING_LINE, endsEntry);
  if (failing !== undefined) return failing;
  let explanation = lines.above(place, 3, EXPLANATION);
  while (explanation !== undefined && EXPLANATION.test(lines.text(explanation - 1))) explanation--;
  if (explanation === undefined) return undefined;
  return lines.above(explanation, LONGEST_PASSAGE, FAILING_LINE, endsEntry) ?? explanation;
}

function endsReport(text: string): boolean {
  return TITLE.test(text) || SECTION.test(text) || CHAIN_LINK.test(text) || TRACEBACK.test(text);
}

function endsEntry(text: string): boolean {
  return PLACE.test(text) || endsReport(text);
}

/** The entries of one exception. It ends with the `E` lines, and with the place below them in a long entry. */
function readBlock(lines: Lines, at: number): Block | undefined {
  const frames: Frame[] = [];
  const explanation: string[] = [];
  let listed: Frame = {};
  let type: string | undefined;
  let last = at - 1;
  for (let index = at; index < lines.end && index - last <= LONGEST_PASSAGE; index++) {
    const text = lines.text(index);
    if (EXPLANATION.test(text)) {
      explanation.push(text.slice(1));
      last = index;
      continue;
    }
    const place = matchGroups(text, PLACE);
    const isShortEntryDone = explanation.length > 0 && frames.length > 0 && listed.source === undefined;
    if (endsReport(text) || (isShortEntryDone && text !== '' && !place?.type)) break;

    if (place?.function) {
      const frame = frameOf(place);
      const code = lines.next(index);
      const hasCode = !endsEntry(lines.text(code)) && !EXPLANATION.test(lines.text(code));
      if (hasCode) echo(frame, lines.raw(code), lines.indent(code) > 0 ? lines.raw(code + 1) : '');
      frames.push(frame);
      listed = {};
      last = frame.source ? code + (frame.underline ? 1 : 0) : index;
    } else if (place) {
      frames.push({ ...listed, ...frameOf(place) });
      listed = {};
      last = index;
      type = place.type;
      if (type ?? explanation.length > 0) break;
    } else if (listed.source === undefined) {
      const name = matchGroups(text, DEFINITION)?.name;
      if (name) listed.function ??= name;
      if (FAILING_LINE.test(text)) echo(listed, lines.raw(index).replace('>', ' '), lines.raw(index + 1));
    }
  }
  if (last < at) return undefined;
  return { draft: draftOf(readExplanation(explanation, type, frames), frames.reverse()), last };
}

/** A failed `assert` has no type among its `E` lines. A `SyntaxError` has its own frame there, above the type. */
function readExplanation(explanation: string[], type: string | undefined, frames: Frame[]): Heading {
  const texts = explanation.map((line) => line.trim());
  const unparsed = readPythonFrame(texts[0] ?? '');
  if (unparsed) {
    echo(unparsed, explanation[1] ?? '', explanation[2]);
    frames.push(unparsed);
  }
  const start = unparsed ? Math.max(texts.findIndex(isPlainlyException), 0) : 0;
  const opening = texts[start] ?? '';
  const heading = readExceptionLine(opening) ?? {
    type: type ?? (opening.startsWith('assert ') ? 'AssertionError' : undefined),
    message: opening,
  };
  return { type: heading.type, message: [heading.message, ...texts.slice(start + 1)].join('\n').trim() };
}
