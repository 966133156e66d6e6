import type { Hypothesis } from '../../diagnose/diagnosis';
import type { Links } from '../links';
import { fieldList, inline, noteItem } from './markdown';

/** One that the user typed has only a title. */
export type NewHypothesis = Pick<Hypothesis, 'title'> & Partial<Hypothesis>;

export function hypothesisLines(number: number, hypothesis: NewHypothesis, links: Links): string[] {
  const { title, statement, place, evidenceFor = [], evidenceAgainst = [], testPlan = '' } = hypothesis;
  return [
    `### H${number}: ${inline(title)}`,
    '',
    ...fieldList([
      { label: 'Hypothesis', value: noteItem({ sentence: statement?.trim() || title, place }, links)[0] },
      { label: 'Evidence for', items: evidenceFor.map((finding) => noteItem(finding, links)) },
      { label: 'Evidence against', items: evidenceAgainst.map((finding) => noteItem(finding, links)) },
      { label: 'Test plan', value: inline(testPlan) || undefined },
      { label: 'Status', value: 'Pending' },
      {
        label: 'Notes',
        value: hypothesis.speculative ? 'Speculative: little evidence supports it so far.' : '',
      },
    ]),
  ];
}
