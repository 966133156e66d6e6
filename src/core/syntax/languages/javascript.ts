import type { Assignment, Node, Shape } from '../model';
import { lowerAll, type ParseNode, type SyntaxTable } from '../parse-node';
import * as rule from './rules';

const MODIFIERS = ['async', 'static', 'get', 'set', 'accessibility_modifier'];

/** JavaScript, TypeScript and their JSX forms. */
export const javascript: SyntaxTable = {
  language: 'javascript',
  rules: {
    ...rule.each('identifier shorthand_property_identifier_pattern super', rule.name),
    ...rule.each('property_identifier private_property_identifier', rule.name),
    this: rule.self,
    null: rule.literal('null'),
    undefined: rule.literal('undefined'),
    number: rule.literal('number'),
    regex: rule.literal('regex'),
    ...rule.each('true false', rule.literal('boolean')),
    ...rule.each('string template_string', rule.string),
    ...rule.each('expression_statement parenthesized_expression template_substitution', rule.inner),
    ...rule.each('non_null_expression satisfies_expression as_expression else_clause', rule.inner),
    ...rule.each('decorator computed_property_name jsx_expression', rule.inner),
    ...rule.each('type_annotation type_arguments interface_declaration type_alias_declaration', rule.opaque),
    ...rule.each('function_signature method_signature', rule.opaque),
    type_assertion: (it) => it.nth(-1),

    member_expression: (it) => rule.memberOf(it, it.at('object'), it.child('property')),
    subscript_expression: (it) => ({
      kind: 'index',
      object: it.at('object'),
      index: it.at('index'),
      optional: it.has('optional_chain'),
    }),
    call_expression: (it) => ({ kind: 'call', callee: it.at('function'), args: argumentsOf(it) }),
    new_expression: (it) => ({
      kind: 'call',
      callee: it.at('constructor'),
      args: argumentsOf(it),
      isNew: true,
    }),
    ...rule.each('jsx_opening_element jsx_self_closing_element', element),
    jsx_attribute: (it) => ({ kind: 'pair', key: it.named[0]?.text, value: it.nth(1) }),
    ...rule.each('object object_pattern', object),
    ...rule.each('array array_pattern', rule.list('list')),
    ...rule.each('pair pair_pattern', pair),
    ...rule.each('spread_element rest_pattern', rule.spread),
    ...rule.each('assignment_pattern object_assignment_pattern', rule.assignment),
    binary_expression: rule.binary,
    unary_expression: rule.unary,
    await_expression: rule.awaits,
    update_expression: rule.update,
    ...rule.each('assignment_expression augmented_assignment_expression', rule.assignment),
    ...rule.each('lexical_declaration variable_declaration', (it) => rule.group(it, it.lowerNamed())),
    ...rule.each('variable_declarator field_definition public_field_definition', variable),

    ...rule.each('function_declaration function_expression arrow_function method_definition', callable),
    ...rule.each('generator_function generator_function_declaration', callable),
    ...rule.each('class class_declaration abstract_class_declaration', classOf),
    statement_block: rule.block,
    ...rule.each('if_statement ternary_expression', rule.conditional),
    switch_statement: (it) => ({
      kind: 'switch',
      subject: it.at('value'),
      cases: lowerAll(it.child('body')?.named),
    }),
    ...rule.each('switch_case switch_default', (it) => rule.caseOf(it, it.children('value'))),
    ...rule.each('for_statement while_statement do_statement', rule.loop),
    for_in_statement: rule.forEach('left', 'right'),
    return_statement: rule.returns,
    yield_expression: (it) => (it.has('*') ? rule.yieldsAll(it) : rule.yields(it)),
    throw_statement: rule.throws,
    ...rule.each('break_statement continue_statement', rule.jump),
    try_statement: rule.tryOf('catch_clause'),
    catch_clause: (it) => ({
      kind: 'catch',
      types: [],
      variable: it.textAt('parameter'),
      body: it.at('body'),
    }),
    import_statement: importStatement,
    export_statement: exportStatement,
  },
};

function argumentsOf(it: ParseNode) {
  return lowerAll(it.child('arguments')?.named);
}

/** `<Cart items={items} />` calls `Cart` with one object. */
function element(it: ParseNode): Shape {
  const props = it.make({ kind: 'object', entries: lowerAll(it.children('attribute')) });
  return { kind: 'call', callee: it.at('name'), args: [props] };
}

function object(it: ParseNode): Shape {
  const entries = it.named.map((entry) => {
    if (entry.type.startsWith('shorthand_')) {
      return entry.make({
        kind: 'pair',
        key: entry.text,
        value: entry.make({ kind: 'name', name: entry.text }),
      });
    }
    const key =
      entry.child('name')?.type === 'computed_property_name'
        ? undefined
        : (entry.textAt('name') ?? entry.textAt('left'));
    return key === undefined ? entry.lower() : entry.make({ kind: 'pair', key, value: entry.lower() });
  });
  return { kind: 'object', entries };
}

function pair(it: ParseNode): Shape {
  const key = it.child('key');
  if (key?.type === 'property_identifier') return { kind: 'pair', key: key.text, value: it.at('value') };
  return rule.pairOf(it.at('key'), it.at('value'));
}

function typeAt(it: ParseNode, field: string): string | undefined {
  return it.child(field)?.named[0]?.text;
}

function variable(it: ParseNode): Assignment {
  const target = it.maybe('name') ?? it.at('property');
  const decorators = lowerAll(it.ofType('decorator'));
  return rule.declaration(it, target, { value: it.maybe('value'), type: typeAt(it, 'type'), decorators });
}

function parameter(it: ParseNode): Assignment {
  const pattern = it.child('pattern') ?? it.child('left') ?? it;
  const isRest = pattern.type === 'rest_pattern';
  return rule.declaration(it, isRest ? pattern.nth(0) : pattern.lower(), {
    value: it.maybe('value') ?? it.maybe('right'),
    type: typeAt(it, 'type'),
    rest: isRest ? 'positional' : undefined,
    isField: it.has('accessibility_modifier') || it.has('readonly'),
    decorators: lowerAll(it.ofType('decorator')),
  });
}

function callable(it: ParseNode): Shape {
  const key = it.child('name');
  const name =
    key?.type === 'computed_property_name' && !key.text.startsWith('[Symbol.')
      ? undefined
      : key?.text.replace(/^['"]|['"]$/g, '');
  const parameters = it.child('parameters')?.named ?? it.children('parameter');
  return {
    kind: 'function',
    name,
    parameters: parameters.filter((each) => each.textAt('pattern') !== 'this').map(parameter),
    body: bodyOf(it.child('body')),
    decorators: lowerAll(it.ofType('decorator')),
    modifiers: it.ofType(...MODIFIERS).map(({ text }) => text),
    returnType: typeAt(it, 'return_type'),
    isConstructor: name === 'constructor',
    isLambda: it.type === 'arrow_function',
  };
}

function classOf(it: ParseNode): Shape {
  const heritage = it.ofType('class_heritage').flatMap(({ named }) => named);
  const bases = heritage.flatMap((clause) => (clause.type.endsWith('_clause') ? clause.named : [clause]));

  // The TypeScript grammar puts a method's decorators before it, not inside it.
  let pending: ParseNode[] = [];
  const members = (it.child('body')?.named ?? []).flatMap((child) => {
    if (child.type === 'decorator') {
      pending.push(child);
      return [];
    }
    const member = child.lower();
    if (member.kind === 'function') member.decorators.push(...lowerAll(pending));
    pending = [];
    return [member];
  });
  return {
    kind: 'class',
    name: it.textAt('name'),
    bases: bases.map(({ text }) => rule.simpleTypeName(text)).filter(Boolean),
    parameters: [],
    members,
    decorators: lowerAll([...it.ofType('decorator'), ...(it.parent?.ofType('decorator') ?? [])]),
  };
}

function importStatement(it: ParseNode) {
  const module = it.textAt('source')?.slice(1, -1) ?? '';
  const { imports } = it.file;
  for (const part of it.ofType('import_clause').flatMap(({ named }) => named)) {
    if (part.type === 'identifier') imports.push({ module, imported: 'default', local: part.text });
    if (part.type === 'namespace_import') imports.push({ module, local: part.named[0]?.text });
    for (const specifier of part.ofType('import_specifier')) {
      const imported = specifier.textAt('name');
      imports.push({ module, imported, local: specifier.textAt('alias') ?? imported });
    }
  }
  return it.opaque();
}

function exportStatement(it: ParseNode) {
  const module = it.textAt('source')?.slice(1, -1);
  const { exports } = it.file;
  const declared = it.child('declaration');
  const variables = declared?.ofType('variable_declarator') ?? [];
  for (const each of declared ? [declared, ...variables] : []) {
    const local = each.textAt('name');
    if (local) exports.push({ name: it.has('default') ? 'default' : local, local });
  }
  for (const specifier of it.ofType('export_clause').flatMap(({ named }) => named)) {
    const local = specifier.textAt('name');
    exports.push({ name: specifier.textAt('alias') ?? local, local, module });
  }
  for (const namespace of it.ofType('namespace_export'))
    exports.push({ name: namespace.named[0]?.text, module });
  if (it.has('*')) exports.push({ module });

  // `export default value` reads as the declaration of a variable named `default`.
  const value = it.maybe('value');
  if (!value) return declared?.lower() ?? it.opaque();
  exports.push({ name: 'default', local: value.kind === 'name' ? value.name : 'default' });
  return rule.declaration(it, (it.all[0] ?? it).make({ kind: 'name', name: 'default' }), { value });
}

/** tree-sitter takes the braces of `() => { total: 0 }` for an object, though JavaScript takes them for a block. */
function bodyOf(body: ParseNode | undefined): Node | undefined {
  return body?.type === 'object' ? body.make({ kind: 'block', statements: [] }) : rule.functionBody(body);
}
