import { code } from '../../sentence';
import { linesMentioning } from '../../syntax/callers';
import { alwaysLeaves } from '../../syntax/guards';
import { type Assignment, type Node, textOf } from '../../syntax/model';
import { enclosing, ownerLabel, within } from '../../syntax/queries';
import { behaves, dialectOf, isLibraryName, resultTypeOf } from '../languages/dialects';
import { isOnStack } from '../steps';
import type { Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { overwritesDefault } from './copies';
import { judgeLookup } from './lookups';
import { whyLacking } from './lacking';
import { missedWrite, neverSet, shadowed } from './never-set';
import { blame, Strength, type Verdict, type Want } from './verdict';
import { calleeLabel, describeOrigin, functionLabel, onBranch } from './wording';

/** Whether a value can be null or undefined, and whose doing that is. */
export async function judgeAbsent(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node } = value;
  const dialect = dialectOf(node);
  const owner = ownerLabel(node);
  const fits = (kind: string = dialect.absent) => kind === want.problem;

  switch (origin.kind) {
    case 'expression':
      if (node.kind !== 'literal' || !fits(node.type)) return [];
      return [
        ignoredError(value) ??
          shadowed(value) ??
          missedWrite(value) ??
          blame(
            value,
            (await isNeverCalled(walker, value)) ? Strength.possible : Strength.certain,
            'literal',
            describeOrigin(value) + onBranch(node),
          ),
      ];
    case 'omitted': {
      const fallback = origin.parameter.value;
      return fits(fallback?.kind === 'literal' ? fallback.type : undefined)
        ? [omission(value, origin.parameter, origin.callee)]
        : [];
    }
    case 'no-return':
      return fits() ? [noReturn(value)] : [];
    case 'unset':
      return (origin.setter ?? (fits() && canBeNull(node)))
        ? [shadowed(value) ?? missedWrite(value) ?? neverSet(value)]
        : [];
    case 'missing': {
      const throwsInstead =
        node.kind === 'index'
          ? dialect.indexThrows
          : node.kind !== 'call' &&
            !origin.key.startsWith('@') &&
            ['python', 'ruby', 'java', 'csharp'].includes(node.file.language);
      if (!fits() || throwsInstead) return [];
      const overwritten = overwritesDefault(value);
      return overwritten ? [overwritten] : whyLacking(walker, value, origin.container, origin.key, want);
    }
    case 'lookup':
      if (
        (!['call', 'binary', 'member'].includes(node.kind) && dialect.indexThrows) ||
        !fits(behaves(node, 'nullable') ? 'null' : undefined)
      )
        return [];
      return judgeLookup(walker, value, want);
    case 'library':
      if (node.kind !== 'call') return [];
      if (behaves(node, 'void')) {
        return fits()
          ? [
              blame(
                value,
                Strength.certain,
                'no-return',
                `${owner} uses the result of ${code(textOf(node))}, which returns nothing`,
              ),
            ]
          : [];
      }
      if (node.isNew || isLibraryName(node) || resultTypeOf(node)) return [];
      return [blame(value, Strength.possible, 'lookup-miss', `${owner} calls ${code(textOf(node))}`)];
    default:
      return [];
  }
}

/** Whether a field is cleared by a method, such as `close`, that no code mentions. */
async function isNeverCalled(walker: Walker, { node, scope, route }: Value): Promise<boolean> {
  const fn = enclosing(node, 'function');
  const name = fn?.className && !fn.isConstructor && fn.decorators.length === 0 ? fn.name : undefined;
  if (!name || route.at(-1)?.kind !== 'write' || scope.invocation || isOnStack(node, walker.stack))
    return false;
  const hits = await linesMentioning(name, node.file, walker.codebase);
  return hits.every(
    ({ path, line }) => path === node.file.path && fn && fn.line <= line && line <= fn.endLine,
  );
}

function omission(value: Value, parameter: Assignment, callee: Node): Verdict {
  const name = code(textOf(parameter.target));
  const fallback = parameter.value ? `, which defaults to ${code(textOf(parameter.value))}` : '';
  return blame(
    value,
    Strength.certain,
    'omitted-argument',
    `${ownerLabel(value.node)} calls ${calleeLabel(callee)} without ${name}${fallback}`,
  );
}

/** Go's `user, _ := find(id)`: nil came with an error, and the fault is in dropping that. */
function ignoredError(value: Value): Verdict | undefined {
  const results = value.node.parent;
  if (
    value.node.file.language !== 'go' ||
    results?.kind !== 'list' ||
    textOf(results.items.at(-1) ?? results) === 'nil'
  )
    return undefined;
  const index = value.route.findLastIndex(({ kind }) => kind === 'assignment');
  const hop = value.route[index];
  if (hop?.kind !== 'assignment') return undefined;
  const sentence = `${ownerLabel(hop.node)} goes on with ${code(textOf(hop.target))} though ${code(textOf(hop.node))} can fail and return \`nil\``;
  return blame(
    { ...value, scope: hop.scope, route: value.route.slice(0, index) },
    Strength.certain,
    'lookup-miss',
    sentence,
    hop.node,
  );
}

function noReturn(value: Value): Verdict {
  const { node } = value;
  if (node.kind !== 'function')
    return blame(
      value,
      Strength.certain,
      'no-return',
      `${ownerLabel(node)} ${node.kind === 'yield' ? 'yields' : 'returns'} nothing${onBranch(node)}`,
    );
  const subject = functionLabel(node);
  const returnsSome = within(node, 'return').some((each) => each.value);
  const last = node.body?.kind === 'block' ? node.body.statements.at(-1) : undefined;
  const sentence = returnsSome
    ? `${subject} can reach its end without returning a value`
    : `${subject} never returns a value`;
  const handler = last?.kind === 'try' ? last.catches.find((each) => !alwaysLeaves(each, false)) : undefined;
  if (handler?.kind === 'catch' && alwaysLeaves(last?.children[0], false)) {
    return blame(
      value,
      Strength.certain,
      'no-return',
      `${subject} catches an error and then returns nothing`,
      handler.body.children.at(-1) ?? handler,
    );
  }
  return blame(value, Strength.certain, 'no-return', sentence, last ?? node);
}

/** Numbers, booleans and Go's structs start as zero values, not as null. A Python field that is unset is not there at all. */
function canBeNull(declaration: Node): boolean {
  if (declaration.file.language === 'python') return false;
  const type = declaration.kind === 'assign' ? declaration.type : undefined;
  if (declaration.file.language === 'go') return !/^(?:u?int\d*|float\d+|string|bool)$/.test(type ?? '');
  return (
    !dialectOf(declaration).isCompiled || !/^(?:int|long|double|float|decimal|bool|boolean)$/.test(type ?? '')
  );
}
