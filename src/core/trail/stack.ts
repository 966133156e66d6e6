import type { Codebase } from '../codebase';
import type { Exception } from '../parse/trace';
import type { ResolvedFrame } from '../resolve/resolved';
import type { Call, FunctionNode, Node, SourceFile } from '../syntax/model';
import { callsAt, covers, enclosing, functionAt, nameOf } from '../syntax/queries';
import type { Place } from '../workspace';

/** One of the user's frames, with its code. */
export interface StackEntry {
  frame: ResolvedFrame;
  place: Place;
  file: SourceFile;
  fn?: FunctionNode;
  /** The frame that this one called, when that is not the entry before it: library code, or code we cannot read. */
  foreignCallee?: ResolvedFrame;
  /** The trace was cut short at this frame. */
  isCutBelow?: boolean;
}

const MOST_ENTRIES = 16;
const V8_FRAME_LIMIT = 10;
const LONGEST_NAME = 500;

/** The readable frames of the exceptions, crash site first. */
export async function readStack(
  exceptions: Exception<ResolvedFrame>[],
  codebase: Codebase,
): Promise<StackEntry[]> {
  const stack: StackEntry[] = [];
  for (const { frames } of exceptions) {
    let foreignCallee = stack.at(-1)?.frame;
    for (const [index, frame] of frames.entries()) {
      if (stack.length >= MOST_ENTRIES) return stack;
      const place = frame.origin === 'app' ? frame.resolved : null;
      const file = place && (await codebase.syntax(place.path));
      const fn = place && file ? functionOf(frame, place, file) : undefined;
      if (
        !place ||
        !file ||
        isNativeCall(frame, fn, file, frames[index + 1]) ||
        isGenerated(frame, fn, file)
      ) {
        foreignCallee = frame;
      } else if (
        !/^<(?:\w+comp|genexpr)>$/.test(frames[index - 1]?.function ?? '') ||
        stack.at(-1)?.fn !== fn
      ) {
        // A Python comprehension has a frame of its own, and then stands for its function.
        const isCutBelow =
          stack.length + 1 === MOST_ENTRIES ||
          (index + 1 === frames.length && frames.length >= V8_FRAME_LIMIT);
        stack.push({ frame, place, file, fn, foreignCallee, isCutBelow });
        foreignCallee = undefined;
      }
    }
  }
  return stack;
}

/** `swipe`, from `com.acme.Door.swipe`, `acme::door::swipe::h1f2e3d4c5b6a7988` or `Door.swipe/2`. */
export function shortFunctionName(frame: ResolvedFrame | undefined): string | undefined {
  const printed = (frame?.originalFunction ?? frame?.function ?? '').slice(0, LONGEST_NAME);
  // Door.<Swipe>d__3.MoveNext   Door.lambda$swipe$0
  const generated = /<(\w+)>[a-z]__|lambda\$(\w+)\$/.exec(printed);
  // Without arguments, aliases, type parameters and closure marks.
  const bare = printed.replace(/(?<![.(])\(.*| \[as .*|<[^<>]*>|\{+closure[^}]*\}+|\[[^[\]]*\]/g, ' ');
  const words = bare.match(/[\p{L}_$][\p{L}\p{N}_$]*[?!]?/gu);
  return (
    generated?.[1] ?? generated?.[2] ?? words?.findLast((word) => !/^(?:h[\da-f]{16}|func\d+)$/.test(word))
  );
}

function functionOf(
  frame: ResolvedFrame,
  { line, column }: Place,
  file: SourceFile,
): FunctionNode | undefined {
  if (column !== undefined && file.language === 'javascript') {
    const fn = functionAt(file, line, column);
    // A call that is passed a function can start at the same column as that function.
    return fn ?? functionAt(file, line);
  }
  const around = file.functions.filter((fn) => fn.line <= line && line <= fn.endLine);
  // lambda$main$0   <lambda>   block in render   {closure}   main.func1   <Main>b__0
  if (/lambda[$>]|^block |\{closure|\.func\d|>[bm]__/.test(frame.function ?? '')) return around.at(-1);
  if (/^<(?:module|main|top)/.test(frame.function ?? '')) return undefined;
  const name = shortFunctionName(frame);
  return (
    around.findLast((fn) => fn.name === name) ??
    around.findLast((fn) => !fn.isLambda) ??
    functionAt(file, line)
  );
}

/** Ruby and PHP print a function written in C with its caller's file and line. */
function isNativeCall(
  frame: ResolvedFrame,
  fn: FunctionNode | undefined,
  file: SourceFile,
  caller?: ResolvedFrame,
) {
  if (caller?.line !== frame.line || caller?.file !== frame.file) return false;
  if (file.language === 'php') return /^\w+$/.test(frame.function ?? '') && frame.function !== fn?.name;
  if (file.language !== 'ruby') return false;
  return !frame.function?.startsWith('block ') && !frame.function?.endsWith(fn?.name ?? '>');
}

/** Java prints the methods that it writes itself, such as an enum's `valueOf`, with the line of their class. */
function isGenerated(frame: ResolvedFrame, fn: FunctionNode | undefined, file: SourceFile): boolean {
  return file.language === 'java' && !fn && !/<(?:cl)?init>/.test(frame.function ?? '');
}

/** The calls that a frame could be waiting in, likeliest first. */
export function callsIn(entry: StackEntry, calleeNames: (string | undefined)[] = []): Call[] {
  const { file, place, fn } = entry;
  const onLine = callsAt(file, place.line).filter((call) => enclosing(call, 'function') === fn);
  const around = file.calls.filter((call) => call.line < place.line && place.line <= call.endLine);
  const isNamed = (call: Call) => calleeNames.includes(nameOf(call) ?? '');
  const named = [...onLine, ...around.filter((call) => enclosing(call, 'function') === fn)].filter(isNamed);
  const pointedAt = onLine.filter((call) => isPointedAt(call, entry));
  const best = [named.filter((call) => pointedAt.includes(call)), pointedAt, named];
  return best.find((calls) => calls.length > 0) ?? onLine;
}

/** Whether the frame's underline or column singles out this call, member, index or operation. */
export function isPointedAt(node: Node, { frame, place, file }: StackEntry): boolean {
  if (frame.underline && frame.source) {
    const underlined = frame.source.slice(frame.underline.start, frame.underline.end);
    const firstLine = file.text.slice(node.start, node.end).split('\n', 1)[0]?.trimEnd();
    if (node.line === place.line && underlined === firstLine) return true;
  }
  if (place.column === undefined) return false;
  // V8 points at the name of a property or method, at the start of `new` and of a plain call, or at the bracket.
  const target = node.kind === 'call' && !node.isNew ? node.callee : node;
  if (target.kind === 'member' || target.kind === 'index') {
    const isInside =
      covers(node, place.line, place.column) && !covers(target.object, place.line, place.column);
    return (
      isInside &&
      (node === target ||
        covers(target, place.line, place.column - 1) ||
        covers(target, place.line, place.column))
    );
  }
  return node.line === place.line && node.column === place.column;
}
