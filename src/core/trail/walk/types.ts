import { simpleTypeName } from '../../syntax/languages/rules';
import type { Node } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { behaves, dialectOf, resultTypeOf } from '../languages/dialects';
import type { Value } from './value';

const FAMILIES: Record<string, string> = {
  null: 'null nonetype none nil nilclass',
  undefined: 'undefined',
  string: 'string str symbol',
  number: 'number int integer float long double int32 int64 float64',
  boolean: 'boolean bool true false trueclass falseclass',
  list: 'list array arraylist',
  dict: 'dict object hash hashmap stdclass',
  function: 'function method builtin_function_or_method proc closure',
  promise: 'promise coroutine task',
  generator: 'generator map filter',
};

/** One name for what languages call differently: `string` for `str` and `java.lang.String`. A class keeps its name. */
export function typeFamily(type: string): string {
  const name = simpleTypeName(type.split('$').at(-1) ?? type);
  const family = Object.keys(FAMILIES).find((each) =>
    FAMILIES[each]?.split(' ').includes(name.toLowerCase()),
  );
  return family === undefined || name === 'Map' ? name : family;
}

/** The family of a parameter's or variable's declared type, where that is a single word. */
export function declaredFamily(slot: Node | undefined): string | undefined {
  return slot?.kind === 'assign' && slot.type && /^\w+$/.test(slot.type) ? typeFamily(slot.type) : undefined;
}

/** The type of a value, where its origin shows it. */
export function typeOf({ origin, node }: Value): string | undefined {
  switch (origin.kind) {
    case 'instance':
      return origin.class.name;
    case 'function':
    case 'promise':
    case 'module':
      return origin.kind;
    case 'entry':
      return 'tuple';
    case 'position':
      return 'number';
    case 'key':
      return 'string';
    case 'library':
      if (origin.type || node.kind !== 'call' || !origin.name.endsWith(')')) return origin.type;
      return behaves(node, 'void')
        ? 'null'
        : (resultTypeOf(node) ??
            (/^[A-Z]/.test(nameOf(node) ?? '') && (node.isNew || node.file.language === 'python')
              ? typeFamily(nameOf(node) ?? '')
              : undefined));
    case 'expression':
      return typeOfExpression(node);
    default:
      return undefined;
  }
}

function typeOfExpression(node: Node): string | undefined {
  switch (node.kind) {
    case 'literal':
    case 'list':
    case 'comprehension':
      return node.type;
    case 'template':
      return 'string';
    case 'object':
      return node.type ?? 'dict';
    case 'yield':
      return 'generator';
    case 'class':
      return 'type';
    case 'member':
      return behaves(node, 'size') ? 'number' : undefined;
    case 'unary':
      return node.operator === '!' ? 'boolean' : 'number';
    case 'binary':
      if (/^(?:[=!<>]=|[<>]|in|instanceof)$/.test(node.operator)) return 'boolean';
      if (['+', '%', 'slice'].includes(node.operator)) return typeOfExpression(node.left);
      return /^[-/]/.test(node.operator) && !mayBeOverloaded(node) ? 'number' : undefined;
    default:
      return undefined;
  }
}

/** Python subtracts dates and sets, and divides paths. */
function mayBeOverloaded({ file, children }: Node): boolean {
  return file.language === 'python' && !children.some((each) => typeOfExpression(each) === 'number');
}

/** `a string`, `an Agent`, in the words of the language at `node`. */
export function describeType(type: string, node: Node): string {
  if (type === 'bytes') return type;
  const noun = type === 'dict' ? dialectOf(node).dictionary : type;
  return `${/^[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;
}

/** This runs on JavaScript, so the members of its built-in types can simply be asked for. Undefined for other values. */
export function hasBuiltIn(value: Value, key: string): boolean | undefined {
  const prototype = value.node.file.language === 'javascript' ? PROTOTYPES.get(typeOf(value)) : undefined;
  return prototype && key in prototype;
}

/** Whether any one of JavaScript's built-in types has all these members. */
export function isOnOneBuiltIn(...keys: string[]): boolean {
  return [...PROTOTYPES.values()].some((prototype) => keys.every((key) => key in prototype));
}

const PROTOTYPES = new Map<string | undefined, object>([
  ['string', String.prototype],
  ['number', Number.prototype],
  ['boolean', Boolean.prototype],
  ['list', Array.prototype],
  ['tuple', Array.prototype],
  ['Date', Date.prototype],
  ['set', Set.prototype],
  ['Map', Map.prototype],
]);
