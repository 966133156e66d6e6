import type { Node } from '../../syntax/model';
import type { Comparison } from '../conditions';
import type { BoundarySource, Making, Problem } from '../trail';
import type { Hop, Scope, Value } from '../walk/value';

/** The kind of bad value that is sought. */
export interface Want {
  problem: Problem;
  /** The error's message, which often shows the value. */
  message: string;
  /** The type that the value had, as `typeFamily` names it, or else what it should have been. */
  type?: string;
  expected?: 'function' | 'collection';
  /** The member or key that was wanted of it, and the code that asked. */
  member?: string;
  key?: string;
  read?: Node;
  /** It is the index that is followed, not the collection. */
  isIndex?: boolean;
  /** A test for truth failed, which other problems would explain as well. */
  isOneOfSeveral?: boolean;
  /** It can be inside a collection, as in the argument of a serializer. */
  mayBeNested?: boolean;
  /** Of a rejected value: the test that it failed, and what it is known not to be. */
  test?: Comparison;
  excluded?: Problem[];
  /** The code that usually makes a value that gives this error. */
  cause?: RegExp;
}

/** How well an origin explains the bad value. */
export const Strength = {
  /** It gives just such a value whenever it runs. */
  certain: 5,
  /** It can give one: a lookup, a filter, data from outside. */
  likely: 4,
  /** A first value that other code may have replaced. */
  leftOver: 3,
  /** Nothing is known of it, but a computation is likelier to go wrong than a constant. */
  computed: 2.5,
  /** Nothing speaks for it or against it. */
  possible: 2,
  /** It could give one, but the route to it is a guess. */
  guessed: 1,
  lost: 0,
} as const;

export interface Verdict {
  strength: number;
  /** The code to blame, and the run that it is in. */
  node: Node;
  scope: Scope;
  route: Hop[];
  sentence: string;
  end:
    | { kind: 'made'; how: Making }
    | { kind: 'boundary'; source: BoundarySource }
    | { kind: 'lost'; reason: string };
  /** It can give this kind of value, however unsure the route to it is. */
  fits?: boolean;
}

/** Blames the origin of a value, or a node near it. */
export function blame(
  value: Value,
  strength: number,
  how: Making,
  sentence: string,
  node = value.node,
): Verdict {
  return {
    strength: discounted(value, strength),
    node,
    scope: value.scope,
    route: value.route,
    sentence,
    end: { kind: 'made', how },
    fits: strength >= Strength.likely,
  };
}

/** Blames a step on the way of a value that was sound where it was made. */
export function blameHop(value: Value, hop: Hop, sentence: string): Verdict {
  const route = value.route.slice(0, value.route.indexOf(hop));
  return blame({ ...value, scope: hop.scope, route }, Strength.certain, 'mix-up', sentence, hop.node);
}

export function discounted({ isGuessed, isPlaceholder }: Value, strength: number): number {
  return Math.min(strength, isGuessed ? Strength.guessed : isPlaceholder ? Strength.leftOver : strength);
}

/** Blames a line that shows its fault by itself. */
export function faultAt(node: Node, scope: Scope, how: Making, sentence: string): Verdict {
  return { strength: Strength.certain, node, scope, route: [], sentence, end: { kind: 'made', how } };
}

/** Verdicts that were found by going on from a value. */
export function beyond(value: Value, verdicts: Verdict[]): Verdict[] {
  return verdicts.map((verdict) => ({
    ...verdict,
    strength: discounted(value, verdict.strength),
    route: [...value.route, ...verdict.route],
  }));
}

export function isTelling({ strength }: Verdict): boolean {
  return strength >= Strength.leftOver;
}
