import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { ownerLabel } from '../../syntax/queries';
import type { Verdict, Want } from '../judge/verdict';
import type { Scope } from '../walk/value';

/** An expression that may be the bad value. A line often has several, and the best trail decides. */
export interface Start {
  node: Node;
  scope: Scope;
  want: Want;
  /** The operation or throw that failed on it. */
  site: Node;
  /** What happens there, as the first step of the trail. */
  sentence: string;
  /** A little is taken off the strength of its trails. */
  isUnlikely?: boolean;
  /** Set when the line itself shows the fault. */
  verdict?: Verdict;
}

/** `money reads \`locale.decimal\``. */
export function doing(verb: string, node: Node): string {
  return `${ownerLabel(node)} ${verb} ${code(textOf(node))}`;
}
