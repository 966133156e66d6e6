import type { Assignment, CollectionType, Node, Shape } from '../model';
import { lowerAll, type ParseNode, type Rule, type SyntaxTable } from '../parse-node';
import * as rule from './rules';

export const python: SyntaxTable = {
  language: 'python',
  rules: {
    identifier: (it) => (isReceiver(it) ? rule.self(it) : rule.name(it)),
    none: rule.literal('null'),
    ...rule.each('integer float', rule.literal('number')),
    ...rule.each('true false', rule.literal('boolean')),
    string: rule.string,
    concatenated_string: (it) => ({ kind: 'template', parts: it.lowerNamed() }),
    ...rule.each('expression_statement parenthesized_expression interpolation decorator', rule.inner),
    ...rule.each('as_pattern_target with_item if_clause else_clause', rule.inner),

    attribute: (it) => rule.memberOf(it, it.at('object'), it.child('attribute')),
    subscript: (it) =>
      it.has('slice')
        ? { kind: 'binary', operator: 'slice', left: it.at('value'), right: it.at('subscript') }
        : { kind: 'index', object: it.at('value'), index: it.at('subscript') },
    call: (it) => {
      const list = it.child('arguments');
      const args = list?.type === 'argument_list' ? list.lowerNamed() : [it.at('arguments')];
      return { kind: 'call', callee: it.at('function'), args };
    },
    keyword_argument: (it) => ({ kind: 'pair', key: it.textAt('name'), value: it.at('value') }),
    dictionary: (it) => ({ kind: 'object', entries: it.lowerNamed() }),
    pair: (it) => rule.pairOf(it.at('key'), it.at('value')),
    ...rule.each('list list_pattern', rule.list('list')),
    ...rule.each('tuple tuple_pattern pattern_list expression_list', rule.list('tuple')),
    set: rule.list('set'),
    list_comprehension: comprehension('list'),
    set_comprehension: comprehension('set'),
    dictionary_comprehension: comprehension('dict'),
    generator_expression: comprehension('generator'),
    ...rule.each('list_splat dictionary_splat list_splat_pattern', rule.spread),
    ...rule.each('binary_operator boolean_operator', rule.binary),
    comparison_operator: comparison,
    ...rule.each('not_operator unary_operator', rule.unary),
    await: rule.awaits,
    assignment: (it) => ({
      kind: 'assign',
      operator: '=',
      target: it.at('left'),
      value: it.maybe('right'),
      type: it.textAt('type'),
    }),
    augmented_assignment: rule.assignment,
    named_expression: (it) => ({
      kind: 'assign',
      operator: '=',
      target: it.at('name'),
      value: it.at('value'),
    }),
    as_pattern: (it) => ({ kind: 'assign', operator: '=', target: it.at('alias'), value: entered(it) }),
    conditional_expression: (it) => ({
      kind: 'if',
      then: it.nth(0),
      condition: it.nth(1),
      otherwise: it.nth(2),
    }),

    ...rule.each('function_definition lambda', callable),
    class_definition: (it) => ({
      kind: 'class',
      name: it.textAt('name'),
      bases: (it.child('superclasses')?.named ?? []).map(({ text }) => rule.simpleTypeName(text)),
      parameters: [],
      members: rule.membersOf(it.child('body')),
      decorators: decoratorsOf(it),
    }),
    decorated_definition: (it) => it.at('definition'),
    ...rule.each('block with_statement with_clause', rule.block),
    if_statement: rule.chainedIf('consequence'),
    assert_statement: rule.assertion,
    match_statement: (it) => ({
      kind: 'switch',
      subject: it.at('subject'),
      cases: lowerAll(it.child('body')?.named),
    }),
    case_clause: (it) => ({
      kind: 'case',
      tests: lowerAll(it.ofType('case_pattern').filter(({ text }) => text !== '_')),
      body: it.at('consequence'),
    }),
    while_statement: rule.loop,
    for_statement: (it) => {
      const head = [rule.loopVariable(it, it.at('left'), it.at('right'))];
      const loop = it.make({ kind: 'loop', head, body: it.maybe('body') }, it.child('body'));
      return it.child('alternative') ? { kind: 'block', statements: [loop, it.at('alternative')] } : loop;
    },
    for_in_clause: (it) => rule.loopVariable(it, it.at('left'), it.at('right')),
    return_statement: rule.returns,
    yield: (it) => (it.has('from') ? rule.yieldsAll(it) : rule.yields(it)),
    raise_statement: rule.throws,
    ...rule.each('break_statement continue_statement', rule.jump),
    try_statement: rule.tryOf('except_clause'),
    except_clause: exceptClause,
    ...rule.each('import_statement import_from_statement', importStatement),
  },
};

/** `cls` is an ordinary name unless a function around it has it as its first parameter. */
function isReceiver(it: ParseNode): boolean {
  if (it.text !== 'cls') return it.text === 'self';
  for (let fn = it.closest('function_definition'); fn; fn = fn.closest('function_definition')) {
    if (fn.child('parameters')?.named[0]?.text === 'cls') return true;
  }
  return false;
}

/** `0 <= x < 1` is `0 <= x && x < 1`. */
function comparison(it: ParseNode): Node {
  const operators = it.all.filter(({ field }) => field === 'operators');
  const links = it.named.slice(0, -1).map((operand, index): Node => {
    const [left, right] = [operand.lower(), it.nth(index + 1)];
    return operand.make(
      { kind: 'binary', operator: rule.operatorOf(operators[index]), left, right },
      it.named[index + 1],
    );
  });
  const [first = it.opaque(), ...others] = links.slice(0, LONGEST_COMPARISON);
  return others.reduce((left, right) => it.make({ kind: 'binary', operator: '&&', left, right }), first);
}

const LONGEST_COMPARISON = 8;

/** `with session as s` binds what `session.__enter__()` returns. */
function entered(it: ParseNode): Node {
  const [manager] = it.named;
  if (!manager || it.parent?.type !== 'with_item' || it.closest('with_statement')?.has('async'))
    return it.nth(0);
  const callee = manager.make({ kind: 'member', object: manager.lower(), name: '__enter__' });
  return manager.make({ kind: 'call', callee, args: [] });
}

function comprehension(type: CollectionType | 'dict'): Rule {
  return (it) => ({ kind: 'comprehension', type, element: it.nth(0), clauses: lowerAll(it.named.slice(1)) });
}

function decoratorsOf(it: ParseNode): Node[] {
  return lowerAll(it.parent?.ofType('decorator'));
}

function callable(it: ParseNode): Shape {
  const name = it.textAt('name');
  const declared = it.child('parameters')?.named.filter(({ type }) => !type.endsWith('_separator')) ?? [];
  return {
    kind: 'function',
    name,
    parameters: declared.map(parameter).filter(({ target }) => target.kind !== 'self'),
    body: rule.functionBody(it.child('body')),
    decorators: decoratorsOf(it),
    modifiers: it.has('async') ? ['async'] : [],
    returnType: it.textAt('return_type'),
    isConstructor: name === '__init__',
    isLambda: it.type === 'lambda',
  };
}

function parameter(it: ParseNode): Assignment {
  const pattern = it.child('name') ?? (it.type === 'typed_parameter' ? it.named[0] : undefined) ?? it;
  const rest = pattern.has('**') ? 'keyword' : pattern.has('*') ? 'positional' : undefined;
  const target = rest ? pattern.nth(0) : pattern.lower();
  return rule.declaration(it, target, { value: it.maybe('value'), type: it.textAt('type'), rest });
}

function exceptClause(it: ParseNode): Shape {
  const [head] = it.named.filter(({ type }) => type !== 'block');
  const caught = head?.type === 'as_pattern' ? head.named[0] : head;
  const types = caught?.type === 'tuple' ? caught.named : caught ? [caught] : [];
  return {
    kind: 'catch',
    types: types.map(({ text }) => text),
    variable: head?.textAt('alias') ?? it.textAt('alias'),
    body: it.nth(-1),
  };
}

function importStatement(it: ParseNode): Node {
  const from = it.textAt('module_name');
  const { imports } = it.file;
  if (from && it.has('wildcard_import')) imports.push({ module: from });
  for (const each of it.children('name')) {
    const alias = each.textAt('alias');
    const name = each.textAt('name') ?? each.text;
    // `import shop.cart` binds `shop`.
    const module = alias ? name : (name.split('.', 1)[0] ?? name);
    imports.push(
      from ? { module: from, imported: name, local: alias ?? name } : { module, local: alias ?? module },
    );
  }
  return it.opaque();
}
