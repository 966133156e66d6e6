import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { callOf, nameOf, nodesOn, ownerLabel } from '../../syntax/queries';
import { cutTooLong, overrun } from '../judge/indexes';
import { faultAt, type Want } from '../judge/verdict';
import { dialectOf } from '../languages/dialects';
import { callsIn, isPointedAt, shortFunctionName, type StackEntry } from '../stack';
import type { Scope } from '../walk/value';
import type { Walker } from '../walk/walker';
import { argumentStarts, isConstant, startsOfLibraryCall } from './arguments';
import { doing, type Start } from './start';
import type { Symptom } from './symptom';
import { type Use, usesIn } from './uses';
import { startsOfWrongCall } from './wrong-call';

/** The expressions on the crash line that the runtime's error can be about. */
export function startsOfSymptom(walker: Walker, symptom: Symptom, message: string): Start[] {
  // JavaScript has an error that does not say which of the two it was.
  if (symptom.actual === 'undefined' && symptom.other === 'null')
    return ['undefined', 'null'].flatMap((actual) =>
      startsOfSymptom(walker, { ...symptom, actual, other: undefined }, message),
    );
  const [entry, caller] = walker.stack;
  const [scope, callerScope] = walker.frames;
  if (!entry || !scope) return [];
  const want = wantOf(symptom, symptom.actual, message);
  const nodes = nodesAt(entry);

  // PHP and Ruby report a wrong call at the head of the function that is called.
  const isAtHead =
    entry.fn?.line === entry.place.line &&
    !entry.foreignCallee &&
    ['php', 'ruby'].includes(entry.file.language);
  if (isAtHead && caller && callerScope && ['call', 'argument'].includes(symptom.site)) {
    const name = entry.fn?.isConstructor ? entry.fn.className : entry.fn?.name;
    const calls = callsIn(caller, [name]);
    if (symptom.site === 'call') return calls.flatMap((call) => startsOfWrongCall(call, callerScope, want));
    return calls.flatMap((call) => argumentStarts(call, callerScope, want, symptom.position));
  }
  if (symptom.site === 'call') {
    const calls = callsIn(entry, [/(\w+)\(\)/.exec(message)?.[1]]);
    return calls.flatMap((call) => startsOfWrongCall(call, scope, want));
  }
  if (symptom.site === 'name') {
    const name = nodes.find((node) => node.kind === 'name' && node.name === symptom.expression);
    const sentence = name && `${doing('uses', name)}, which has no value there`;
    return name && sentence
      ? [
          {
            node: name,
            scope,
            want,
            site: name,
            sentence,
            verdict: faultAt(name, scope, 'never-set', sentence),
          },
        ]
      : [];
  }

  // C# reads the `Value` of a nullable through a getter, which has a frame.
  const isInLibrary =
    entry.foreignCallee !== undefined &&
    shortFunctionName(entry.foreignCallee) !== 'get_Value' &&
    symptom.site === 'receiver' &&
    symptom.problem !== 'rejected';
  const starts = isInLibrary
    ? []
    : startsOfUses(likelyUses(nodes, symptom, entry), symptom, entry, scope, message);
  if (starts.length > 0) return starts;

  // Java names a boxed number that is null, though no member of it is written.
  const isUnboxed = (node: Node) =>
    /[a-z]Value$/.test(symptom.member ?? '') &&
    nameOf(node) !== undefined &&
    !callOf(node) &&
    node.parent?.kind !== 'member';
  const mentioned = nodes.filter((node) => isNamedBy(symptom.expression, node)).slice(0, 1);
  const boxed = isInLibrary ? [] : mentioned.length > 0 ? mentioned : nodes.filter(isUnboxed);
  if (boxed.length > 0)
    return boxed.map((node) => ({ node, scope, want, site: node, sentence: doing('uses', node) }));
  const isOtherOdder =
    symptom.other === 'null' || (symptom.other !== undefined && symptom.actual === 'number');
  const asArgument = ['null', 'undefined', 'wrong-type', 'empty', 'zero'].includes(want.problem)
    ? wantOf(symptom, isOtherOdder ? symptom.other : symptom.actual, message)
    : { problem: 'rejected' as const, message };
  return startsOfLibraryCall(entry, scope, asArgument, symptom);
}

/** Of the uses on a line, those that the column or the message singles out. */
function startsOfUses(
  uses: Use[],
  symptom: Symptom,
  entry: StackEntry,
  scope: Scope,
  message: string,
): Start[] {
  const pointedAt = uses.filter(([, site]) => isPointedAt(site, entry));
  const named = uses.filter(([value]) => isNamedBy(symptom.expression, value));
  const both = pointedAt.filter((use) => named.includes(use));
  const likeliest = [both, pointedAt, named].find((some) => some.length > 0) ?? uses;
  // A source map can move a column to the part of a chain before the one that failed.
  const isNext = (use: Use) => !likeliest.includes(use) && likeliest.some(([, site]) => use[0] === site);
  const next = /\.[cm]?tsx?$/.test(entry.file.path) ? uses.filter(isNext) : [];
  const startsOf = (use: Use) => startsOfUse(use, symptom, scope, message);
  return [
    ...likeliest.flatMap(startsOf),
    ...next.flatMap(startsOf).map((start) => ({ ...start, isUnlikely: true })),
  ];
}

function likelyUses(nodes: Node[], symptom: Symptom, entry: StackEntry): Use[] {
  const uses = nodes.flatMap((node) => usesIn(node, symptom));
  // `sum(prices)` can fail on its operands with no operator in sight.
  const isInCall =
    symptom.site === 'operand' &&
    nodes.some((node) => node.kind === 'call' && entry.frame.underline && isPointedAt(node, entry));
  if (isInCall) return [];
  // In `totals[item.name]`, the `name` that was read is rather the one written than the value of the key.
  const spelt = uses.filter(([, site]) => site.kind === 'member' && site.name === symptom.member);
  return spelt.length > 0 ? spelt : uses;
}

function wantOf({ problem, member, key, cause }: Symptom, type: string | undefined, message: string): Want {
  return type === 'null' || type === 'undefined'
    ? { problem: type, member, message }
    : { problem, type, member, key, message, cause };
}

function nodesAt({ file, place: { line }, fn }: StackEntry): Node[] {
  return nodesOn(file, line, fn).filter((node) => node.endLine - node.line < LONGEST_STATEMENT);
}

const LONGEST_STATEMENT = 40;

function isNamedBy(expression: string | undefined, node: Node): boolean {
  return (
    expression !== undefined &&
    nameOf(node) !== undefined &&
    nameOf(node) ===
      expression
        .replace(/\(\.\.\.\)$/, '')
        .split('.')
        .at(-1)
  );
}

function startsOfUse([node, site, verb]: Use, symptom: Symptom, scope: Scope, message: string): Start[] {
  const call = callOf(site) ?? (site.kind === 'call' ? site : undefined);
  const isWritten = site.parent?.kind === 'assign' && site.parent.target === site;
  const sentence =
    verb === 'divides by'
      ? doing(verb, node)
      : doing(verb ?? (call ? 'calls' : isWritten ? 'sets' : 'reads'), call ?? site);
  const start: Start = {
    node,
    scope,
    site,
    sentence,
    want: { ...wantOf(symptom, symptom.actual, message), read: site },
  };

  if (symptom.site === 'operand') return operandStarts(start, symptom, message);
  if (symptom.site === 'callee' && node.kind === 'member' && dialectOf(node).keysAreMembers) {
    // `cart.total is not a function`: the cart lacks it, or holds something else under that name.
    const want: Want = { problem: 'missing-attribute', member: node.name, read: node, message };
    return [
      { ...start, node: node.object, want },
      { ...start, want: { problem: 'wrong-type', expected: 'function', message }, isUnlikely: true },
    ];
  }
  if (symptom.site === 'callee') return [{ ...start, want: { ...start.want, expected: 'function' } }];
  if (symptom.site === 'iterated') return [{ ...start, want: { ...start.want, expected: 'collection' } }];
  if (symptom.site === 'indexed' && ['bad-index', 'empty'].includes(symptom.problem))
    return indexStarts(start);
  // A Go method can be called on nil, so it is the reads of fields that fail first.
  return [{ ...start, isUnlikely: call !== undefined && node.file.language === 'go' }];
}

function operandStarts(start: Start, symptom: Symptom, message: string): Start[] {
  const { node, site, scope } = start;
  const { actual, other } = symptom;
  const isConcatenation = message.includes('concatenate');
  const isFirst = site.children[0] === node;
  const type = other === undefined || isFirst !== isConcatenation ? actual : other;
  if (node.kind === 'literal') {
    const sentence = `${ownerLabel(site)} joins text and another type in ${code(textOf(site))}`;
    const isFault = node.type === 'string' && (actual === 'number' || other === 'number');
    return isFault ? [{ ...start, verdict: faultAt(site, scope, 'computed', sentence) }] : [];
  }
  if (type !== 'null' && (actual === 'null' || other === 'null')) return [];
  if (type === 'number' && isConstant(node) && !message.includes("'float'")) return [];
  // Where a number meets something else, the number is usually what was meant. A `Decimal` is meant more still.
  const meant = [actual, other].includes('Decimal') && message.includes("'float'") ? 'Decimal' : 'number';
  return [{ ...start, want: wantOf(symptom, type, message), isUnlikely: type === meant }];
}

/** A bad index: the loop runs too far, the collection is too short, or the index was made elsewhere. */
function indexStarts(start: Start): Start[] {
  const { site, scope, want, node } = start;
  const cut = cutTooLong(site, scope);
  if (cut) return [{ ...start, verdict: cut }];
  const index =
    site.kind === 'index'
      ? site.index
      : site.kind === 'call'
        ? site.args.find((each) => each !== node)
        : undefined;
  const verdict = index && overrun(site, index, node, scope);
  if (index && verdict) return [{ ...start, node: index, verdict }];
  const isFixed =
    !index || /^-?\d+$|(?:len\(.*\)|length|size\(\)|Count|Length) ?- ?1$/.test(textOf(index).slice(0, 80));
  if (isFixed || want.problem === 'empty') return [start];
  return [
    { ...start, node: index, want: { ...want, problem: 'bad-index', isIndex: true } },
    { ...start, isUnlikely: true },
  ];
}
