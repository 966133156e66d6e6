import type { RowKind } from '../../core/outline/row';

const CRASH = 'backtrail.crash';
const PRODUCER = 'backtrail.producer';
const OWN = 'backtrail.caller';
const QUIET = 'disabledForeground';
const WARNING = 'list.warningForeground';

/** Each kind of row: its codicon and colour, and what a screen reader says in their place. */
export const ROW_LOOKS: Record<RowKind, { codicon?: string; colour?: string; spoken?: string }> = {
  exception: { codicon: 'error', colour: CRASH, spoken: 'exception' },
  cause: {},
  thread: {},
  section: {},
  producer: { codicon: 'target', colour: PRODUCER, spoken: 'producer' },
  boundary: { codicon: 'sign-in', colour: PRODUCER, spoken: 'boundary' },
  crash: { codicon: 'zap', colour: CRASH, spoken: 'crash site' },
  caller: { codicon: 'indent', colour: OWN, spoken: 'caller' },
  step: { codicon: 'arrow-down', colour: PRODUCER, spoken: 'trail step' },
  decision: { codicon: 'git-branch', colour: PRODUCER, spoken: 'condition' },
  lost: { codicon: 'debug-disconnect' },
  'own-frame': { codicon: 'indent', colour: OWN, spoken: 'your frame' },
  'other-frame': { codicon: 'library', colour: QUIET, spoken: 'library frame' },
  'unresolved-frame': { codicon: 'circle-slash', colour: QUIET },
  'ambiguous-frame': { codicon: 'question', colour: WARNING },
  'diverged-frame': { codicon: 'warning', colour: WARNING },
  fold: { codicon: 'ellipsis', colour: QUIET },
  cycle: { codicon: 'sync' },
  entry: { codicon: 'sign-in', spoken: 'entry point' },
  question: { codicon: 'question' },
  advice: { codicon: 'lightbulb' },
  enrichment: { codicon: 'edit' },
  command: { codicon: 'terminal', spoken: 'command to copy' },
  commit: { codicon: 'git-commit', spoken: 'commit' },
  timeline: {},
  note: {},
  warning: { codicon: 'warning', colour: WARNING, spoken: 'warning' },
};
