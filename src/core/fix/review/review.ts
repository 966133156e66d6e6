import type { Codebase } from '../../codebase';
import type { Finding } from '../../diagnose/diagnosis';
import { isJournal } from '../../journal/read/front-matter';
import type { ResolvedFailure } from '../../resolve/resolved';
import { isTestPath } from '../../syntax/search';
import type { Trail } from '../../trail/trail';
import { type Place, shortPlace } from '../../workspace';
import { isTestFile } from '../test-files';
import { type ChangedPath, FileChange } from './file-change';
import { maskedCrashes } from './masked-crash';
import { samePattern } from './same-pattern';
import { type Scene, sceneOf } from './scene';
import { sharedUtilityChanges } from './shared-utility';
import { swallowedErrors } from './swallowed-error';
import { pastedTraceValues } from './trace-value';

/** Every place in a review is in the code as it is now. */
export interface Review {
  findings: ReviewFinding[];
  /** What is worth knowing but is no fault: no regression test, a trail that was lost. */
  notes: string[];
  /** Other places that can fail in the same way. */
  samePattern: Required<Finding>[];
  changedFiles: string[];
  hasRegressionTest: boolean;
}

export interface ReviewFinding {
  rule: 'swallowed-error' | 'masked-crash' | 'shared-utility' | 'trace-value';
  path: string;
  line: number;
  message: string;
  betterPlace?: Place;
}

interface Diff {
  before: Codebase;
  after: Codebase;
  paths: readonly ChangedPath[];
}

/** Reads a diff against a failure and its trail, both of which are in the code as it was before. */
export async function reviewDiff(
  failure: ResolvedFailure,
  trail: Trail | undefined,
  diff: Diff,
): Promise<Review> {
  const changes: FileChange[] = [];
  for (const path of diff.paths) {
    if (!(await isOfJournal(path, diff))) changes.push(await FileChange.read(path, diff.before, diff.after));
  }
  const real = changes.filter((change) => !change.isEmpty);
  const scene = await sceneOf(failure, trail, real, diff.before);

  const swallowed = swallowedErrors(scene);
  const masked = await maskedCrashes(scene);
  const shared = await sharedUtilityChanges(scene);
  const findings = [...swallowed, ...masked, ...shared, ...(await pastedTraceValues(scene))];
  return {
    findings: findings.sort((a, b) => a.path.localeCompare(b.path) || a.line - b.line),
    notes: notesOn(scene),
    samePattern: await samePattern(scene),
    changedFiles: real.map(({ path }) => path),
    hasRegressionTest: real.some(addsTest),
  };
}

/** The journal records the fix, and is no part of it. */
async function isOfJournal({ then, now }: ChangedPath, { before, after }: Diff): Promise<boolean> {
  const path = now ?? then ?? '';
  return path.endsWith('.md') && isJournal((await (now ? after : before).read(path)) ?? '');
}

function notesOn({ changes, origin, trail }: Scene): string[] {
  if (changes.length === 0) return ['Nothing has changed since the base revision.'];
  const notes = [];
  if (!origin) {
    const why = trail?.end.kind === 'lost' ? 'The trail was lost' : 'This failure has no trail';
    notes.push(`${why}, so the review cannot tell a guard that hides the bug from a fix.`);
  } else if (!origin.isChanged) {
    notes.push(`The diff leaves the end of the trail, ${shortPlace(origin.placeNow)}, as it was.`);
  }
  if (!changes.some(addsTest)) notes.push('The diff has no regression test.');
  return notes;
}

function addsTest({ path, addedLines }: FileChange): boolean {
  return (isTestPath(path) || isTestFile(path)) && addedLines.size > 0;
}
