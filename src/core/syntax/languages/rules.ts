import type { Assignment, CollectionType, LiteralType, Node, NodeOf, Shape } from '../model';
import { lowerAll, type ParseNode, type Rule } from '../parse-node';

/** Rules for the constructs that most grammars spell alike. */

const OPERATORS = new Map([
  ['and', '&&'],
  ['or', '||'],
  ['not', '!'],
  ['===', '=='],
  ['!==', '!='],
  ['is', '=='],
  ['is not', '!='],
]);

export function operatorOf(token: ParseNode | undefined): string {
  const text = token?.text.replace(/\s+/g, ' ') ?? '';
  return OPERATORS.get(text) ?? text;
}

/** The same rule for each of the node types, which are separated by spaces. */
export function each(types: string, rule: Rule): Record<string, Rule> {
  return Object.fromEntries(types.split(' ').map((type) => [type, rule]));
}

export const name: Rule = (it) => ({ kind: 'name', name: it.text });
export const self: Rule = () => ({ kind: 'self' });
export const inner: Rule = (it) => it.nth(0);
export const opaque: Rule = (it) => it.opaque();
export const jump: Rule = () => ({ kind: 'jump' });
export const block: Rule = (it) => ({ kind: 'block', statements: it.lowerNamed() });
export const spread: Rule = (it) => ({ kind: 'spread', value: it.nth(0) });
export const returns: Rule = (it) => ({ kind: 'return', value: it.named[0]?.lower() });
export const yields: Rule = (it) => ({ kind: 'yield', value: it.named[0]?.lower() });
export const yieldsAll: Rule = (it) => ({
  kind: 'yield',
  value: it.make({ kind: 'spread', value: it.nth(0) }),
});
export const throws: Rule = (it) => ({ kind: 'throw', value: it.named[0]?.lower() });
export const awaits: Rule = (it) => ({ kind: 'unary', operator: 'await', operand: it.nth(0) });

export const binary: Rule = (it) => ({
  kind: 'binary',
  operator: operatorOf(it.child('operator')),
  left: it.at('left'),
  right: it.at('right'),
});

export const unary: Rule = (it) => ({ kind: 'unary', operator: operatorOf(it.all[0]), operand: it.nth(0) });

export const assignment: Rule = (it) => ({
  kind: 'assign',
  operator: it.textAt('operator') ?? '=',
  target: it.at('left'),
  value: it.at('right'),
});

/** `i++` and `--i`. */
export const update: Rule = (it) => ({
  kind: 'assign',
  operator: it.has('++') ? '+=' : '-=',
  target: it.nth(0),
  value: it.make({ kind: 'literal', type: 'number', value: '1' }),
});

export const conditional: Rule = (it) => ({
  kind: 'if',
  condition: it.at('condition'),
  then: it.maybe('consequence'),
  otherwise: it.maybe('alternative'),
});

/** An `if` whose `elif` and `else` clauses follow it as siblings. */
export function chainedIf(bodyField: string): Rule {
  return (it) => {
    const branch = (clause: ParseNode, otherwise: Node | undefined): Node => {
      const then = clause.at(clause.child(bodyField) ? bodyField : 'body');
      const condition = clause.maybe('condition');
      return condition ? clause.make({ kind: 'if', condition, then, otherwise }, it) : then;
    };
    const clauses = it.children('alternative');
    return branch(
      it,
      clauses.reduceRight<Node | undefined>((rest, clause) => branch(clause, rest), undefined),
    );
  };
}

/** `assert condition, message`: throws unless the condition holds. */
export const assertion: Rule = (it) => ({
  kind: 'if',
  condition: it.nth(0),
  otherwise: it.make({ kind: 'throw', value: it.named[1]?.lower() }),
});

/** A `while` loop, or a `for` loop with clauses. */
export const loop: Rule = (it) => ({
  kind: 'loop',
  head: lowerAll(it.named.filter(({ field }) => field !== 'condition' && field !== 'body')),
  condition: it.maybe('condition'),
  body: it.maybe('body'),
});

export function loopVariable(at: ParseNode, target: Node, value: Node, operator = 'of'): Assignment {
  const last = value.end > target.end ? value : target;
  return at.make({ kind: 'assign', operator, declares: true, target, value }, last);
}

export function forEach(targetField: string, sourceField: string): Rule {
  return (it) => {
    const operator = it.textAt('operator') ?? 'of';
    const variable = loopVariable(it, it.at(targetField), it.at(sourceField), operator);
    variable.type = it.textAt('type');
    return { kind: 'loop', head: [variable], body: it.maybe('body') };
  };
}

export function literal(type: LiteralType): Rule {
  return (it) => ({ kind: 'literal', type, value: it.text });
}

export function list(type: CollectionType): Rule {
  return (it) => ({ kind: 'list', type, items: it.lowerNamed() });
}

/** A string, which is a template when it has children other than its own text. */
export const string: Rule = (it) => {
  // string_fragment, escape_sequence, string_start, interpolation_quote
  const isText = ({ type }: ParseNode) => /(?:content|fragment|sequence|start|end|quote)$/.test(type);
  const pieces = it.named.filter(({ type }) => !/(?:start|end|quote)$/.test(type));
  const text = (value: string): Shape => ({ kind: 'literal', type: 'string', value });
  if (pieces.every(isText)) return text(pieces.map((piece) => piece.text).join(''));
  return {
    kind: 'template',
    parts: pieces.map((piece) => (isText(piece) ? piece.make(text(piece.text)) : piece.lower())),
  };
};

export function pairOf(key: Node, value: Node): Shape {
  return key.kind === 'literal'
    ? { kind: 'pair', key: key.value, value }
    : { kind: 'pair', computedKey: key, value };
}

export function declaration(
  it: ParseNode,
  target: Node,
  details: Partial<Pick<Assignment, 'value' | 'type' | 'rest' | 'isField' | 'decorators'>> = {},
): Assignment {
  return it.make({ kind: 'assign', operator: '=', declares: true, target, ...details });
}

/** Declarations that share a statement, such as `int a, b`. */
export function group(it: ParseNode, parts: Node[]): Node {
  return parts.length === 1 && parts[0] ? parts[0] : it.make({ kind: 'other', parts });
}

/** The members of a class body, with grouped declarations taken apart. */
export function membersOf(body: ParseNode | undefined): Node[] {
  return lowerAll(body?.named).flatMap((member) => (member.kind === 'other' ? member.parts : [member]));
}

/** The body of a function, where a bare expression is what it returns. */
export function functionBody(body: ParseNode | undefined): Node | undefined {
  const value = body?.lower();
  return value?.kind === 'block' ? value : body?.make({ kind: 'return', value, implicit: true });
}

export function memberOf(it: ParseNode, object: Node, member: ParseNode | undefined): NodeOf<'member'> {
  const optional = it.has('optional_chain') || it.has('?.') || it.has('&.') || it.has('?->');
  return it.make({ kind: 'member', object, name: member?.text ?? '', optional }, member);
}

/** A case whose statements are the named children that are not among its tests. */
export function caseOf(it: ParseNode, tests: ParseNode[]): Shape {
  const rest = it.named.filter((child) => !tests.includes(child));
  const body = (rest[0] ?? it).make({ kind: 'block', statements: lowerAll(rest) }, it);
  return { kind: 'case', tests: lowerAll(tests), body };
}

export function tryOf(catchType: string): Rule {
  return (it) => ({
    kind: 'try',
    body: it.at('body'),
    catches: lowerAll(it.ofType(catchType)),
    rest: lowerAll(it.named.filter(({ type, field }) => type !== catchType && field !== 'body')),
  });
}

/** `Cart`, from `shop.Cart<Item>`, `*shop.Cart`, `?Shop\Cart` or `Shop::Cart`. */
export function simpleTypeName(type: string): string {
  const words = (type.split(/[<[(|](?!\])/, 1)[0] ?? '').match(/[\p{L}\p{N}_$]+/gu);
  return words?.at(-1) ?? '';
}

export function typeName(it: ParseNode | undefined, parent: ParseNode): Node {
  return it?.make({ kind: 'name', name: simpleTypeName(it.text) }) ?? parent.opaque();
}
