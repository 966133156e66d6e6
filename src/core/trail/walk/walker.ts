import type { Codebase } from '../../codebase';
import { parentFolder } from '../../folders';
import { filesMentioning } from '../../syntax/callers';
import type { FunctionNode, Node, SourceFile } from '../../syntax/model';
import { enclosing } from '../../syntax/queries';
import type { StackEntry } from '../stack';
import { evaluate } from './expressions';
import { isComment, type Mention, MENTIONS } from './mentions';
import { typeOf } from './types';
import { lost, type Scope, type Value } from './value';

export const TOO_FAR = 'its sources are too many or too far away to follow';

const MOST_VISITS = 1000;
const DEEPEST_VISIT = 64;
const LONGEST_ROUTE = 80;
const MOST_JUDGEMENTS = 400;
const MOST_VALUES = 20;
const MOST_SEARCHES = 16;
const FILES_A_SEARCH = 5;
const MOST_FILES_FOUND = 16;
/** How many times in a row the walk goes up to callers that the trace does not show. */
const MOST_CLIMBS = 3;
/** How much of the remaining work one of several branches may use, so that the first cannot starve the rest. */
const BRANCH_SHARE = 0.6;

/** Answers "what can this expression hold, and from where?" within a fixed amount of work. */
export class Walker {
  readonly frames: Scope[];
  private readonly known = new Map<Scope, Map<Node, Value[]>>();
  private readonly anyRuns = new Map<FunctionNode | undefined, Scope>();
  private readonly searches = new Map<string, SourceFile[]>();
  private readonly filesFound = new Set<string>();
  private climbs = 0;
  private judgements = 0;
  private visits = 0;
  private ceiling = MOST_VISITS;
  private depth = 0;
  private cutoffs = 0;

  constructor(
    readonly codebase: Codebase,
    readonly stack: StackEntry[],
  ) {
    this.frames = stack.map(({ fn }, frame) => ({ fn, frame }));
  }

  /** `near` is any scope from which the walk came to the node. */
  async valuesOf(node: Node, near: Scope): Promise<Value[]> {
    this.codebase.signal?.throwIfAborted();
    const scope = this.scopeOf(node, near);
    const known = this.known.get(scope) ?? new Map<Node, Value[]>();
    this.known.set(scope, known);
    const earlier = known.get(node);
    if (earlier) return earlier;

    // A value that depends on itself adds nothing new.
    known.set(node, []);
    const { cutoffs } = this;
    const values = await this.deeper(
      async () => mostTelling(await evaluate(this, node, scope)),
      [lost(node, scope, TOO_FAR)],
    );
    if (cutoffs === this.cutoffs) known.set(node, values);
    else known.delete(node);
    return values;
  }

  /** Follows each branch in turn. */
  async each<Item, Result>(
    items: readonly Item[],
    follow: (item: Item) => Promise<Result[]>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    for (const [index, item] of items.entries()) {
      results.push(
        ...(await this.sharing(index === items.length - 1 ? 1 : BRANCH_SHARE, () => follow(item))),
      );
    }
    return results;
  }

  /** Runs a step that can lead to further steps. Every recursion of the walk goes through here, so it ends. */
  async deeper<Result>(step: () => Promise<Result>, whenSpent: Result): Promise<Result> {
    if (this.visits >= this.ceiling || this.depth >= DEEPEST_VISIT) {
      this.cutoffs++;
      return whenSpent;
    }
    this.visits++;
    this.depth++;
    const result = await step();
    this.depth--;
    return result;
  }

  /** Judges a value. This has an allowance of its own, so that what a long walk found is not thrown away. */
  async judging<Result>(step: () => Promise<Result[]>): Promise<Result[]> {
    return this.judgements++ < MOST_JUDGEMENTS ? step() : [];
  }

  /** Runs a step that goes up to callers that the trace does not show. */
  async climbing(step: () => Promise<Value[]>): Promise<Value[]> {
    if (this.climbs >= MOST_CLIMBS) return [];
    this.climbs++;
    const values = await step();
    this.climbs--;
    return values;
  }

  /** Runs a side question on a share of the remaining work. */
  async sharing<Result>(share: number, job: () => Promise<Result>): Promise<Result> {
    const { ceiling } = this;
    this.ceiling = this.visits + (ceiling - this.visits) * share;
    const result = await job();
    this.ceiling = ceiling;
    return result;
  }

  /** The run of the function around `node`: one that `near` is inside, or the trace's, or any. */
  scopeOf(node: Node, near: Scope): Scope {
    const fn = enclosing(node, 'function');
    let frame = 0;
    for (let scope: Scope | undefined = near; scope; scope = scope.outer) {
      if (scope.fn === fn) return scope;
      frame = scope.frame ?? frame;
    }
    const isAround = (inner: Node | undefined): boolean =>
      !!inner && (inner === fn || isAround(inner.parent));
    if (!fn || isAround(near.fn))
      return this.frames.slice(frame).find((scope) => scope.fn === fn) ?? this.anyRun(fn);
    // A closure shares the run that made it; a function that the walk has not entered could be any run.
    return fn.isLambda ? { ...this.anyRun(fn), outer: near } : this.anyRun(fn);
  }

  anyRun(fn: FunctionNode | undefined): Scope {
    const scope = this.anyRuns.get(fn) ?? { fn };
    this.anyRuns.set(fn, scope);
    return scope;
  }

  /** The nearest files that mention a word in a certain way. A test counts only when the walk is in it. */
  async filesWith(mention: Mention, word: string, near: SourceFile): Promise<SourceFile[]> {
    const key = `${mention} ${word} ${parentFolder(near.path)}`;
    const earlier = this.searches.get(key);
    if (earlier ?? this.searches.size >= MOST_SEARCHES) return [...new Set([near, ...(earlier ?? [])])];
    const line = (text: string) => !isComment(text) && MENTIONS[mention](text, word);
    const mayOpen = (path: string) => this.filesFound.size < MOST_FILES_FOUND || this.filesFound.has(path);
    const path = (path: string) => path === near.path || mayOpen(path);
    const files = await filesMentioning(word, near, this.codebase, {
      mostFiles: FILES_A_SEARCH,
      skipsTests: true,
      line,
      path,
    });
    for (const file of files) this.filesFound.add(file.path);
    this.searches.set(key, files);
    return files;
  }
}

/** Each origin once; when there are too many, guesses and dead ends go first. */
function mostTelling(found: Value[]): Value[] {
  const values = found.map((value): Value =>
    value.route.length > LONGEST_ROUTE
      ? { ...value, origin: { kind: 'lost', reason: TOO_FAR }, route: value.route.slice(0, LONGEST_ROUTE) }
      : value,
  );
  const distinct = values.filter(
    (value, index) =>
      values.findIndex(
        (other) =>
          other.node === value.node &&
          other.origin.kind === value.origin.kind &&
          typeOf(other) === typeOf(value) &&
          other.scope.invocation?.call === value.scope.invocation?.call &&
          other.isGuessed === value.isGuessed &&
          other.excluded?.length === value.excluded?.length,
      ) === index,
  );
  if (distinct.length <= MOST_VALUES) return distinct;
  const doubt = ({ isGuessed, origin }: Value) => Number(isGuessed ?? false) + Number(origin.kind === 'lost');
  return distinct.toSorted((a, b) => doubt(a) - doubt(b)).slice(0, MOST_VALUES);
}
