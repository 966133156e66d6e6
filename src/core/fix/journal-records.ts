import type { NewReview } from '../journal/write/proof';
import type { Review } from './review/review';

/** A review as the journal keeps it. `time` is ISO 8601. */
export function reviewRecord({ changedFiles, findings, hasRegressionTest }: Review, time: string): NewReview {
  return {
    time,
    files: changedFiles,
    findings: findings.map(({ message, path, line }) => ({ sentence: message, place: { path, line } })),
    hasRegressionTest,
  };
}
