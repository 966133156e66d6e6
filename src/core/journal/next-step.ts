import type { Hypothesis } from '../diagnose/diagnosis';
import { counted } from '../sentence';
import { type Place, shortPlace } from '../workspace';
import { nextHypotheses } from './deep-track';
import type { Journal, Subject } from './journal';
import { proofOf, withStatus } from './progress';
import { currentTrack, REJECTIONS_BEFORE_DEEP } from './track';

export interface NextStep {
  kind: StepKind;
  /** A few words, as on a button. */
  label: string;
  /** One sentence on why this comes next. */
  why: string;
  /** The hypothesis that the step is about. */
  number?: number;
  /** For `add-hypothesis`, the one to add. Without it, the user types one. */
  hypothesis?: Hypothesis;
  /** The code that the step is about. */
  place?: Place;
}

export type StepKind =
  | 'collect-evidence'
  | 'test-hypothesis'
  | 'add-hypothesis'
  | 'five-whys'
  | 'entry-point'
  | 'set-status'
  | 'write-test'
  | 'run-test'
  | 'review-fix'
  | 'copy-report';

/**
 * The one thing to do next. It follows the furthest that the user has come, so a skipped step never
 * blocks. `journal` is undefined before the file exists; `subject` until the trace has been analysed.
 */
export function nextStep(journal: Journal | undefined, subject: Subject | undefined): NextStep {
  if (!journal) return firstStep(subject);
  const [confirmed] = withStatus(journal, 'Confirmed');
  if (journal.test) return provingStep(journal, confirmed?.place ?? subject?.diagnosis.suspects[0]);
  if (!confirmed && journal.reviews.length === 0) return investigatingStep(journal, subject);
  const why = confirmed ? `H${confirmed.number} is confirmed.` : 'Nothing proves the fix yet.';
  return {
    kind: 'write-test',
    label: 'Write a reproduction test',
    why: `${why} A test that fails without the fix will prove it.`,
    number: confirmed?.number,
    place: confirmed?.place,
  };
}

function firstStep(subject: Subject | undefined): NextStep {
  const [best] = subject?.diagnosis.hypotheses ?? [];
  return evidenceStep(subject) ?? (best ? testStep({ ...best, number: 1 }) : ownHypothesisStep());
}

function investigatingStep(journal: Journal, subject: Subject | undefined): NextStep {
  const [pending] = withStatus(journal, 'Pending');
  const isUntouched =
    journal.notes.length === 0 &&
    journal.hypotheses.every((each) => each.speculative && each.status === 'Pending');
  const evidence = isUntouched ? evidenceStep(subject) : undefined;
  if (evidence) return evidence;
  if (
    subject &&
    journal.fiveWhys.length === 0 &&
    withStatus(journal, 'Rejected').length >= REJECTIONS_BEFORE_DEEP
  ) {
    return {
      kind: 'five-whys',
      label: 'Ask the five whys',
      why: 'Two hypotheses were rejected, so go back over the chain of causes.',
    };
  }
  if (pending) return testStep(pending);
  if (!subject) return ownHypothesisStep();

  const [hypothesis] = nextHypotheses(journal, subject.diagnosis);
  if (hypothesis) {
    return {
      kind: 'add-hypothesis',
      label: 'Take up the next suspect',
      why: hypothesis.title,
      hypothesis,
      place: hypothesis.place,
    };
  }
  const { entryPoint } = subject.diagnosis;
  if (entryPoint && journal.entryPoint.length === 0 && currentTrack(journal, subject)?.track === 'deep') {
    return {
      kind: 'entry-point',
      label: 'Question the entry point',
      why: entryPoint.question ?? `Record how the path was entered, at ${shortPlace(entryPoint.place)}.`,
      place: entryPoint.place,
    };
  }
  return ownHypothesisStep();
}

function evidenceStep(subject: Subject | undefined): NextStep | undefined {
  const [needed] = subject?.diagnosis.evidenceNeeded ?? [];
  return needed ? { kind: 'collect-evidence', label: 'Collect evidence', why: needed } : undefined;
}

function testStep({ number, testPlan, place }: Hypothesis & { number: number }): NextStep {
  const why = testPlan || 'Find the result that would refute it, look for that result, then set its status.';
  return { kind: 'test-hypothesis', label: `Test H${number}`, why, number, place };
}

function ownHypothesisStep(): NextStep {
  return { kind: 'add-hypothesis', label: 'Add a hypothesis', why: 'No hypothesis is left to test.' };
}

function provingStep(journal: Journal, cause: Place | undefined): NextStep {
  const { reproduced, verified, last } = proofOf(journal);
  const run = (label: string, why: string): NextStep => ({
    kind: 'run-test',
    label,
    why,
    place: last?.place,
  });
  if (!last) return run('Run the reproduction', 'The test must fail with this failure before the fix.');
  if (!reproduced) return run('Make the test reproduce it', last.sentence);

  const review = journal.reviews.at(-1);
  const reviewStep = (label: string, why: string, place = cause): NextStep => ({
    kind: 'review-fix',
    label,
    why,
    place,
  });
  const fixIt = `The failure is reproduced. Fix it ${cause ? `at ${shortPlace(cause)}` : 'at its cause'}.`;
  if (!review || review.files.length === 0) {
    return verified
      ? reviewStep('Review the fix', 'A test also passes when a fix only hides the failure.')
      : reviewStep('Fix the cause, then review', fixIt);
  }
  const [finding] = review.findings;
  if (finding) {
    return reviewStep(
      `Resolve ${counted(review.findings.length, 'finding')}, then review`,
      finding.sentence,
      finding.place,
    );
  }
  const ranSinceReview = (last.time ?? '') > (review.time ?? '');
  if (!verified && ranSinceReview) return run('Finish the fix, then run again', last.sentence);
  if (!verified)
    return run('Verify the fix', 'The review found nothing. The test and its neighbours must now pass.');

  const [pending] = withStatus(journal, 'Pending');
  if (pending && withStatus(journal, 'Confirmed').length === 0) {
    const why = 'The fix is verified, but the report names a root cause only from a confirmed hypothesis.';
    return { kind: 'set-status', label: `Confirm or reject H${pending.number}`, why, number: pending.number };
  }
  return { kind: 'copy-report', label: 'Copy the report', why: 'The fix is reviewed and verified.' };
}
