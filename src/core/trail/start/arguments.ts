import { code } from '../../sentence';
import { type Call, type Node, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import type { Want } from '../judge/verdict';
import { callsIn, shortFunctionName, type StackEntry } from '../stack';
import type { Scope } from '../walk/value';
import { doing, type Start } from './start';
import type { Symptom } from './symptom';

const MOST_WORDS = 40;

/** The arguments of the call by which the user's code entered a library. */
export function startsOfLibraryCall(entry: StackEntry, scope: Scope, want: Want, symptom?: Symptom): Start[] {
  const callee = entry.foreignCallee;
  const calls = callsIn(entry, [symptom?.callee, shortFunctionName(callee)]);
  return calls.flatMap((call) =>
    argumentStarts(call, scope, { ...want, mayBeNested: true }, symptom?.position),
  );
}

export function argumentStarts(call: Call, scope: Scope, want: Want, position?: string): Start[] {
  // Ruby's `&:price` is called on each element, so it is the receiver that is passed.
  const all = call.args
    .filter(({ file, start }) => !file.text.startsWith('&:', start - 1))
    .map((each) => (each.kind === 'pair' ? each.value : each))
    .filter(
      ({ kind }) =>
        kind !== 'function' ||
        (call.file.language !== 'javascript' && ['null', 'wrong-type'].includes(want.problem)),
    );
  // A message that shows a format or a pattern shows it on every run.
  const varying = all.filter((each) => !isConstant(each));
  const suspected = want.problem === 'rejected' && varying.length > 0 ? varying : all;
  const args = position === undefined ? suspected : all.slice(Number(position) - 1, Number(position));
  // `Index: 3, Size: 2` is about the argument called `index`.
  const words = want.message
    .toLowerCase()
    .split(/\W+/, MOST_WORDS)
    .filter((word) => word.length > 2);
  const isNamed = (name = '') => words.includes(name.toLowerCase());
  const options = args
    .flatMap((node) => (node.kind === 'object' ? node.entries : []))
    .flatMap((entry) => (entry.kind === 'pair' && isNamed(entry.key) ? entry.value : []));
  const named = [...args.filter((node) => node.kind === 'name' && isNamed(node.name)), ...options];
  const starts = [...args, ...options].map((node): Start => {
    const sentence = `${doing('passes', node)} to ${code(textOf(call.callee))}`;
    const isUnlikely = node.kind === 'literal' || (named.length > 0 && !named.includes(node));
    return { node, scope, want, site: call, sentence, isUnlikely };
  });
  const receiver = call.callee.kind === 'member' && starts.length === 0 ? call.callee.object : undefined;
  return receiver ? [{ node: receiver, scope, want, site: call, sentence: doing('calls', call) }] : starts;
}

export function isConstant(node: Node): boolean {
  return node.kind === 'literal' || /^[A-Z_]+$/.test(nameOf(node) ?? '');
}
