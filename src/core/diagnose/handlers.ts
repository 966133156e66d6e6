import { code } from '../sentence';
import { simpleTypeName } from '../syntax/languages/rules';
import { type Node, type NodeOf, placeOf } from '../syntax/model';
import { ancestorsOf, firstLineOf, isKind, nameOf, ownerLabel, within } from '../syntax/queries';
import type { PathFrame } from './call-path';
import type { Finding } from './diagnosis';

const MOST_HANDLERS = 8;

/** Calls that run their callback after they have returned. */
const DEFERS =
  /^(?:setTimeout|setInterval|setImmediate|nextTick|queueMicrotask|requestAnimationFrame|on|once|addEventListener|Thread|submit|call_later|call_soon)$/;

/** The usual subtypes of the broad types that handlers name. Any other type is known only by its own name. */
const SUBTYPES: Partial<Record<string, RegExp>> = {
  Throwable: /./,
  BaseException: /./,
  StandardError: /^(?!SystemStackError|NoMemoryError|LoadError|SyntaxError|NotImplementedError)/,
  RuntimeException:
    /^(?:NullPointer|Illegal(?:Argument|State)|\w*OutOfBounds|ClassCast|Arithmetic|NumberFormat|NoSuchElement|ConcurrentModification|UnsupportedOperation)/,
  IllegalArgumentException: /^NumberFormat/,
  ArgumentException: /^Argument/,
  IOException: /^(?:FileNotFound|NoSuchFile|Socket|Connect|UnknownHost|EOF|SSL)/,
  LookupError: /^(?:Key|Index)Error/,
  ArithmeticError: /^(?:ZeroDivision|DivisionByZero|Overflow)Error/,
  ValueError: /^(?:Unicode|JSONDecode)/,
  ImportError: /^ModuleNotFoundError/,
  OSError: /^(?:FileNotFound|Permission|Connection|Timeout)\w*Error/,
  NameError: /^(?:NoMethod|UnboundLocal)Error/,
};

/** The try blocks on the path, innermost first, each with the reason that the failure got past it. */
export function findHandlers(path: readonly PathFrame[]): Finding[] {
  const findings = new Map<Node, Finding>();
  for (const [index, frame] of path.entries()) {
    let inner = frame.node;
    let deferredBy: string | undefined;
    for (const outer of inner ? ancestorsOf(inner) : []) {
      if (outer.kind === 'function') {
        // A callback that runs at once has its caller among the frames, where its try is found.
        deferredBy = outer.parent?.kind === 'call' ? DEFERS.exec(nameOf(outer.parent) ?? '')?.[0] : undefined;
        if (!deferredBy) break;
      } else if (
        outer.kind === 'try' &&
        outer.body === inner &&
        outer.catches.length > 0 &&
        !findings.has(outer)
      ) {
        const verdict = deferredBy
          ? {
              reason: `has left its try block by the time that the ${code(deferredBy)} callback runs`,
              at: outer,
            }
          : judge(outer, frame, path[index - 1]);
        findings.set(outer, {
          sentence: `${ownerLabel(outer)} ${verdict.reason}`,
          place: placeOf(verdict.at),
        });
        if (verdict.isLast) return [...findings.values()].slice(0, MOST_HANDLERS);
      }
      inner = outer;
    }
  }
  return [...findings.values()].slice(0, MOST_HANDLERS);
}

interface Verdict {
  reason: string;
  at: Node;
  /** The failure stopped here, so it never reached the blocks further out. */
  isLast?: boolean;
}

function judge(block: NodeOf<'try'>, { node, exception }: PathFrame, callee?: PathFrame): Verdict {
  if (node?.kind === 'call' && callee && isFloatingPromise(node, callee)) {
    return {
      reason: `does not await ${code(firstLineOf(node))}, so its catch never sees the rejection`,
      at: node,
    };
  }
  const type = simpleTypeName(exception.type ?? '');
  const clauses = block.catches.filter(isKind('catch'));
  const clause = clauses.find((each) => catches(each, type));
  if (!clause) {
    const types = clauses
      .flatMap((each) => each.types)
      .map(code)
      .join(', ');
    return {
      reason: `catches only ${types}${type && `, and this is ${code(type)}`}`,
      at: clauses[0] ?? block,
    };
  }
  const thrown = within(clause.body, 'throw').at(-1);
  if (!thrown) {
    const [first] = clause.body.children;
    const action = first ? `goes on with ${code(firstLineOf(first))}` : 'ignores it';
    return { reason: `catches it and ${action}`, at: clause, isLast: true };
  }
  const isRethrow = !thrown.value || nameOf(thrown.value) === clause.variable;
  const what = isRethrow ? 'it again' : code(nameOf(thrown.value) ?? firstLineOf(thrown));
  const isConditional = thrown.parent !== clause.body && thrown !== clause.body;
  return { reason: `catches it, but ${isConditional ? 'can throw' : 'throws'} ${what}`, at: thrown };
}

function isFloatingPromise(call: NodeOf<'call'>, { fn }: PathFrame): boolean {
  const isAwaited = ancestorsOf(call).some((each) => each.kind === 'unary' && each.operator === 'await');
  const isDropped = call.parent?.kind === 'block' || call.parent?.kind === 'return';
  const isAsync = fn !== undefined && fn.name === nameOf(call) && fn.modifiers.includes('async');
  return call.file.language === 'javascript' && isAsync && isDropped && !isAwaited;
}

function catches({ types, file }: NodeOf<'catch'>, thrown: string): boolean {
  const named =
    types.length === 0 && file.language === 'ruby' ? ['StandardError'] : types.map(simpleTypeName);
  // In Java and PHP, errors and exceptions are separate families.
  const hasTwoFamilies = file.language === 'java' || file.language === 'php';
  return (
    named.length === 0 ||
    named.some((type) => {
      if (type === 'Exception') return !hasTwoFamilies || !thrown.endsWith('Error');
      if (type === 'Error' && hasTwoFamilies) return thrown.endsWith('Error');
      return type === thrown || (Object.hasOwn(SUBTYPES, type) && SUBTYPES[type]?.test(thrown));
    })
  );
}
