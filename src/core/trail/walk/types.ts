import { simpleTypeName } from '../../syntax/languages/rules';
import type { Node } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { behaves, resultTypeOf } from '../languages/dialects';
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
    case 'library':
      if (node.kind !== 'call' || !origin.name.endsWith(')')) return undefined;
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
      return 'number';
    case 'unary':
      return node.operator === '!' ? 'boolean' : 'number';
    case 'binary':
      if (/^(?:[=!<>]=|[<>]|in|instanceof)$/.test(node.operator)) return 'boolean';
      return ['+', '%', 'slice'].includes(node.operator)
        ? typeOfExpression(node.left)
        : /^[-/]/.test(node.operator)
          ? 'number'
          : undefined;
    default:
      return undefined;
  }
}

/** `a string`, `an Agent`. */
export function describeType(type: string): string {
  if (type === 'bytes') return type;
  const noun = type === 'dict' ? 'plain object' : type;
  return `${/^[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;
}
