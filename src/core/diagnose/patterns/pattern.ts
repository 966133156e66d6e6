import type { Language } from '../../parse/trace';
import type { MatchedPattern } from '../diagnosis';
import type { Theory } from '../hypotheses/theory';
import type { Subject } from './subject';

/** One row of the table of failures that are not about a value. */
export interface FailurePattern extends Pick<MatchedPattern, 'id' | 'name' | 'class' | 'intermittent'> {
  /** Exception types, with as much of the qualifier as tells them from their namesakes. */
  types?: readonly string[];
  /** Whole words of the message, in lower case. `…` stands for any text. */
  phrases: readonly string[];
  collect(subject: Subject): (Evidence | false)[];
  /** The likeliest first. */
  causes(subject: Subject): (Theory | false)[];
  prevention: string;
}

export interface Evidence {
  what: string;
  /** With a command for each runtime, the whole item is left out for the others. */
  command?: string | Partial<Record<Language, string>>;
}

// db.internal   ::1   @scope/name   /var/lib/app/state.json   5432
const INERT_WORD = /^(?:[\w/.:]|@\w+[\w.-]*\/)[\w/.:+-]*$/;

/**
 * Writes a command around words from the trace. There is no command unless each word is known and
 * means nothing to a shell, nor reads as an option: the user is going to paste this.
 */
export function shell(parts: TemplateStringsArray, ...words: (string | undefined)[]): string | undefined {
  const areInert = words.every((word) => word !== undefined && word.length <= 255 && INERT_WORD.test(word));
  return areInert ? String.raw({ raw: parts }, ...words) : undefined;
}

export const THREAD_DUMP: Evidence['command'] = {
  jvm: 'jcmd PID Thread.print -l',
  python: 'py-spy dump --pid PID',
  dotnet: 'dotnet-stack report --process-id PID',
  go: 'dlv attach PID',
  ruby: 'rbspy snapshot --pid PID',
  rust: 'gdb -p PID -batch -ex "thread apply all bt"',
  native: 'gdb -p PID -batch -ex "thread apply all bt"',
};
