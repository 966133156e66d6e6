import type { Codebase } from '../../codebase';
import { filesMentioning } from '../../syntax/callers';
import type { FunctionNode, Node, SourceFile } from '../../syntax/model';
import { enclosing } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import type { StackEntry } from '../stack';
import { evaluate } from './expressions';
import { lost, type Scope, type Value } from './value';

const MOST_VISITS = 3000;
const DEEPEST_VISIT = 48;
const STEP_DEPTH = 4;
const MOST_VALUES = 24;
const MOST_SEARCHES = 30;
const FILES_A_SEARCH = 6;
/** How much of the remaining work one of several branches may use, so that the first cannot starve the rest. */
const BRANCH_SHARE = 0.6;

/** Answers "what can this expression hold, and from where?" within a fixed amount of work. */
export class Walker {
  readonly frames: Scope[];
  private readonly known = new Map<Scope, Map<Node, Value[]>>();
  private readonly anyRuns = new Map<FunctionNode | undefined, Scope>();
  private readonly searches = new Set<string>();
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
    if (this.visits >= this.ceiling || this.depth >= DEEPEST_VISIT) {
      this.cutoffs++;
      return [lost(node, scope, 'it has too many possible sources to follow')];
    }

    // A value that depends on itself adds nothing new.
    known.set(node, []);
    const cutoffs = this.cutoffs;
    this.visits++;
    this.depth++;
    const values = mostTelling(await evaluate(this, node, scope));
    this.depth--;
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

  /** Runs a step that may lead to another of its kind, unless too many are under way. */
  async deeper<Result>(job: () => Promise<Result[]>): Promise<Result[]> {
    if (this.depth >= DEEPEST_VISIT || this.visits++ >= MOST_VISITS * 2) return [];
    this.depth += STEP_DEPTH;
    const results = await job();
    this.depth -= STEP_DEPTH;
    return results;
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

  /** The nearest files with a line that holds the word and passes the test. Tests count only from a test. */
  async filesWith(word: string, near: SourceFile, line: (text: string) => boolean): Promise<SourceFile[]> {
    if (this.searches.size >= MOST_SEARCHES && !this.searches.has(word)) return [near];
    this.searches.add(word);
    const path = (path: string) => path === near.path || !isTestPath(path);
    return filesMentioning(word, near, this.codebase, { mostFiles: FILES_A_SEARCH, line, path });
  }
}

/** Each origin once; when there are too many, guesses and dead ends go first. */
function mostTelling(values: Value[]): Value[] {
  const distinct = values.filter(
    (value, index) =>
      values.findIndex(
        (other) =>
          other.node === value.node &&
          other.origin.kind === value.origin.kind &&
          other.scope.invocation?.call === value.scope.invocation?.call &&
          other.isGuessed === value.isGuessed &&
          other.excluded?.length === value.excluded?.length,
      ) === index,
  );
  if (distinct.length <= MOST_VALUES) return distinct;
  const doubt = ({ isGuessed, origin }: Value) => Number(isGuessed ?? false) + Number(origin.kind === 'lost');
  return distinct.toSorted((a, b) => doubt(a) - doubt(b)).slice(0, MOST_VALUES);
}
