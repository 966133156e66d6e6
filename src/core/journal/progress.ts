import type { Journal, JournalHypothesis, RecordedReview, Run, Status } from './journal';

export function withStatus({ hypotheses }: Pick<Journal, 'hypotheses'>, status: Status): JournalHypothesis[] {
  return hypotheses.filter((hypothesis) => hypothesis.status === status);
}

/** One test's runs: what another test showed proves nothing about it. */
export function runsOf({ runs }: Journal, path: string | undefined): Run[] {
  return runs.filter(({ place }) => !place || place.path === path);
}

interface Proof {
  reproduced?: Run;
  /** The last run, if it verified the fix as that stands now. */
  verified?: Run;
  last?: Run;
  /** The reviews show that the fix changed, and the test has not been run since. */
  isStale: boolean;
}

/** What the recorded runs of the journal's test prove. */
export function proofOf(journal: Journal): Proof {
  const runs = runsOf(journal, journal.test?.path);
  const reproduced = runs.find(({ outcome }) => outcome === 'reproduced');
  const last = runs.at(-1);
  const isStale = journal.reviews.some((review, index, reviews) => {
    const before = reviews[index - 1];
    return before && last?.time && (review.time ?? '') > last.time && gistOf(before) !== gistOf(review);
  });
  // A later run can take a verification back, and a hand edit cannot make one without a failing run.
  const isVerified = reproduced && !isStale && last?.outcome === 'verified';
  return { reproduced, verified: isVerified ? last : undefined, last, isStale };
}

function gistOf({ files, findings }: RecordedReview): string {
  return [...files, ...findings.map(({ sentence }) => sentence)].join('\n');
}
