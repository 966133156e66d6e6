import { ago, counted, shorten } from '../../core/sentence';
import type { Issue } from '../../services/sentry/issues';
import { onClick } from '../support/commands';
import { paragraphs } from '../support/text';
import { icon, type TreeNode } from '../support/tree';

const LONGEST_TITLE = 120;

export function issueNode(issue: Issue, open: () => unknown): TreeNode<Issue> {
  const { id, shortId, title, culprit, level, status, count, userCount, firstSeen, lastSeen } = issue;
  const impact = (format: (count: number, noun: string) => string) =>
    [count && format(count, 'event'), userCount && format(userCount, 'user')].filter(Boolean).join(', ');
  const seen = [lastSeen && `Last seen ${ago(lastSeen)}.`, firstSeen && `First seen ${ago(firstSeen)}.`];
  const summary = [shortId, level, status, impact(counted)].filter(Boolean).join(' · ');
  return {
    id,
    value: issue,
    label: shorten(title, LONGEST_TITLE),
    description: [impact(roughlyCounted), shortId].filter(Boolean).join(' · '),
    tooltip: paragraphs([title, culprit ?? '', summary, seen.join(' ').trim()].filter(Boolean)),
    accessibilityInformation: { label: `${title}, ${summary}` },
    iconPath: iconOf(issue),
    contextValue: 'sentryIssue',
    command: onClick('Analyze Issue', open),
  };
}

/** `1.5K events`. */
function roughlyCounted(count: number, noun: string): string {
  return count < 1000
    ? counted(count, noun)
    : `${count.toLocaleString('en-US', { notation: 'compact' })} ${noun}s`;
}

function iconOf({ status = '', level }: Issue) {
  if (status.startsWith('resolved')) return icon('pass', 'testing.iconPassed');
  if (status === 'ignored') return icon('archive');
  if (level === 'warning') return icon('warning', 'problemsWarningIcon.foreground');
  if (level === 'info' || level === 'debug') return icon('info', 'problemsInfoIcon.foreground');
  return icon('error', 'problemsErrorIcon.foreground');
}
