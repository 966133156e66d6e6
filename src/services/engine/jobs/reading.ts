import type { HistoryEntry } from '../../../core/history';
import { readFailures } from '../../../core/logs/read-failures';
import { errorLine } from '../../../core/outline/frame-labels';
import { redact, redactDeep } from '../../../core/redact/redact';
import { shorten } from '../../../core/sentence';
import { type DebuggedException, debuggedText } from '../../../core/debugged';
import { UserError } from '../../../core/user-error';
import type { Question } from './analysis';

const LONGEST_TITLE = 160;

/** From text to failures, and between failures and the stored history. */
export const readingJobs = {
  read: (text: string) => readFailures(text),

  debuggedText: (exception: DebuggedException) => debuggedText(exception),

  historyEntry({ question, fingerprint }: { question: Question; fingerprint: string }): HistoryEntry {
    const time = new Date().toISOString();
    if ('symptom' in question) {
      const text = redact(question.symptom);
      return { kind: 'symptom', fingerprint, title: shorten(text, LONGEST_TITLE), time, text };
    }
    const { exceptions, text, count, production } = redactDeep(question.failure);
    const title = shorten(exceptions.slice(0, 1).map(errorLine).join(''), LONGEST_TITLE);
    return { kind: 'failure', fingerprint, title, time, text, count, production };
  },

  /** Reads a stored trace again. It keeps its stored fingerprint, by which its journal knows it. */
  recall(stored: Pick<HistoryEntry, 'kind' | 'text'> & Partial<HistoryEntry>): Question {
    if (stored.kind === 'symptom') return { symptom: stored.text };
    const [failure] = readFailures(stored.text).failures;
    if (!failure) throw new UserError('The stored text no longer holds a stack trace.');
    const { fingerprint = failure.fingerprint, count = 1, production = failure.production } = stored;
    return { failure: { ...failure, fingerprint, count, production } };
  },
};
