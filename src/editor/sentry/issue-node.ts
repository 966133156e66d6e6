import { ago, counted, shorten } from '../../core/sentence';
import type { Issue } from '../../services/sentry/issues';
import { onClick } from '../support/commands';
import { paragraphs } from '../support/text';
import { folding, icon, type TreeNode } from '../support/tree';

const LONGEST_TITLE = 120;

/** A title alone fills the sidebar's width, so the count stands before it and the rest in rows below. */
export function issueNode(issue: Issue, open: () => unknown): TreeNode<Issue> {
  const { id, shortId, title, culprit, status, count, userCount, firstSeen, lastSeen } = issue;
  const users = userCount && counted(userCount, 'user');
  const facts = [
    [count && counted(count, 'event'), users],
    [shortId, status],
    [culprit],
    [lastSeen && `Last seen ${ago(lastSeen)}`],
    [firstSeen && `First seen ${ago(firstSeen)}`],
  ].flatMap((parts) => parts.filter(Boolean).join(', ') || []);
  const times = count ? `${count.toLocaleString('en-US', { notation: 'compact' })}×  ` : '';
  return {
    id,
    value: issue,
    label: times + shorten(title, LONGEST_TITLE),
    description: [users, shortId].filter(Boolean).join(' · '),
    tooltip: paragraphs([title, ...facts]),
    accessibilityInformation: { label: [title, ...facts].join('. ') },
    iconPath: iconOf(issue),
    contextValue: 'sentryIssue',
    children: facts.map((label) => ({ label })),
    collapsibleState: folding(facts),
    command: onClick('Analyze Issue', open),
  };
}

function iconOf({ status = '', level }: Issue) {
  if (status.startsWith('resolved')) return icon('pass', 'testing.iconPassed');
  if (status === 'ignored') return icon('archive');
  if (level === 'warning') return icon('warning', 'problemsWarningIcon.foreground');
  if (level === 'info' || level === 'debug') return icon('info', 'problemsInfoIcon.foreground');
  return icon('error', 'problemsErrorIcon.foreground');
}
