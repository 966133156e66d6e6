import type { Finding } from '../diagnose/diagnosis';
import type { ResolvedFrame } from '../resolve/resolved';
import type { Place } from '../workspace';

/** One line of a failure's outline, which the sidebar shows as a tree and the command line prints. */
export interface Row {
  kind: RowKind;
  label: string;
  description?: string;
  /** Sentences that say in full what the label and description shorten. */
  details?: string[];
  place?: Place;
  frame?: ResolvedFrame;
  /** A shell command for the user to copy. */
  command?: string;
  /** The hash of the commit that the row shows. */
  commit?: string;
  /** What the journal keeps when the row is added to it as evidence. */
  evidence?: Finding & { quote?: string };
  children?: Row[];
  /** Whether the children show at first. */
  open?: boolean;
}

export type RowKind =
  | 'exception'
  | 'cause'
  | 'thread'
  | 'section'
  | 'producer'
  | 'boundary'
  | 'crash'
  | 'caller'
  | 'step'
  | 'decision'
  | 'lost'
  | 'own-frame'
  | 'other-frame'
  | 'unresolved-frame'
  | 'ambiguous-frame'
  | 'diverged-frame'
  | 'fold'
  | 'cycle'
  | 'entry'
  | 'question'
  | 'advice'
  | 'enrichment'
  | 'command'
  | 'commit'
  | 'timeline'
  | 'note'
  | 'warning';

/** A titled group of rows, or nothing when it would be empty. */
export function section(label: string, children: Row[], more: Partial<Row> = {}): Row[] {
  return children.length > 0 ? [{ kind: 'section', label, children, ...more }] : [];
}
