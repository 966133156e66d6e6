import { attach, draftOf, haveSameHeading, wrap, type Draft } from '../draft';
import { firstFrameLine, matchGroups } from '../frame';
import { messageOf, readHeading } from '../header';
import type { Layout, Reading } from '../layout';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { isLogRecord } from '../log-record';
import { findFields, readInnerFields } from './fields';
import { readDotnetFrame, type DotnetFrame } from './frames';
import { chainOf, findOutermostHeader, HEADER, INNER, isAggregate, RULE } from './header';

/** `Exception.ToString()` in .NET, .NET Framework and Mono, in any display language; Unity; xUnit and NUnit. */
export const dotnetException: Layout = {
  cue: /\.(?:cs|vb|fsx?|csx|cshtml|razor|xaml)\b|\) [[<]0x|\) \(at |\((?:[A-Z<][^()]{0,400})?\)(?:$| ?\+|<---)/,
  read,
};

// ---> (Inner Exception #1) System.TimeoutException: …
const MEMBER = /^-{3}> \([^()\d]{1,40}(?<number>\d+)[^()\d]{0,4}\) ?(?<header>.*)/;

// ----- Inner Stack Trace -----     --IOException
const INNER_STACK = /^(?:-{5} Inner Stack Trace|--\w+Exception$)/;

// Rethrow as TargetInvocationException: …
const RETHROW = /^Rethrow as (?<header>.*)/;

const FILLER =
  /^(?:<---|Server stack trace:|Exception rethrown at \[\d+\]:|ClientConnectionId:|Error Number:|at \S.*\))/;

function read(lines: Lines, at: number): Reading | undefined {
  const cue = readDotnetFrame(lines.text(at));
  if (!cue) return undefined;
  const readFrame = (text: string) => {
    const found = readDotnetFrame(text);
    return found?.isCertain || found?.lead === cue.lead ? found.frame : undefined;
  };
  if (!cue.isCertain && !isVouchedFor(lines, at, cue)) return undefined;

  const firstFrame = firstFrameLine(lines, at, readFrame);
  const fields = findFields(lines, firstFrame);
  const header = fields ?? findOutermostHeader(lines, firstFrame);
  // The frames that come first are the innermost exception's; each rule then steps out by one.
  let open = chainOf(header);
  let raised = open[0] ?? draftOf();
  const aggregates = open.filter(isAggregate);
  // xUnit and NUnit go the other way, outermost first, with a title above each inner stack.
  const inners = lines.below(
    firstFrame,
    LONGEST_PASSAGE,
    INNER_STACK,
    (text) => text !== '' && !readFrame(text) && !RULE.test(text),
  );
  const waiting = inners === undefined ? [] : open.splice(1).reverse();

  let last = at;
  for (let index = firstFrame; index < lines.end; index = lines.next(last)) {
    const text = lines.text(index);
    const frame = readFrame(text);
    const { number, header: printed = '' } = frame ? {} : (matchGroups(text, MEMBER, RETHROW) ?? {});
    if (frame) open.at(-1)?.frames.push(frame);
    else if (INNER_STACK.test(text)) open = [waiting.pop() ?? draftOf()];
    else if (number) {
      const member = readMember(lines, index, printed, readFrame);
      open = member.chain;
      addMember(aggregates, Number(number), open, raised);
      index = member.last;
    } else if (printed) {
      raised = wrap(raised, 'cause', draftOf(readHeading(printed, HEADER) ?? { message: printed }));
      open = [raised];
    } else if (RULE.test(text)) {
      if (open.length > 1 && endsInnerException(lines, index)) open.pop();
    } else if (!FILLER.test(text)) break;
    last = index;
  }
  if (fields) last = readInnerFields(lines, last, raised);
  return { language: 'dotnet', raised, first: header.at, last };
}

/** A frame with no place counts right below a header, or beside another frame that says `at`. */
function isVouchedFor(lines: Lines, at: number, { lead, frame }: DotnetFrame): boolean {
  if (!/^[^.:]+[.:].*[A-Z]/.test(frame.function ?? '') || /^(?:return|await|new|throw|def|if)\b/.test(lead))
    return false;
  const next = readDotnetFrame(lines.text(lines.next(at)));
  if (lead === 'at' && next?.lead === lead) return true;
  const isInStack = lead !== '' || next?.lead === '';
  return (
    isInStack &&
    lines.above(at, next ? 12 : 4, (text) => HEADER.certain.test(text) || INNER.test(text)) !== undefined
  );
}

/** A member's header, with its own inner exceptions, runs on to its first frame or to its closing arrow. */
function readMember(
  lines: Lines,
  at: number,
  header: string,
  isFrame: (text: string) => unknown,
): { chain: Draft[]; last: number } {
  const isPast = (text: string, row: number) =>
    isLogRecord(text) || MEMBER.test(text) || lines.text(row - 1).endsWith('<---');
  const last = (lines.below(at, LONGEST_PASSAGE, isFrame, isPast) ?? at + 1) - 1;
  const heading = readHeading(header, HEADER) ?? { message: header };
  const message = messageOf(heading.message, lines, at, last).replace(/<---$/, '');
  return { chain: chainOf({ ...heading, message }), last };
}

/** Gives the member to the innermost aggregate that waits for its number. Before .NET Core, #0 is printed twice. */
function addMember(aggregates: Draft[], number: number, chain: Draft[], raised: Draft): void {
  while (aggregates.length > 1 && (aggregates.at(-1)?.related.length ?? 0) > Math.max(number, 1))
    aggregates.pop();
  const aggregate = aggregates.at(-1) ?? raised;
  const [member] = chain;
  const known = number === 0 ? aggregate.related[0]?.draft : undefined;
  if (!member || (known && haveSameHeading(known, member))) return;
  attach(aggregate, 'member', member);
  for (const draft of chain) if (isAggregate(draft)) aggregates.push(draft);
}

/** The other rule marks an `await`. It is never indented, and where it is translated the awaiter's frames follow it. */
function endsInnerException(lines: Lines, rule: number): boolean {
  const text = lines.text(rule);
  if (/End of /.test(text)) return text.includes('inner exception');
  const below = lines.next(rule);
  if (lines.indent(below) > 0) return lines.indent(rule) >= lines.indent(below);
  return !lines.text(below).includes('ExceptionDispatchInfo.Throw');
}
