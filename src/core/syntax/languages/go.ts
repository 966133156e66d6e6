import type { Assignment, Node, Shape } from '../model';
import { lowerAll, type ParseNode, type SyntaxTable } from '../parse-node';
import * as rule from './rules';

export const go: SyntaxTable = {
  language: 'go',
  rules: {
    identifier: (it) =>
      receiverOf(it.closest('method_declaration'))?.textAt('name') === it.text
        ? rule.self(it)
        : rule.name(it),
    field_identifier: rule.name,
    nil: rule.literal('null'),
    ...rule.each('int_literal float_literal', rule.literal('number')),
    ...rule.each('true false', rule.literal('boolean')),
    ...rule.each('interpreted_string_literal raw_string_literal', rule.string),
    ...rule.each('expression_statement parenthesized_expression literal_element', rule.inner),
    expression_list: (it) => (it.named.length === 1 ? it.nth(0) : rule.list('tuple')(it)),

    selector_expression: (it) => rule.memberOf(it, it.at('operand'), it.child('field')),
    index_expression: (it) => ({ kind: 'index', object: it.at('operand'), index: it.at('index') }),
    slice_expression: (it) => ({
      kind: 'binary',
      operator: 'slice',
      left: it.at('operand'),
      right: it.nth(1),
    }),
    call_expression: (it) => {
      const given = it.child('arguments')?.named;
      if (it.textAt('function') === 'new')
        return { kind: 'object', entries: [], type: rule.simpleTypeName(given?.[0]?.text ?? '') };
      const args = lowerAll(given);
      if (it.textAt('function') === 'panic') return { kind: 'throw', value: args[0] };
      return { kind: 'call', callee: it.at('function'), args };
    },
    variadic_argument: rule.spread,
    composite_literal: (it) => composite(it.child('body') ?? it, it.child('type')),
    literal_value: (it) => composite(it, elementType(it)),
    binary_expression: rule.binary,
    unary_expression: rule.unary,
    send_statement: (it) => ({
      kind: 'binary',
      operator: '<-',
      left: it.at('channel'),
      right: it.at('value'),
    }),
    type_assertion_expression: (it) => ({
      kind: 'cast',
      value: it.at('operand'),
      type: it.textAt('type') ?? '',
    }),
    ...rule.each('inc_statement dec_statement', rule.update),
    assignment_statement: rule.assignment,
    short_var_declaration: (it) => rule.declaration(it, it.at('left'), { value: it.at('right') }),
    ...rule.each('var_declaration var_spec_list const_declaration type_declaration', (it) =>
      rule.group(it, it.lowerNamed()),
    ),
    ...rule.each('var_spec const_spec field_declaration', (it) => rule.group(it, variables(it))),

    ...rule.each('function_declaration method_declaration func_literal', callable),
    type_spec: (it) => {
      const fields = it.child('type')?.ofType('field_declaration_list')[0];
      const embedded = fields?.named.filter((field) => !field.child('name')) ?? [];
      return {
        kind: 'class',
        name: it.textAt('name'),
        bases: embedded.map((field) => rule.simpleTypeName(field.textAt('type') ?? '')),
        parameters: [],
        members: rule.membersOf(fields),
        decorators: [],
      };
    },
    block: (it) => ({ kind: 'block', statements: lowerAll(it.named[0]?.named) }),
    statement_list: rule.block,
    if_statement: (it) => withInitializer(it, it.make(rule.conditional(it))),
    ...rule.each('expression_switch_statement type_switch_statement select_statement', (it) => {
      const cases = lowerAll(it.named.filter(({ type }) => type.endsWith('_case')));
      return withInitializer(it, it.make({ kind: 'switch', subject: it.maybe('value'), cases }));
    }),
    ...rule.each('expression_case type_case communication_case default_case', (it) =>
      rule.caseOf(
        it,
        it.named.filter(({ field }) => field),
      ),
    ),
    for_statement: forStatement,
    return_statement: (it) => (it.named.length > 0 ? rule.returns(it) : bareReturn(it)),
    ...rule.each('break_statement continue_statement', rule.jump),
    package_clause: (it) => {
      it.file.namespace = it.named[0]?.text;
      return it.opaque();
    },
    import_spec: (it) => {
      const module = it.textAt('path')?.slice(1, -1) ?? '';
      it.file.imports.push({ module, local: it.textAt('name') ?? module.split('/').at(-1) });
      return it.opaque();
    },
  },
};

function receiverOf(method: ParseNode | undefined): ParseNode | undefined {
  return method?.child('receiver')?.named[0];
}

/** `if v := f(); v != nil {…}` is a block of two statements. */
function withInitializer(it: ParseNode, statement: Node): Shape | Node {
  const initializer = it.maybe('initializer');
  return initializer ? { kind: 'block', statements: [initializer, statement] } : statement;
}

/** The type that `{…}` has when it stands inside `[]T{…}` or `map[K]T{…}`. */
function elementType(it: ParseNode): ParseNode | undefined {
  const outer = it.closest('composite_literal')?.child('type');
  return outer?.child('element') ?? outer?.child('value');
}

function composite(body: ParseNode, type: ParseNode | undefined): Shape {
  if (type?.child('element')) return { kind: 'list', type: 'list', items: body.lowerNamed() };
  const isMap = type?.type === 'map_type';
  const entries = body.named.map((entry) => {
    if (entry.type !== 'keyed_element') return entry.lower();
    const value = entry.at('value');
    return entry.make(
      isMap ? rule.pairOf(entry.at('key'), value) : { kind: 'pair', key: entry.textAt('key'), value },
    );
  });
  return { kind: 'object', entries, type: isMap ? undefined : rule.simpleTypeName(type?.text ?? '') };
}

function variables(it: ParseNode): Assignment[] {
  const values = it.child('value')?.named ?? [];
  return it.children('name').map((name, index) => {
    const value = values[index]?.lower() ?? (values.length > 0 ? it.opaque() : undefined);
    return rule.declaration(it, name.lower(), { value, type: it.textAt('type') });
  });
}

function callable(it: ParseNode): Shape {
  const parameters = (it.child('parameters')?.named ?? []).flatMap((each) => {
    const named = variables(each);
    if (each.has('...')) for (const parameter of named) parameter.rest = 'positional';
    return named.length > 0 ? named : [rule.declaration(each, each.opaque())];
  });
  const receiverType = receiverOf(it)?.textAt('type');
  return {
    kind: 'function',
    name: it.textAt('name'),
    className: receiverType && rule.simpleTypeName(receiverType),
    parameters,
    body: withResults(it, it.maybe('body')),
    decorators: [],
    modifiers: [],
    returnType: it.textAt('result'),
    isLambda: it.type === 'func_literal',
  };
}

function namedResults(fn: ParseNode | undefined): ParseNode[] {
  return fn?.child('result')?.ofType('parameter_declaration') ?? [];
}

/** Named results are variables that the body starts with. */
function withResults(fn: ParseNode, body: Node | undefined): Node | undefined {
  if (body?.kind === 'block') body.statements.unshift(...namedResults(fn).flatMap(variables));
  return body;
}

/** A `return` with no values gives the named results. */
function bareReturn(it: ParseNode): Shape {
  let fn = it.parent;
  while (fn && !/^(?:func_literal|(?:function|method)_declaration)$/.test(fn.type)) fn = fn.parent;
  const items = namedResults(fn)
    .flatMap((each) => each.children('name'))
    .map(({ text }) => it.make({ kind: 'name', name: text }));
  return {
    kind: 'return',
    value: items.length > 1 ? it.make({ kind: 'list', type: 'tuple', items }) : items[0],
  };
}

function forStatement(it: ParseNode): Shape {
  const body = it.maybe('body');
  const clause = it.named.find(({ field }) => field !== 'body');
  if (clause?.type === 'range_clause') {
    const [key, element] = clause.child('left')?.named ?? [];
    const source = clause.at('right');
    const head = key
      ? [rule.loopVariable(clause, key.lower(), element ? key.opaque() : source, 'in')]
      : [source];
    if (element) head.push(rule.loopVariable(element, element.lower(), source));
    return { kind: 'loop', head, body };
  }
  if (clause?.type !== 'for_clause') return { kind: 'loop', head: [], condition: clause?.lower(), body };
  const head = lowerAll(clause.named.filter(({ field }) => field !== 'condition'));
  return { kind: 'loop', head, condition: clause.maybe('condition'), body };
}
