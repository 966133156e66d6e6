import type { Finding } from '../../diagnose/diagnosis';
import { capitalized } from '../../diagnose/wording';
import { type Journal, outcomeWords, type RunOutcome } from '../journal';
import type { Links } from '../links';
import { runsOf } from '../progress';
import { NONE_YET, writeTime } from '../vocabulary';
import { fieldList, type FieldText, fileLink, inline, type Item, noteItem } from './markdown';

export interface NewTest {
  path: string;
  /** The narrowest level that can show the bug. A test that the user chose has none. */
  level?: 'unit' | 'handler' | 'integration';
  why?: string;
}

/** What a run showed. What that proves depends on the runs before it, which only the journal knows. */
export interface NewRun {
  path: string;
  /** ISO 8601. */
  time: string;
  result: 'reproduced' | 'other-failure' | 'passed';
  /** How the neighbouring tests fared, if any were run. */
  neighbours?: 'passed' | 'failed';
  /** A sentence on what happened, such as the other reason for which the test failed. */
  detail?: string;
}

export interface NewReview {
  /** ISO 8601. */
  time: string;
  /** The files that the fix changes. */
  files: string[];
  findings: Finding[];
  hasRegressionTest: boolean;
}

export function testFields({ path, level, why = '' }: NewTest, journal: Journal, links: Links): FieldText[] {
  const test: FieldText = { label: 'Test', value: fileLink(path, links, path) };
  if (level) return [test, { label: 'Level', value: inline(`${capitalized(level)}. ${why}`) }];
  const hasStaleLevel = journal.test?.level && journal.test.path !== path;
  return hasStaleLevel ? [test, { label: 'Level', value: NONE_YET }] : [test];
}

export function runItem(run: NewRun, journal: Journal, links: Links): Item {
  const hasFailed = runsOf(journal, run.path).some(({ outcome }) => outcome === 'reproduced');
  const [outcome, sentence] = judge(run, hasFailed);
  return [
    `**${outcomeWords(outcome)}** at ${writeTime(run.time)}: ${inline(sentence)} (${fileLink(run.path, links)})`,
  ];
}

function judge({ result, neighbours, detail }: NewRun, hasFailed: boolean): [RunOutcome, string] {
  if (result === 'reproduced') return [result, detail ?? 'The test fails with this failure.'];
  if (result === 'other-failure') return [result, detail ?? 'The output does not hold this failure.'];
  if (!hasFailed)
    return ['no-proof', 'The test passes, but it never failed with this failure, so that is no proof.'];
  const passes = 'The test that reproduced the failure now passes';
  if (neighbours === 'failed') return ['neighbours-failed', `${passes}, but neighbouring tests fail.`];
  return [
    'verified',
    neighbours ? `${passes}, and so do its neighbours.` : `${passes}. No neighbouring tests were run.`,
  ];
}

export function reviewLines({ time, files, findings, hasRegressionTest }: NewReview, links: Links): string[] {
  const list = (label: 'Files' | 'Findings', items: Item[]): FieldText =>
    items.length > 0 ? { label, items } : { label, value: 'None' };
  const noTest: FieldText = {
    label: 'Regression test',
    value: 'Missing: the change adds or alters no test.',
  };
  return [
    `### Review at ${writeTime(time)}`,
    '',
    ...fieldList([
      list(
        'Files',
        files.map((path) => [fileLink(path, links, path)]),
      ),
      list(
        'Findings',
        findings.map((finding) => noteItem(finding, links)),
      ),
      ...(hasRegressionTest ? [] : [noTest]),
    ]),
  ];
}
