import { groupBy } from '../../group-by';
import type { Assignment, Node, NodeOf, SourceFile } from '../../syntax/model';
import { contains, nameOf, remembered } from '../../syntax/queries';
import { variableAt } from './definitions';
import { type Change, changesIn, type Found } from './mutations';
import { guessed, isNothing, type Value } from './value';
import { assignedValues } from './variables';
import type { Walker } from './walker';

const MOST_FOREIGN_WRITES = 6;

const SHORTEST_DISTINCT_NAME = 4;

/**
 * What other code assigns to a field of this name, as in `ticket.assignee = lead`. A write counts
 * when its object can be one of the containers, and is a guess when either of them is unknown.
 */
export async function foreignWrites(
  walker: Walker,
  read: NodeOf<'member'>,
  containers: Value[],
  known: Value[],
): Promise<Value[]> {
  const isUnknown = ({ origin }: Value) => origin.kind === 'lost';
  const isOpen = (value: Value) =>
    isUnknown(value) ||
    value.origin.kind === 'instance' ||
    value.node.kind === 'object' ||
    value.node.kind === 'class' ||
    value.origin.kind === 'module';
  // A method is taken to stay one, unless it is the call of it that failed.
  const [crash] = walker.stack;
  const isMethod =
    !(crash?.file === read.file && crash.place.line === read.endLine && !crash.foreignCallee) &&
    known.length > 0 &&
    known.every(({ origin, node }) => origin.kind === 'function' || node.kind === 'class');
  // A guess at an object, only to look inside it, would be a guess upon a guess.
  const isInnerGuess =
    containers.every(isUnknown) && (read.parent?.kind === 'member' || read.parent?.kind === 'index');
  if (isMethod || isInnerGuess || !containers.some(isOpen)) return [];

  const name = read.name.replace(/^@/, '');
  const files = await walker.filesWith('write', name, read.file);
  const seen = new Set(
    known.flatMap(({ route }) => route.map((hop) => (hop.kind === 'write' ? hop.statement : undefined))),
  );
  const isClassKnown =
    !containers.every((each) => isUnknown(each) || isNothing(each)) || known.some((each) => !isUnknown(each));
  const writes = files
    .flatMap((file) => writesByField(file).get(name) ?? [])
    .filter((each) => !seen.has(each) && !contains(each, read))
    .filter((each) => !isClassKnown || objectOf(each)?.kind !== 'self');
  if (writes.length > MOST_FOREIGN_WRITES && !isClassKnown) return [];

  return walker.each(writes.slice(0, MOST_FOREIGN_WRITES), async (write) => {
    const scope = walker.scopeOf(write, {});
    const object = objectOf(write);
    const objects = object ? await walker.sharing(0.2, () => walker.valuesOf(object, scope)) : [];
    const isSame = objects.some((one) => containers.some((other) => canBeSame(one, other)));
    if (!isSame && objects.length > 0 && !objects.some(isUnknown) && !containers.some(isUnknown)) return [];
    return guessed(await assignedValues(walker, write, write.target, scope), !isSame);
  });
}

function objectOf({ target }: Assignment): Node | undefined {
  return target.kind === 'member' ? target.object : undefined;
}

function canBeSame({ origin, node }: Value, other: Value): boolean {
  if (origin.kind === 'module' && other.origin.kind === 'module')
    return origin.files[0] === other.origin.files[0];
  if (origin.kind !== 'instance' || other.origin.kind !== 'instance')
    return origin.kind === 'expression' && node === other.node;
  return (
    origin.class === other.origin.class &&
    (!origin.call || !other.origin.call || origin.call === other.origin.call)
  );
}

/** Additions in other files to a collection that its own code leaves empty. They go by the name of its variable or field. */
export async function foreignAdditions(walker: Walker, collection: Value): Promise<Change[]> {
  const { parent } = collection.node;
  const name =
    parent?.kind === 'assign' ? nameOf(parent.target) : parent?.kind === 'pair' ? parent.key : undefined;
  if (name === undefined || name.length < SHORTEST_DISTINCT_NAME) return [];
  const files = await walker.filesWith('change', name, collection.node.file);
  const changes = files
    .flatMap((file) => [...changesIn(file).values()].flat())
    .filter(({ holder, value }) => value && nameOf(holder) === name);
  const isOtherList = ({ holder }: Found) =>
    holder.kind === 'name' &&
    variableAt(holder, name)?.definitions.some(
      ({ statement, target }) =>
        statement.kind === 'assign' && statement.target === target && statement.value,
    );
  return changes
    .filter((change) => !isOtherList(change))
    .slice(0, MOST_FOREIGN_WRITES)
    .map((change) => ({ ...change, scope: {}, isCertain: false }));
}

const writesByField = remembered(({ assignments }: SourceFile) =>
  groupBy(assignments, ({ target }) => (target.kind === 'member' ? target.name : undefined)),
);
