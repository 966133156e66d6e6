import { type Call, type FunctionNode, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { type BuiltIn, FUNCTIONS, METHODS } from './built-ins';
import { lookUp } from './operations';
import { Usage } from './usage';

interface Operands {
  /** The variable that is called, when the callee is one. */
  given?: Usage;
  receiver?: Usage;
  args: readonly Usage[];
}

/** Reads a function that the call is handed, and gives what that returns. */
type ReadCallback = (fn: FunctionNode, args: readonly Usage[]) => Promise<Usage>;

const MAPPING_METHODS = ['get', 'items', 'keys', 'values'];

/** What a call to code that cannot be read says about its operands, and what it gives. */
export async function callForeign(
  call: Call,
  { given, receiver, args: [first] }: Operands,
  readCallback: ReadCallback,
): Promise<Usage> {
  const name = nameOf(call) ?? '';
  const ofFunction = builtInFunction(call);
  if (ofFunction && first) return callBuiltIn(ofFunction, first, call, readCallback);
  if (receiver && call.file.language === 'python' && MAPPING_METHODS.includes(name)) {
    receiver.is('map');
    return name === 'get' ? lookUp(receiver, first, call) : new Usage();
  }
  const ofMethod = METHODS.get(name);
  const takesCallback = name !== 'find' || call.args[0]?.kind === 'function';
  if (receiver && ofMethod && takesCallback) {
    if (name === 'push' || name === 'append') receiver.element ??= first;
    if (name === 'join' && call.file.language === 'python') {
      first?.is('list');
      return new Usage().is('string');
    }
    return callBuiltIn(ofMethod, receiver, call, readCallback);
  }
  const result = (given ?? receiver?.field(name, call.callee) ?? new Usage()).call(call);
  for (const each of call.args) if (each.kind === 'function') await readCallback(each, []);
  return name === 'then' && receiver ? receiver : result;
}

export function builtInFunction({ callee }: Call): BuiltIn | undefined {
  return (
    FUNCTIONS.get(textOf(callee)) ??
    (callee.kind === 'member' ? FUNCTIONS.get(textOf(callee.object)) : undefined)
  );
}

async function callBuiltIn(
  { subject: kind, gives }: BuiltIn,
  subject: Usage,
  call: Call,
  readCallback: ReadCallback,
): Promise<Usage> {
  subject.is(kind);
  const name = nameOf(call) ?? '';
  const callback = call.args.find((each) => each.kind === 'function');
  // The comparator of `sort` takes two items, and the callback of `reduce` takes the sum first.
  const items = kind === 'list' ? [subject.item(), name.endsWith('ort') ? subject.item() : new Usage()] : [];
  const values = name.startsWith('reduce') ? [new Usage().is('number'), ...items] : items;
  const mapped = callback && (await readCallback(callback, values));
  if (gives === 'same') return subject;
  if (gives === 'element') return subject.item();
  if (gives === 'parsed') return (subject.parsed ??= new Usage(subject.name));
  const result = new Usage().is(gives === 'nothing' ? undefined : gives === 'mapped' ? 'list' : gives);
  result.element = mapped;
  return result;
}
