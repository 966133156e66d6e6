import type { Assignment, Node, Shape } from '../model';
import { lowerAll, type ParseNode, type SyntaxTable } from '../parse-node';
import * as rule from './rules';

export const ruby: SyntaxTable = {
  language: 'ruby',
  rules: {
    ...rule.each('identifier constant global_variable', rule.name),
    self: rule.self,
    super: (it) =>
      it.parent?.type === 'call'
        ? rule.name(it)
        : { kind: 'call', callee: it.make({ kind: 'name', name: 'super' }), args: [] },
    ...rule.each('instance_variable class_variable', (it) => ({
      kind: 'member',
      object: it.make({ kind: 'self' }),
      name: it.text,
    })),
    nil: rule.literal('null'),
    ...rule.each('integer float', rule.literal('number')),
    ...rule.each('true false', rule.literal('boolean')),
    regex: rule.literal('regex'),
    ...rule.each('string bare_string', rule.string),
    ...rule.each('simple_symbol hash_key_symbol', (it) => ({
      kind: 'literal',
      type: 'string',
      value: it.text.replace(':', ''),
    })),
    ...rule.each('parenthesized_statements interpolation pattern in block_argument', rule.inner),

    scope_resolution: (it) => it.at('name'),
    element_reference: (it) => ({ kind: 'index', object: it.at('object'), index: it.nth(1) }),
    call,
    argument_list: (it) => (it.named.length === 1 ? it.nth(0) : rule.list('tuple')(it)),
    hash: (it) => ({ kind: 'object', entries: it.lowerNamed() }),
    pair: (it) =>
      rule.pairOf(it.at('key'), it.maybe('value') ?? it.make({ kind: 'name', name: it.textAt('key') ?? '' })),
    ...rule.each('array string_array', rule.list('list')),
    ...rule.each('left_assignment_list right_assignment_list destructured_parameter', rule.list('tuple')),
    ...rule.each('splat_argument hash_splat_argument rest_assignment', rule.spread),
    binary: rule.binary,
    unary: rule.unary,
    ...rule.each('assignment operator_assignment', (it) => {
      const struct = structOf(it);
      if (struct) return struct;
      // `order.total = 1` parses as a call on the left.
      const left = it.at('left');
      const target = left.kind === 'call' ? left.callee : left;
      return { kind: 'assign', operator: it.textAt('operator') ?? '=', target, value: it.at('right') };
    }),

    ...rule.each('method singleton_method block do_block lambda', callable),
    ...rule.each('class module', (it) => ({
      kind: 'class',
      name: rule.simpleTypeName(it.textAt('name') ?? ''),
      bases: it.children('superclass').map(({ text }) => rule.simpleTypeName(text.slice(1))),
      parameters: [],
      members: rule.membersOf(it.child('body')),
      decorators: [],
    })),
    singleton_class: (it) => ({ kind: 'other', parts: lowerAll(it.child('body')?.named) }),
    ...rule.each('then else do block_body ensure', rule.block),
    ...rule.each('body_statement begin', statements),
    ...rule.each('if elsif conditional', rule.conditional),
    unless: (it) => ({
      kind: 'if',
      condition: it.at('condition'),
      then: it.maybe('alternative'),
      otherwise: it.maybe('consequence'),
    }),
    if_modifier: (it) => ({ kind: 'if', condition: it.at('condition'), then: it.at('body') }),
    unless_modifier: (it) => ({ kind: 'if', condition: it.at('condition'), otherwise: it.at('body') }),
    case: (it) => ({
      kind: 'switch',
      subject: it.maybe('value'),
      cases: it.ofType('when', 'else').map((each) => {
        const body = each.type === 'else' ? each.lower() : each.at('body');
        return each.make({ kind: 'case', tests: lowerAll(each.children('pattern')), body });
      }),
    }),
    ...rule.each('while while_modifier', rule.loop),
    for: rule.forEach('pattern', 'value'),
    return: rule.returns,
    yield: (it) => ({
      kind: 'call',
      callee: (it.all[0] ?? it).make({ kind: 'name', name: 'yield' }),
      args: lowerAll(it.named[0]?.named),
    }),
    ...rule.each('break next', rule.jump),
    rescue: (it) => ({
      kind: 'catch',
      types: it.child('exceptions')?.named.map(({ text }) => text) ?? [],
      variable: it.child('variable')?.named[0]?.text,
      body: it.maybe('body') ?? it.make({ kind: 'block', statements: [] }),
    }),
  },
};

function call(it: ParseNode): Shape {
  const receiver = it.maybe('receiver');
  const method = it.textAt('method');
  const args = lowerAll([...(it.child('arguments')?.named ?? []), ...it.children('block')]);
  const [first, ...rest] = args;
  if (!receiver && (method === 'raise' || method === 'fail')) {
    const isClass = first?.kind === 'name' && /^[A-Z]/.test(first.name);
    return {
      kind: 'throw',
      value: isClass ? it.make({ kind: 'call', callee: first, args: rest, isNew: true }) : first,
    };
  }
  if (method?.startsWith('require') && first?.kind === 'literal') {
    it.file.imports.push({ module: method === 'require_relative' ? `./${first.value}` : first.value });
  }
  if (!receiver && method?.startsWith('attr_')) {
    const fields = (it.child('arguments')?.named ?? []).map((each) => {
      const name = `@${each.text.replace(':', '')}`;
      return rule.declaration(each, each.make({ kind: 'member', object: each.make({ kind: 'self' }), name }));
    });
    return { kind: 'other', parts: fields };
  }
  if (method === 'new')
    return { kind: 'call', callee: receiver ?? it.make({ kind: 'self' }), args, isNew: true };
  return {
    kind: 'call',
    callee: receiver ? rule.memberOf(it, receiver, it.child('method')) : it.at('method'),
    args,
  };
}

/** `Point = Struct.new(:x, :y) do … end` is a class with components. */
function structOf(it: ParseNode): Shape | undefined {
  const maker = it.child('right');
  if (!maker || !['Struct', 'Data'].includes(maker.textAt('receiver') ?? '')) return undefined;
  const parameters = (maker.child('arguments')?.ofType('simple_symbol') ?? []).map((each) =>
    rule.declaration(each, each.make({ kind: 'name', name: each.text.slice(1) })),
  );
  const members = rule.membersOf(maker.child('block')?.child('body'));
  return { kind: 'class', name: it.textAt('left'), bases: [], parameters, members, decorators: [] };
}

function statements(it: ParseNode): Shape {
  const clauses = it.ofType('rescue', 'else', 'ensure');
  const main = it.named.filter((child) => !clauses.includes(child));
  const block: Shape = { kind: 'block', statements: lowerAll(main) };
  if (clauses.length === 0) return block;
  const rest = lowerAll(it.ofType('else', 'ensure'));
  return { kind: 'try', body: it.make(block, main.at(-1)), catches: lowerAll(it.ofType('rescue')), rest };
}

function callable(it: ParseNode): Shape {
  const name = it.textAt('name');
  const body = it.type === 'lambda' ? it.child('body')?.child('body') : it.child('body');
  const isStatic = it.type === 'singleton_method' || it.parent?.parent?.type === 'singleton_class';
  return {
    kind: 'function',
    name,
    parameters: (it.child('parameters')?.named ?? []).map(parameter),
    body: body ? returning(body.lower()) : it.make({ kind: 'block', statements: [] }),
    decorators: [],
    modifiers: isStatic ? ['static'] : [],
    isConstructor: name === 'initialize',
    isLambda: name === undefined,
  };
}

function parameter(it: ParseNode): Assignment {
  const rest = it.has('**') ? 'keyword' : it.has('*') ? 'positional' : undefined;
  return rule.declaration(it, it.maybe('name') ?? it.lower(), { value: it.maybe('value'), rest });
}

/** Makes the last expression on each path a return. */
function returning(node: Node): Node {
  switch (node.kind) {
    case 'block':
      return {
        ...node,
        statements: [...node.statements.slice(0, -1), ...node.statements.slice(-1).map(returning)],
      };
    case 'if':
      return {
        ...node,
        then: node.then && returning(node.then),
        otherwise: node.otherwise && returning(node.otherwise),
      };
    case 'switch':
      return { ...node, cases: node.cases.map(returning) };
    case 'try':
      return { ...node, body: returning(node.body), catches: node.catches.map(returning) };
    case 'case':
    case 'catch':
      return { ...node, body: returning(node.body) };
    case 'return':
    case 'throw':
    case 'loop':
      return node;
    default: {
      const { file, start, end, line, column, endLine } = node;
      return {
        kind: 'return',
        value: node,
        implicit: true,
        file,
        start,
        end,
        line,
        column,
        endLine,
        children: [],
      };
    }
  }
}
