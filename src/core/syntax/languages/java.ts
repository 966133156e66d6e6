import type { Assignment, Node, Shape } from '../model';
import { lowerAll, type ParseNode, type SyntaxTable } from '../parse-node';
import * as rule from './rules';

export const java: SyntaxTable = {
  language: 'java',
  rules: {
    ...rule.each('identifier super', rule.name),
    this: rule.self,
    null_literal: rule.literal('null'),
    ...rule.each('decimal_integer_literal hex_integer_literal', rule.literal('number')),
    decimal_floating_point_literal: rule.literal('number'),
    ...rule.each('true false', rule.literal('boolean')),
    string_literal: rule.string,
    ...rule.each('expression_statement parenthesized_expression', rule.inner),

    field_access: (it) => rule.memberOf(it, it.at('object'), it.child('field')),
    method_reference: (it) => rule.memberOf(it, it.nth(0), it.all.at(-1)),
    array_access: (it) => ({ kind: 'index', object: it.at('array'), index: it.at('index') }),
    method_invocation: (it) => {
      const object = it.maybe('object');
      const callee = object ? rule.memberOf(it, object, it.child('name')) : it.at('name');
      return { kind: 'call', callee, args: argumentsOf(it) };
    },
    explicit_constructor_invocation: (it) => ({
      kind: 'call',
      callee: it.at('constructor'),
      args: argumentsOf(it),
    }),
    object_creation_expression: (it) => construction(it, rule.typeName(it.child('type'), it)),
    enum_constant: (it) => {
      const callee = it.make({ kind: 'name', name: it.closest('enum_declaration')?.textAt('name') ?? '' });
      return rule.declaration(it, it.at('name'), { value: it.make(construction(it, callee)) });
    },
    ...rule.each('annotation marker_annotation', (it) => ({
      kind: 'call',
      callee: rule.typeName(it.child('name'), it),
      args: argumentsOf(it),
    })),
    element_value_pair: (it) => ({ kind: 'pair', key: it.textAt('key'), value: it.at('value') }),
    ...rule.each('array_initializer element_value_array_initializer', rule.list('list')),
    array_creation_expression: (it) =>
      it.maybe('value') ?? {
        kind: 'call',
        callee: it.make({ kind: 'name', name: 'Array' }, it.child('type')),
        args: it.ofType('dimensions_expr').map((size) => size.nth(0)),
        isNew: true,
      },
    binary_expression: rule.binary,
    instanceof_expression: (it) => {
      const right = rule.typeName(it.child('right'), it);
      return { kind: 'binary', operator: 'instanceof', left: it.at('left'), right };
    },
    unary_expression: rule.unary,
    cast_expression: (it) => ({ kind: 'cast', value: it.at('value'), type: it.textAt('type') ?? '' }),
    update_expression: rule.update,
    assignment_expression: rule.assignment,
    ...rule.each('local_variable_declaration field_declaration constant_declaration', (it) =>
      rule.group(
        it,
        it.children('declarator').map((declarator) => variable(declarator, it)),
      ),
    ),
    resource: (it) => variable(it),

    ...rule.each('method_declaration constructor_declaration compact_constructor_declaration', callable),
    lambda_expression: callable,
    ...rule.each('class_declaration interface_declaration enum_declaration record_declaration', classOf),
    ...rule.each('block constructor_body', rule.block),
    ...rule.each('if_statement ternary_expression', rule.conditional),
    assert_statement: rule.assertion,
    switch_expression: (it) => ({
      kind: 'switch',
      subject: it.at('condition'),
      cases: lowerAll(it.child('body')?.named),
    }),
    ...rule.each('switch_block_statement_group switch_rule', (it) => ({
      kind: 'case',
      tests: it.ofType('switch_label').flatMap((label) => label.lowerNamed()),
      body: it.make({
        kind: 'block',
        statements: lowerAll(it.named.filter(({ type }) => type !== 'switch_label')),
      }),
    })),
    yield_statement: rule.inner,
    ...rule.each('for_statement while_statement do_statement', rule.loop),
    enhanced_for_statement: rule.forEach('name', 'value'),
    return_statement: rule.returns,
    throw_statement: rule.throws,
    ...rule.each('break_statement continue_statement', rule.jump),
    ...rule.each('try_statement try_with_resources_statement', rule.tryOf('catch_clause')),
    catch_clause: (it) => {
      const [caught] = it.ofType('catch_formal_parameter');
      const types = caught?.ofType('catch_type').flatMap(({ named }) => named.map(({ text }) => text)) ?? [];
      return { kind: 'catch', types, variable: caught?.textAt('name'), body: it.at('body') };
    },
    package_declaration: (it) => {
      it.file.namespace = it.named.at(-1)?.text;
      return it.opaque();
    },
    import_declaration: (it) => {
      const [path] = it.named;
      const local = path?.textAt('name');
      if (it.has('asterisk')) it.file.imports.push({ module: path?.text ?? '' });
      else it.file.imports.push({ module: path?.textAt('scope') ?? '', imported: local, local });
      return it.opaque();
    },
  },
};

function argumentsOf(it: ParseNode): Node[] {
  return lowerAll(it.child('arguments')?.named);
}

/** The body of an anonymous class comes as a last argument. */
function construction(it: ParseNode, callee: Node): Shape {
  const bases = callee.kind === 'name' ? [callee.name] : [];
  const bodies = it
    .ofType('class_body')
    .map((body) =>
      body.make({ kind: 'class', bases, parameters: [], members: rule.membersOf(body), decorators: [] }),
    );
  return { kind: 'call', callee, args: [...argumentsOf(it), ...bodies], isNew: true };
}

function annotationsOf(it: ParseNode): Node[] {
  return it.ofType('modifiers').flatMap((modifiers) => modifiers.lowerNamed());
}

function variable(it: ParseNode, statement = it): Assignment {
  const details = {
    value: it.maybe('value'),
    type: statement.textAt('type'),
    decorators: annotationsOf(statement),
  };
  return rule.declaration(it, it.maybe('name') ?? it.opaque(), details);
}

function parametersOf(it: ParseNode): Assignment[] {
  const list = it.child('parameters');
  return (list?.type === 'identifier' ? [list] : (list?.named ?? [])).map((each) => {
    if (each.type === 'identifier') return rule.declaration(each, each.lower());
    const [rest] = each.ofType('variable_declarator');
    return rest ? rule.declaration(each, rest.at('name'), { rest: 'positional' }) : variable(each);
  });
}

function callable(it: ParseNode): Shape {
  const record = it.type === 'compact_constructor_declaration' ? it.closest('record_declaration') : undefined;
  const modifiers = it.ofType('modifiers').flatMap(({ all }) => all.filter(({ isNamed }) => !isNamed));
  return {
    kind: 'function',
    name: it.textAt('name'),
    parameters: record ? parametersOf(record).map((each) => ({ ...each, isField: true })) : parametersOf(it),
    body: rule.functionBody(it.child('body')),
    decorators: annotationsOf(it),
    modifiers: modifiers.map(({ text }) => text),
    returnType: it.textAt('type'),
    isConstructor: it.type.endsWith('constructor_declaration'),
    isLambda: it.type === 'lambda_expression',
  };
}

function classOf(it: ParseNode): Shape {
  const clauses = it
    .ofType('superclass', 'super_interfaces', 'extends_interfaces')
    .flatMap(({ named }) => named);
  const bases = clauses.flatMap((clause) => (clause.type === 'type_list' ? clause.named : [clause]));
  return {
    kind: 'class',
    name: it.textAt('name'),
    bases: bases.map(({ text }) => rule.simpleTypeName(text)),
    parameters: parametersOf(it),
    members: rule.membersOf(it.child('body')),
    decorators: annotationsOf(it),
  };
}
