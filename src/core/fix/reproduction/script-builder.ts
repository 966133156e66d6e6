import { alwaysLeaves } from '../../syntax/guards';
import type { Assignment, FunctionNode } from '../../syntax/model';
import { nameOf, ownerLabel, within } from '../../syntax/queries';
import { isNothing } from '../nodes';
import { constructorOf, type Definitions, isStatic } from '../definitions';
import type { FailingPath } from './failing-path';
import { instanceOf } from './instances';
import { Observer } from './observer';
import type { Invocation, Term } from './replay';
import { Sampler } from './sampler';
import type { Argument, Sample, Script } from './script';
import { Usage } from './usage';

const MOST_SIBLINGS = 12;

/** Turns the calls that a test makes into its statements: first watches what they do, then makes up their inputs. */
export class ScriptBuilder {
  private readonly observer: Observer;
  private readonly sampler: Sampler;
  private readonly usages = new Map<Term, Usage>();
  private readonly samples = new Map<Term, Sample>();
  private readonly setUp: Script['setUp'] = [];
  /** The names of the workspace's functions are taken too, as the test may import them. */
  private readonly taken = new Set(['result', 'test', 'it', 'assert', 'expect', 'placeholder', 't', 'self']);

  constructor(
    private readonly definitions: Definitions,
    path: FailingPath,
    private readonly action: Invocation,
  ) {
    this.observer = new Observer(definitions, path);
    this.sampler = new Sampler(definitions, this.observer, action.fn.file.language);
  }

  async build(
    earlier: readonly Invocation[],
    crashing: FunctionNode | undefined,
  ): Promise<Pick<Script, 'setUp' | 'action' | 'expectsResult'>> {
    for (const call of [...earlier, this.action]) await this.observe(call);
    if (crashing && crashing !== this.action.fn && !this.observer.entered.has(crashing)) {
      const what = `values below that lead ${ownerLabel(this.action.fn)} to ${ownerLabel(crashing)}; then delete this line`;
      this.setUp.push({ value: { kind: 'placeholder', what } });
    }
    for (const term of [...this.usages.keys()]) if (term.kind === 'call') await this.observeSiblings(term);
    for (const call of earlier) {
      const value = await this.call(call);
      this.setUp.push({ value });
    }
    const action = await this.call(this.action);
    return { setUp: this.setUp, action, expectsResult: alwaysGivesSomething(this.action.fn) };
  }

  private async observe(term: Term): Promise<Usage> {
    const usage = this.usages.get(term) ?? (await this.observeAfresh(term));
    this.usages.set(term, usage);
    return usage;
  }

  private async observeAfresh(term: Term): Promise<Usage> {
    if (term.kind === 'input') return term.usage;
    if (term.kind === 'member') return (await this.observe(term.object)).field(term.name);
    if (term.kind === 'list') return Object.assign(new Usage(), { element: await this.observe(term.item) });
    const args = [];
    for (const argument of term.args) args.push(await this.observe(argument));
    if (term.kind === 'call') {
      const { file, name = '', className = '' } = term.fn;
      for (const each of [
        name,
        className,
        file.namespace ?? '',
        ...file.imports.map(({ local = '' }) => local),
      ])
        this.taken.add(each);
      const receiver = term.receiver && (await this.observe(term.receiver));
      return this.observer.observe(term.fn, receiver, args, term === this.action ? 'failing' : 'near');
    }
    const instance = new Usage();
    const constructor = constructorOf(term.class);
    args.forEach((usage, index) => instance.written.set(nameOf(term.parameters[index]?.target) ?? '', usage));
    if (constructor) await this.observer.observe(constructor, instance, args, 'near');
    return instance;
  }

  /** The fix will likely use the object as its other methods do, so it must be fit for those too. */
  private async observeSiblings({ fn, receiver }: Invocation): Promise<void> {
    const owner = await this.definitions.classOf(fn);
    const self = receiver && this.usages.get(receiver);
    for (const member of owner?.members.slice(0, MOST_SIBLINGS) ?? []) {
      if (member.kind === 'function' && member !== fn && !member.isConstructor)
        await this.observer.observe(member, self, [], 'apart');
    }
  }

  private async call({ fn, receiver, args }: Invocation): Promise<Sample> {
    const owner = await this.definitions.classOf(fn);
    if (owner && fn.isConstructor)
      return { kind: 'new', class: owner, args: await this.arguments(fn.parameters, args) };
    const make = (usage: Usage) =>
      owner ? instanceOf(this.sampler, owner, usage, 0) : this.sampler.sample(usage);
    const self = fn.className && receiver && !isStatic(fn) ? await this.sample(receiver, make) : undefined;
    return { kind: 'call', fn, receiver: self, args: await this.arguments(fn.parameters, args) };
  }

  private async arguments(parameters: readonly Assignment[], terms: readonly Term[]): Promise<Argument[]> {
    const args = [];
    for (const [index, parameter] of parameters.entries()) {
      const term = terms[index];
      const make = async (usage: Usage) => (await this.sampler.argument(parameter, usage)).value;
      args.push({ parameter, value: term && (await this.sample(term, make, nameOf(parameter.target))) });
    }
    return args;
  }

  private async sample(
    term: Term,
    make: (usage: Usage) => Promise<Sample | undefined>,
    name?: string,
  ): Promise<Sample | undefined> {
    const value = this.samples.get(term) ?? (await this.sampleAfresh(term, make));
    if (!value) return undefined;
    const isSmall = ['plain', 'nothing', 'variable', 'member', 'constant', 'code'].includes(value.kind);
    // Java would want the type of any other variable spelled out.
    const isInline = isSmall || (this.action.fn.file.language === 'java' && value.kind !== 'new');
    const own = term.kind === 'input' ? term.usage.name : term.kind === 'new' ? term.class.name : undefined;
    const sample = isInline ? value : this.variable(term.variable ?? own ?? name ?? 'value', value);
    this.samples.set(term, sample);
    return sample;
  }

  private async sampleAfresh(
    term: Term,
    make: (usage: Usage) => Promise<Sample | undefined>,
  ): Promise<Sample | undefined> {
    switch (term.kind) {
      case 'input':
        return make(term.usage);
      case 'call':
        return this.call(term);
      case 'new':
        return { kind: 'new', class: term.class, args: await this.arguments(term.parameters, term.args) };
      case 'list': {
        const item = await this.sample(term.item, (usage) => this.sampler.sample(usage));
        return { kind: 'list', items: item ? [item] : [] };
      }
      case 'member': {
        const object = await this.sample(term.object, (usage) => this.sampler.sample(usage));
        return object && { kind: 'member', object, name: term.name };
      }
    }
  }

  private variable(wanted: string, value: Sample): Sample {
    const isPython = this.action.fn.file.language === 'python';
    const plain = wanted.replace(/^[^\p{L}]+/u, '') || 'value';
    const base = isPython
      ? plain.replace(/(?<=[a-z])[A-Z]/g, '_$&').toLowerCase()
      : plain.charAt(0).toLowerCase() + plain.slice(1);
    let name = base;
    for (let copy = 2; this.taken.has(name) || RESERVED.test(name); copy++) name = `${base}${copy}`;
    this.taken.add(name);
    this.setUp.push({ variable: name, value });
    return { kind: 'variable', name };
  }
}

/** What the name of a class such as `Package` or `Import` could become. */
const RESERVED =
  /^(?:case|class|default|function|import|export|interface|map|package|range|return|select|switch|type)$/;

function alwaysGivesSomething(fn: FunctionNode): boolean {
  const returns = within(fn, 'return');
  const givesValue = returns.every(({ value, implicit }) => value && !isNothing(value) && !implicit);
  return (
    returns.length > 0 &&
    givesValue &&
    alwaysLeaves(fn.body, false) &&
    !/\b(?:void|None|null|undefined|Optional)\b/.test(fn.returnType ?? '')
  );
}
