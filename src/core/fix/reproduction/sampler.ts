import type { Assignment, Node, SourceLanguage } from '../../syntax/model';
import type { Definitions } from '../definitions';
import { isNothing } from '../nodes';
import { type DeclaredType, readType } from './declared-type';
import { instanceOf } from './instances';
import { ANY_TYPE, KINDS_OF_TYPES, LIBRARY_VALUES } from './known-types';
import type { Observer } from './observer';
import { kindByName, numberWithin, textWithin } from './plain-values';
import { isReachable } from './reach';
import type { Argument, Sample } from './script';
import { type Kind, Usage } from './usage';

/** Below this depth only what the code reads is filled in, and below the next, nothing. */
const DEEPEST_UNREAD = 3;
const DEEPEST_SAMPLE = 6;
/** After this many values, a test is too long to read, and nothing more is nested in it. */
const MOST_VALUES = 60;
const LONGEST_LIST = 12;
const MOST_FIELDS = 24;

const LEFT_OUT: Sample = { kind: 'nothing', isNull: true };

/** Makes synthetic values: from what the failing path demands, then the declared type, then the value's use. */
export class Sampler {
  /** What the value in the making is inside of. A tree's node gets no second node as its child or parent. */
  private readonly open = new Set<Usage | Node | string>();
  private values = 0;

  constructor(
    readonly definitions: Definitions,
    readonly observer: Observer,
    readonly language: SourceLanguage,
  ) {}

  /** Leaves out a parameter that has a default, unless the failing path asks something of it. */
  async argument(parameter: Assignment, usage: Usage, depth = 0): Promise<Argument> {
    const isOptional =
      parameter.value !== undefined || parameter.file.text.charAt(parameter.target.end) === '?';
    // `None`, `[]` or `field(default_factory=list)` will not do for a value that the code goes on to use.
    const isBare =
      parameter.value !== undefined &&
      (isNothing(parameter.value) || ['list', 'call'].includes(parameter.value.kind));
    const isUsed =
      usage.fields.size + usage.keys.size > 0 ||
      usage.element !== undefined ||
      (usage.kind ?? 'boolean') !== 'boolean';
    const isNeeded = usage.isSteered || (isBare && isUsed);
    if (parameter.rest || (isOptional && !isNeeded)) return { parameter };
    return { parameter, value: await this.sample(usage.declare(parameter.type, parameter.file), depth) };
  }

  async sample(usage: Usage, depth = 0, given?: DeclaredType): Promise<Sample> {
    const { demand, declared } = usage;
    const written = given ?? (declared && (await readType(declared.type, declared.file, this.definitions)));
    const type = written && !ANY_TYPE.test(written.name) ? written : undefined;
    const kind = type ? KINDS_OF_TYPES.get(type.name) : usage.kind;
    if (demand?.kind === 'unknown') return { kind: 'placeholder', what: demand.what, type };
    if (demand?.kind === 'absent') return { kind: 'nothing', isNull: demand.isNull };
    if (demand?.kind === 'exactly') {
      const isFalsyObject =
        demand.value === false && ((kind ?? type ?? 'boolean') !== 'boolean' || usage.fields.size > 0);
      if (!isFalsyObject) return { kind: 'plain', value: demand.value, type };
      if (kind === 'number' || kind === 'string')
        return { kind: 'plain', value: kind === 'number' ? 0 : '', type };
      return kind === 'list' ? { kind: 'list', items: [], type } : { kind: 'nothing', isNull: true };
    }
    if (kind === 'string' || kind === 'number' || kind === 'boolean') {
      if (usage.parsed) return { kind: 'json', value: await this.sample(usage.parsed, depth + 1) };
    } else if (depth > (this.values++ < MOST_VALUES ? DEEPEST_SAMPLE : 0)) return LEFT_OUT;
    const own = type?.class ?? (type?.members ? type.text : usage);
    return this.inside(own, () => (type ? this.ofType(type, usage, depth) : this.ofUse(usage, depth)));
  }

  private async inside(holder: Usage | Node | string, make: () => Promise<Sample>): Promise<Sample> {
    if (this.open.has(holder)) return LEFT_OUT;
    this.open.add(holder);
    const sample = await make();
    this.open.delete(holder);
    return sample;
  }

  private async ofType(type: DeclaredType, usage: Usage, depth: number): Promise<Sample> {
    const kind = KINDS_OF_TYPES.get(type.name);
    const library = LIBRARY_VALUES[this.language] ?? {};
    const [text, ...imports] = (Object.hasOwn(library, type.name) ? library[type.name] : undefined) ?? [];
    if (type.class) return instanceOf(this, type.class, usage, depth, type);
    if (type.literal !== undefined) return { kind: 'plain', value: type.literal };
    if (kind) return this.ofKind(kind, usage, depth, type);
    if (text) return { kind: 'code', text, imports };
    if (type.name === 'Optional') {
      const value = usage.demand
        ? undefined
        : await this.sample(new Usage(usage.name), depth + 1, type.args[0]);
      return { kind: 'optional', value };
    }
    if (type.name === '=>' && this.language === 'javascript')
      return { kind: 'stub', result: await this.sample(usage.call(), depth + 1, type.args[0]) };
    if (type.members) {
      const wanted = type.members.filter(
        ({ name, isOptional }) => usage.fields.has(name) || (!isOptional && depth < DEEPEST_UNREAD),
      );
      for (const { name, type: text, file } of wanted) usage.field(name).declare(text, file);
      const fields = await this.fields(usage.fields, depth, (name) =>
        wanted.some((member) => member.name === name),
      );
      const isPartial = type.members.some(
        ({ name, isOptional }) => !isOptional && !fields.some(([has]) => has === name),
      );
      return { kind: 'record', fields, isPartial };
    }
    const isDuckTyped = this.language === 'javascript' || this.language === 'python';
    if (!isDuckTyped || usage.fields.size + usage.keys.size === 0)
      return { kind: 'placeholder', what: `${usage.name}, of type ${type.text}`, type };
    return this.ofUse(usage, depth);
  }

  private async ofUse(usage: Usage, depth: number): Promise<Sample> {
    const real = await this.realSource(usage);
    if (real?.kind === 'class' && isReachable(real))
      return this.inside(real, () => instanceOf(this, real, usage, depth));
    if (real?.kind === 'object' && depth < DEEPEST_UNREAD - 1) {
      for (const entry of real.entries) {
        if (entry.kind !== 'pair' || !entry.key || usage.kind === 'map' || entry.value.kind === 'function')
          continue;
        if (this.language === 'python') usage.key(entry.key, entry.value);
        else usage.field(entry.key, entry.value);
      }
    }
    if (usage.result) return { kind: 'stub', result: await this.sample(usage.result, depth + 1) };
    if (usage.keys.size > 0) return { kind: 'map', entries: entriesOf(await this.fields(usage.keys, depth)) };
    const isPlain = usage.kind === 'string' || usage.kind === 'number' || usage.kind === 'list';
    if (
      !isPlain &&
      (usage.fields.size > 0 || usage.written.size > 0 || real?.kind === 'object') &&
      usage.kind !== 'map'
    ) {
      return { kind: 'record', fields: await this.fields(usage.fields, depth), isPartial: true };
    }
    if (real?.kind === 'list') usage.is('list').item(real.items[0]);
    if (real?.kind === 'literal' && (real.type === 'number' || real.type === 'string')) usage.is(real.type);
    return this.ofKind(usage.kind ?? kindByName(usage), usage, depth);
  }

  private async ofKind(kind: Kind, usage: Usage, depth: number, type?: DeclaredType): Promise<Sample> {
    if (kind === 'number') return { kind: 'plain', value: numberWithin(usage), type };
    if (kind === 'boolean') return { kind: 'plain', value: false };
    if (kind === 'string' || (kind === 'sized' && !usage.name.endsWith('s')))
      return { kind: 'plain', value: textWithin(usage), type };
    const isLeftEmpty = usage.demand?.kind === 'empty' || (depth >= DEEPEST_UNREAD && !usage.element);
    // An element that has to be undefined is one that is not there.
    const made =
      isLeftEmpty ||
      (usage.element?.demand?.kind === 'absent' && (kind === 'map' || !usage.element.demand.isNull))
        ? undefined
        : await this.sample(usage.item(), depth + 1, type?.args.at(kind === 'map' ? -1 : 0));
    const item = made === LEFT_OUT ? undefined : made;
    if (kind !== 'map') {
      const length = Math.min(numberWithin(usage), LONGEST_LIST);
      return { kind: 'list', items: item ? Array.from({ length }, () => item) : [], type };
    }
    const read = await this.fields(
      new Map([
        ...usage.keys,
        ...(this.language === 'javascript' && !type?.name.endsWith('Map') ? usage.fields : []),
      ]),
      depth,
      undefined,
      type?.args[1],
    );
    const entries = entriesOf(read);
    if (item && entries.length === 0)
      entries.push([await this.sample(new Usage('key'), 0, type?.args[0]), item]);
    return { kind: 'map', entries, type };
  }

  /** A member that has to be undefined is left out. */
  async fields(
    usages: ReadonlyMap<string, Usage>,
    depth: number,
    isWanted?: (name: string) => boolean,
    type?: DeclaredType,
  ): Promise<[string, Sample][]> {
    const fields: [string, Sample][] = [];
    for (const [name, usage] of [...usages]
      .filter(([name]) => isWanted?.(name) ?? true)
      .slice(0, MOST_FIELDS)) {
      const value = await this.sample(usage, depth + 1, type);
      if (value !== LEFT_OUT && (value.kind !== 'nothing' || value.isNull)) fields.push([name, value]);
    }
    return fields;
  }

  /** The class, or the literal, that the workspace's own callers give. Only its shape is used. */
  private async realSource({ node }: Usage): Promise<Node | undefined> {
    const values = node ? await this.definitions.valuesOf(node) : [];
    const sources = values.flatMap(({ origin, node: source }) =>
      origin.kind === 'instance' ? origin.class : origin.kind === 'expression' ? source : [],
    );
    return (
      sources.find((source) => source.kind === 'class') ??
      sources.find((source) => source.kind !== 'literal' || source.type !== 'null')
    );
  }
}

function entriesOf(fields: readonly [string, Sample][]): [Sample, Sample][] {
  return fields.map(([key, value]) => [{ kind: 'plain', value: key }, value]);
}
