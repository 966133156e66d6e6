import type { Assignment, Node, Shape } from '../model';
import { lowerAll, type ParseNode, type SyntaxTable } from '../parse-node';
import * as rule from './rules';

export const csharp: SyntaxTable = {
  language: 'csharp',
  rules: {
    ...rule.each('identifier implicit_parameter predefined_type', rule.name),
    generic_name: rule.inner,
    this: rule.self,
    base: () => ({ kind: 'name', name: 'super' }),
    ...rule.each('null_literal default_expression', rule.literal('null')),
    ...rule.each('integer_literal real_literal', rule.literal('number')),
    boolean_literal: rule.literal('boolean'),
    ...rule.each('string_literal interpolated_string_expression', rule.string),
    interpolation: (it) => it.nth(1),
    ...rule.each('expression_statement parenthesized_expression arrow_expression_clause', rule.inner),
    constant_pattern: rule.inner,

    member_access_expression: (it) => rule.memberOf(it, it.at('expression'), plainName(it.child('name'))),
    conditional_access_expression: (it) => {
      const name = plainName(it.named[1]?.child('name'))?.text ?? '';
      return { kind: 'member', object: it.at('condition'), name, optional: true };
    },
    element_access_expression: (it) => ({
      kind: 'index',
      object: it.at('expression'),
      index: it.child('subscript')?.nth(0),
    }),
    invocation_expression: (it) => ({ kind: 'call', callee: it.at('function'), args: argumentsOf(it) }),
    ...rule.each('object_creation_expression implicit_object_creation_expression', construction),
    constructor_initializer: (it) => ({
      kind: 'call',
      callee: it.all[1]?.lower() ?? it.opaque(),
      args: argumentsOf(it),
    }),
    attribute: (it) => ({ kind: 'call', callee: rule.typeName(it.child('name'), it), args: argumentsOf(it) }),
    ...rule.each('argument attribute_argument', argument),
    ...rule.each('initializer_expression collection_expression', rule.list('list')),
    ...rule.each('tuple_expression tuple_pattern', rule.list('tuple')),
    ...rule.each('array_creation_expression implicit_array_creation_expression', (it) => it.nth(-1)),
    binary_expression: rule.binary,
    is_pattern_expression: (it) => {
      const pattern = it.child('pattern');
      const negated = pattern?.type === 'negated_pattern';
      const right = negated ? pattern.nth(0) : it.at('pattern');
      const operator = negated ? '!=' : right.kind === 'literal' ? '==' : 'instanceof';
      return { kind: 'binary', operator, left: it.at('expression'), right };
    },
    prefix_unary_expression: (it) => (it.has('++') || it.has('--') ? rule.update(it) : rule.unary(it)),
    postfix_unary_expression: (it) => (it.has('!') ? it.nth(0) : rule.update(it)),
    await_expression: rule.awaits,
    cast_expression: (it) => ({ kind: 'cast', value: it.at('value'), type: it.textAt('type') ?? '' }),
    as_expression: (it) => ({ kind: 'binary', operator: 'as', left: it.at('left'), right: it.at('right') }),
    assignment_expression: rule.assignment,
    ...rule.each('local_declaration_statement field_declaration', (it) => it.nth(-1)),
    variable_declaration: (it) =>
      rule.group(
        it,
        it.ofType('variable_declarator').map((each) => variable(each, it.textAt('type'))),
      ),
    declaration_expression: (it) => rule.declaration(it, it.at('name'), { type: it.textAt('type') }),
    property_declaration: property,
    indexer_declaration: indexer,

    ...rule.each('method_declaration constructor_declaration local_function_statement', callable),
    ...rule.each('lambda_expression anonymous_method_expression', callable),
    ...rule.each('class_declaration struct_declaration record_declaration interface_declaration', classOf),
    ...rule.each('block using_statement', rule.block),
    ...rule.each('if_statement conditional_expression', rule.conditional),
    switch_statement: (it) => ({
      kind: 'switch',
      subject: it.at('value'),
      cases: lowerAll(it.child('body')?.named),
    }),
    switch_section: (it) =>
      rule.caseOf(
        it,
        it.named.filter(({ type }) => type.endsWith('_pattern')),
      ),
    switch_expression: (it) => ({ kind: 'switch', subject: it.nth(0), cases: lowerAll(it.named.slice(1)) }),
    switch_expression_arm: (it) => ({
      kind: 'case',
      tests: it.has('discard') ? [] : [it.nth(0)],
      body: it.nth(-1),
    }),
    ...rule.each('for_statement while_statement do_statement', rule.loop),
    foreach_statement: rule.forEach('left', 'right'),
    return_statement: rule.returns,
    yield_statement: rule.yields,
    ...rule.each('throw_statement throw_expression', rule.throws),
    ...rule.each('break_statement continue_statement', rule.jump),
    try_statement: rule.tryOf('catch_clause'),
    catch_clause: (it) => {
      const [caught] = it.ofType('catch_declaration');
      const types = caught?.children('type').map(({ text }) => text) ?? [];
      return { kind: 'catch', types, variable: caught?.textAt('name'), body: it.at('body') };
    },
    ...rule.each('namespace_declaration file_scoped_namespace_declaration', (it) => {
      it.file.namespace = it.textAt('name');
      return { kind: 'other', parts: lowerAll(it.child('body')?.named) };
    }),
    using_directive: (it) => {
      it.file.imports.push({ module: it.named.at(-1)?.text ?? '' });
      return it.opaque();
    },
  },
};

function plainName(it: ParseNode | undefined): ParseNode | undefined {
  return it?.type === 'generic_name' ? it.named[0] : it;
}

/** `out total` hands over the variable, as Go's `&total` does. */
function argument(it: ParseNode): Shape | Node {
  const value = it.nth(-1);
  if (it.has('out') && value.kind === 'name') return { kind: 'unary', operator: '&', operand: value };
  return it.child('name') ? { kind: 'pair', key: it.textAt('name'), value } : value;
}

function argumentsOf(it: ParseNode): Node[] {
  return it.ofType('argument_list', 'attribute_argument_list').flatMap((list) => list.lowerNamed());
}

function attributesOf(it: ParseNode): Node[] {
  return it.ofType('attribute_list').flatMap((list) => lowerAll(list.ofType('attribute')));
}

/** An initializer comes as a last argument: an `object` of properties, or a `list` of elements. */
function construction(it: ParseNode): Shape {
  const declared = it.closest('variable_declaration') ?? it.closest('property_declaration');
  const type = it.textAt('type') ?? declared?.textAt('type') ?? '';
  const callee = (it.child('type') ?? it).make({ kind: 'name', name: rule.simpleTypeName(type) });
  const initializers = it.ofType('initializer_expression').map((initializer) => {
    if (!initializer.has('assignment_expression') && !initializer.has('initializer_expression'))
      return initializer.lower();
    const entries = initializer.named.map((entry) => {
      if (entry.type === 'initializer_expression') return entry.make(rule.pairOf(entry.nth(0), entry.nth(1)));
      const key = entry.child('left');
      const value = entry.at('right');
      return entry.make(
        key?.type === 'identifier'
          ? { kind: 'pair', key: key.text, value }
          : rule.pairOf((key ?? entry).nth(0), value),
      );
    });
    return initializer.make({ kind: 'object', entries });
  });
  return { kind: 'call', callee, args: [...argumentsOf(it), ...initializers], isNew: true };
}

function variable(it: ParseNode, type = it.textAt('type')): Assignment {
  const value = it.has('=') ? it.nth(-1) : undefined;
  return rule.declaration(it, it.maybe('name') ?? it.nth(0), { value, type, decorators: attributesOf(it) });
}

/** A property with a body is a getter; any other is a field. */
function property(it: ParseNode): Shape | Node {
  const body = getterBodyOf(it);
  if (!body)
    return rule.declaration(it, it.at('name'), { value: it.maybe('value'), type: it.textAt('type') });
  return {
    kind: 'function',
    name: it.textAt('name'),
    parameters: [],
    body: rule.functionBody(body),
    decorators: attributesOf(it),
    modifiers: ['get'],
    returnType: it.textAt('type'),
  };
}

/** The runtime calls every indexer `Item`. */
function indexer(it: ParseNode): Shape {
  return {
    kind: 'function',
    name: 'Item',
    parameters: parametersOf(it),
    body: rule.functionBody(getterBodyOf(it)),
    decorators: attributesOf(it),
    modifiers: [],
    returnType: it.textAt('type'),
  };
}

function getterBodyOf(it: ParseNode): ParseNode | undefined {
  const getter = it.child('accessors')?.named.find((accessor) => accessor.has('get'));
  return getter?.child('body') ?? it.ofType('arrow_expression_clause')[0];
}

function parametersOf(it: ParseNode): Assignment[] {
  const [list] = it.ofType('parameter_list', 'bracketed_parameter_list', 'implicit_parameter');
  if (list?.type === 'implicit_parameter') return [rule.declaration(list, list.lower())];
  const rest = list
    ?.children('name')
    .map((name) => rule.declaration(name, name.lower(), { rest: 'positional' }));
  return [...(list?.ofType('parameter') ?? []).map((each) => variable(each)), ...(rest ?? [])];
}

function callable(it: ParseNode): Shape {
  const body = rule.functionBody(it.child('body') ?? it.ofType('block')[0]);
  const [chained] = it.ofType('constructor_initializer');
  return {
    kind: 'function',
    name: it.textAt('name'),
    parameters: parametersOf(it),
    body: chained && body ? chained.make({ kind: 'block', statements: [chained.lower(), body] }, it) : body,
    decorators: attributesOf(it),
    modifiers: it.ofType('modifier').map(({ text }) => text),
    returnType: it.textAt('returns') ?? it.textAt('type'),
    isConstructor: it.type === 'constructor_declaration',
    isLambda: it.type.endsWith('_expression'),
  };
}

function classOf(it: ParseNode): Shape {
  return {
    kind: 'class',
    name: it.textAt('name'),
    bases: it.ofType('base_list').flatMap(({ named }) => named.map(({ text }) => rule.simpleTypeName(text))),
    parameters: parametersOf(it),
    members: rule.membersOf(it.child('body')),
    decorators: attributesOf(it),
  };
}
