import { textOf } from '../../syntax/model';
import { nameOf, within } from '../../syntax/queries';
import { type ClassNode, constructorOf } from '../definitions';
import { type DeclaredType, readType } from './declared-type';
import { isReachable } from './reach';
import type { Sampler } from './sampler';
import type { Sample } from './script';
import { Usage } from './usage';

/** An object of one of the workspace's own classes, made as its constructor or declaration asks. */
export async function instanceOf(
  sampler: Sampler,
  owner: ClassNode,
  usage: Usage,
  depth: number,
  type?: DeclaredType,
): Promise<Sample> {
  const fields = owner.members.filter((member) => member.kind === 'assign');
  const header = owner.file.text.slice(owner.start, owner.members[0]?.start ?? owner.end);
  const [firstConstant] = fields.map(({ target }) => nameOf(target));
  const isEnum = /\benum\b/.test(header) || owner.bases.some((base) => base.endsWith('Enum'));
  if (isEnum && firstConstant) return { kind: 'constant', class: owner, name: firstConstant };
  const constructor = constructorOf(owner);
  const isAbstract =
    /\b(?:interface|abstract)\b/.test(header) ||
    owner.bases.some((base) => base === 'ABC' || base === 'Protocol');
  if (isAbstract || constructor?.modifiers.includes('private') || !isReachable(owner)) {
    const canStub = sampler.language !== 'java' && sampler.language !== 'go' && usage.fields.size > 0;
    if (canStub)
      return { kind: 'record', fields: await sampler.fields(usage.fields, depth), isPartial: true };
    return { kind: 'placeholder', what: `${usage.name}, of type ${owner.name ?? 'class'}`, type };
  }
  if (sampler.language === 'go') return structOf(sampler, owner, usage, depth, type);

  const isDataClass = sampler.language === 'python' && owner.decorators.length + owner.bases.length > 0;
  const declared = isDataClass ? fields.filter((field) => field.type) : owner.parameters;
  const parameters = constructor?.parameters ?? declared;
  const usages = parameters.map((parameter) => {
    const stored =
      constructor &&
      within(constructor, 'assign').find(
        ({ target, value }) =>
          target.kind === 'member' && value && textOf(value) === textOf(parameter.target),
      );
    const field = usage.fields.get(nameOf(stored?.target ?? parameter.target) ?? '');
    const read = sampler.language === 'java' ? (field?.result ?? field) : field;
    return read ?? new Usage(nameOf(parameter.target), parameter.target);
  });
  if (constructor) await sampler.observer.observe(constructor, new Usage(), usages, 'near');
  const args = [];
  for (const [index, parameter] of parameters.entries())
    args.push(await sampler.argument(parameter, usages[index] ?? new Usage(), depth + 1));
  return {
    kind: 'new',
    class: owner,
    args,
    setters: depth === 0 && args.length === 0 ? await settersOf(sampler, owner, usage) : [],
  };
}

/** A bean gets the fields that the code reads through its setters. */
async function settersOf(
  sampler: Sampler,
  { members }: ClassNode,
  usage: Usage,
): Promise<[string, Sample][]> {
  const setters: [string, Sample][] = [];
  for (const [name, field] of sampler.language === 'java' ? usage.fields : []) {
    const setter = members.find(
      (member) => member.kind === 'function' && member.name?.toLowerCase() === `set${name.toLowerCase()}`,
    );
    const [parameter] = setter?.kind === 'function' ? setter.parameters : [];
    const { value } = parameter ? await sampler.argument(parameter, field, 1) : {};
    if (setter?.kind === 'function' && setter.name && value && value.kind !== 'nothing')
      setters.push([setter.name, value]);
  }
  return setters;
}

async function structOf(
  sampler: Sampler,
  owner: ClassNode,
  usage: Usage,
  depth: number,
  type?: DeclaredType,
): Promise<Sample> {
  // type Cents int64
  const [, underlying] = /^\w+ +(?!struct\b)(\S+)$/.exec(textOf(owner)) ?? [];
  if (underlying)
    return sampler.sample(usage, depth + 1, await readType(underlying, owner.file, sampler.definitions));
  const fields: [string, Sample][] = [];
  for (const member of owner.members) {
    const name = member.kind === 'assign' ? nameOf(member.target) : undefined;
    const isRead = usage.fields.has(name ?? '');
    if (member.kind !== 'assign' || !name || (!isRead && depth > 1)) continue;
    const value = await sampler.sample(usage.field(name).declare(member.type, owner.file), depth + 1);
    if (value.kind !== 'nothing' && (isRead || value.kind !== 'placeholder')) fields.push([name, value]);
  }
  return {
    kind: 'record',
    fields,
    type: type ?? {
      text: owner.name ?? '',
      name: owner.name ?? '',
      args: [],
      class: owner,
      isPointer: true,
    },
  };
}
