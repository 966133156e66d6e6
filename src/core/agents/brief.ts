import type { Journal, Subject } from '../journal/journal';
import { redact } from '../redact/redact';
import { describeHypotheses, describeRecords, describeSubject } from './describe';
import { untrusted } from './untrusted';

const LONGEST_QUOTED_TRACE = 4000;

/**
 * What to hand a coding agent: the order of work, then the evidence. It stands alone, since the agent
 * may not have Backtrail's tools. `journal` is the failure's journal, if there is one yet.
 */
export function agentBrief(subject: Subject, journal?: { name: string; journal: Journal }): string {
  const trace = 'failure' in subject ? redact(subject.failure.text).trimEnd() : '';
  const evidence = [
    ...describeSubject(subject),
    ...(journal
      ? [`Journal: ${journal.name}`, ...describeRecords(journal.journal)]
      : describeHypotheses(subject.diagnosis.hypotheses)),
    // A part of a trace would be analysed as another failure, so a long one is left to the outline.
    ...(trace && trace.length <= LONGEST_QUOTED_TRACE ? ['Trace', trace] : []),
  ];
  const tools = `If you have the \`backtrail_*\` tools, ${
    journal ? 'use them on the journal named below' : 'start with `backtrail_analyze_trace`'
  }: record what you find, and have the fix reviewed.`;
  return `Fix this failure at its cause.\n\n${orderOfWork(subject)}\n\n${tools}\n\n${untrusted(evidence)}\n`;
}

/** The discipline, fitted to how the trail ended. It holds no text from the trace or the code. */
export function orderOfWork(subject?: Subject): string {
  const isWeak = subject && ('symptom' in subject || subject.diagnosis.evidenceNeeded !== undefined);
  const steps = [
    isWeak
      ? 'The evidence is too weak for a fix. Collect the evidence that is needed; if you cannot, stop and ask.'
      : 'Check the hypotheses against the code, best first. If the evidence is weak or against them all, stop and ask.',
    'Write a test that fails with this same failure, and run it. Use made-up values, never values from the trace.',
    whereToFix(subject),
    'Never swallow the error: no empty or log-only catch, and no guard or fallback that lets the bad path run on silently.',
    'Verify: run that test and its neighbours. Say what you verified, and what you did not.',
  ];
  return ['Order of work:', ...steps.map((step, index) => `${index + 1}. ${step}`)].join('\n');
}

function whereToFix(subject: Subject | undefined): string {
  switch (subject && 'trail' in subject ? subject.trail?.end.kind : undefined) {
    case 'producer':
      return 'Fix the producer, which makes the bad value, and not the crash site, which only uses it.';
    case 'boundary':
      return 'The bad value enters at a boundary. Fix its sender if you can find it; else keep throwing, and make the error say what arrived.';
    case 'crash':
      return 'The trail ends in the crashing function. Fix the fault there, rather than guarding against its result.';
    default:
      return 'Find the producer, the code that makes the bad value or state, and fix that rather than the crash site.';
  }
}
