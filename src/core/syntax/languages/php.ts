import type { Assignment, Node, Shape } from '../model';
import { lowerAll, type ParseNode, type SyntaxTable } from '../parse-node';
import * as rule from './rules';

export const php: SyntaxTable = {
  language: 'php',
  rules: {
    name: rule.name,
    qualified_name: (it) => rule.typeName(it, it),
    variable_name: (it) => (it.text === '$this' ? rule.self(it) : rule.name(it)),
    relative_scope: (it) => (it.text === 'parent' ? { kind: 'name', name: 'super' } : rule.self(it)),
    null: rule.literal('null'),
    ...rule.each('integer float', rule.literal('number')),
    boolean: rule.literal('boolean'),
    ...rule.each('string encapsed_string', rule.string),
    ...rule.each('expression_statement parenthesized_expression by_ref', rule.inner),

    ...rule.each('member_access_expression nullsafe_member_access_expression', member),
    scoped_property_access_expression: (it) => rule.memberOf(it, it.at('scope'), it.child('name')?.named[0]),
    class_constant_access_expression: (it) => rule.memberOf(it, it.nth(0), it.named[1]),
    subscript_expression: (it) => ({ kind: 'index', object: it.nth(0), index: it.named[1]?.lower() }),
    function_call_expression: (it) => ({ kind: 'call', callee: it.at('function'), args: argumentsOf(it) }),
    ...rule.each('member_call_expression nullsafe_member_call_expression scoped_call_expression', (it) => ({
      kind: 'call',
      callee: member(it),
      args: argumentsOf(it),
    })),
    object_creation_expression: (it) => {
      const isOwnClass = ['self', 'static'].includes(it.named[0]?.text ?? '');
      const callee = isOwnClass ? it.make({ kind: 'self' }) : it.nth(0);
      return { kind: 'call', callee, args: argumentsOf(it), isNew: true };
    },
    attribute: (it) => ({ kind: 'call', callee: it.nth(0), args: argumentsOf(it) }),
    argument: (it) =>
      it.child('name') ? { kind: 'pair', key: it.textAt('name'), value: it.nth(-1) } : it.nth(-1),
    variadic_unpacking: rule.spread,
    array_creation_expression: (it) =>
      it.named.some((element) => element.has('=>'))
        ? { kind: 'object', entries: it.lowerNamed() }
        : rule.list('list')(it),
    array_element_initializer: (it) => (it.has('=>') ? rule.pairOf(it.nth(0), it.nth(1)) : it.nth(0)),
    list_literal: listPattern,
    binary_expression: rule.binary,
    unary_op_expression: rule.unary,
    cast_expression: (it) => ({
      kind: 'call',
      callee: rule.typeName(it.child('type'), it),
      args: [it.at('value')],
    }),
    update_expression: rule.update,
    ...rule.each('assignment_expression augmented_assignment_expression', rule.assignment),
    ...rule.each('property_declaration const_declaration', (it) =>
      rule.group(
        it,
        it.ofType('property_element', 'const_element').map((element) => {
          const target = element.make({ kind: 'name', name: element.named[0]?.text.replace('$', '') ?? '' });
          return rule.declaration(element, target, {
            value: element.named[1]?.lower(),
            type: it.textAt('type'),
          });
        }),
      ),
    ),

    ...rule.each('function_definition method_declaration anonymous_function arrow_function', callable),
    ...rule.each('class_declaration interface_declaration trait_declaration enum_declaration', (it) => ({
      kind: 'class',
      name: it.textAt('name'),
      bases: it
        .ofType('base_clause', 'class_interface_clause')
        .flatMap(({ named }) => named.map(({ text }) => rule.simpleTypeName(text))),
      parameters: [],
      members: rule.membersOf(it.child('body')),
      decorators: attributesOf(it),
    })),
    ...rule.each('compound_statement colon_block', rule.block),
    if_statement: rule.chainedIf('body'),
    conditional_expression: (it) =>
      it.child('body')
        ? { kind: 'if', condition: it.at('condition'), then: it.at('body'), otherwise: it.at('alternative') }
        : { kind: 'binary', operator: '||', left: it.at('condition'), right: it.at('alternative') },
    ...rule.each('switch_statement match_expression', (it) => ({
      kind: 'switch',
      subject: it.at('condition'),
      cases: lowerAll(it.child('body')?.named),
    })),
    ...rule.each('case_statement default_statement', (it) => rule.caseOf(it, it.children('value'))),
    ...rule.each('match_conditional_expression match_default_expression', (it) => ({
      kind: 'case',
      tests: lowerAll(it.child('conditional_expressions')?.named),
      body: it.at('return_expression'),
    })),
    ...rule.each('for_statement while_statement do_statement', rule.loop),
    foreach_statement: (it) => {
      const variables = it.named[1];
      const [key, element] = variables?.type === 'pair' ? variables.named : [undefined, variables];
      const head = [rule.loopVariable(it, (element ?? it).lower(), it.nth(0))];
      if (key) head.push(rule.loopVariable(key, key.lower(), key.opaque(), 'in'));
      return { kind: 'loop', head, body: it.maybe('body') };
    },
    return_statement: rule.returns,
    yield_expression: rule.yields,
    throw_expression: rule.throws,
    ...rule.each('break_statement continue_statement', rule.jump),
    try_statement: rule.tryOf('catch_clause'),
    catch_clause: (it) => ({
      kind: 'catch',
      types: it.child('type')?.named.map(({ text }) => text) ?? [],
      variable: it.textAt('name'),
      body: it.at('body'),
    }),
    namespace_definition: (it) => {
      it.file.namespace = it.textAt('name');
      return it.maybe('body') ?? it.opaque();
    },
    namespace_use_clause: (it) => {
      const path = it.named[0]?.text.split('\\') ?? [];
      const imported = path.pop();
      it.file.imports.push({ module: path.join('\\'), imported, local: it.textAt('alias') ?? imported });
      return it.opaque();
    },
  },
};

function member(it: ParseNode): Node {
  return rule.memberOf(it, it.maybe('object') ?? it.at('scope'), it.child('name'));
}

function argumentsOf(it: ParseNode): Node[] {
  return it.ofType('arguments').flatMap((list) => list.lowerNamed());
}

function attributesOf(it: ParseNode): Node[] {
  return it.child('attributes')?.named.flatMap((group) => group.lowerNamed()) ?? [];
}

/** `[$a, $b]` or `['id' => $id]`, whose keys and targets are siblings. */
function listPattern(it: ParseNode): Shape {
  if (!it.has('=>')) return { kind: 'list', type: 'list', items: it.lowerNamed() };
  const { named } = it;
  const entries = named.flatMap((key, index) => {
    const target = index % 2 === 0 ? named[index + 1] : undefined;
    return target ? [key.make(rule.pairOf(key.lower(), target.lower()), target)] : [];
  });
  return { kind: 'object', entries };
}

function parameter(it: ParseNode): Assignment {
  return rule.declaration(it, it.at('name'), {
    value: it.maybe('default_value'),
    type: it.textAt('type'),
    rest: it.has('...') ? 'positional' : undefined,
    isField: it.type === 'property_promotion_parameter',
    decorators: attributesOf(it),
  });
}

function callable(it: ParseNode): Shape {
  const name = it.textAt('name');
  return {
    kind: 'function',
    name,
    parameters: (it.child('parameters')?.named ?? []).map(parameter),
    body: rule.functionBody(it.child('body')),
    decorators: attributesOf(it),
    modifiers: it.ofType('visibility_modifier', 'static_modifier').map(({ text }) => text),
    returnType: it.textAt('return_type'),
    isConstructor: name === '__construct',
    isLambda: name === undefined,
  };
}
