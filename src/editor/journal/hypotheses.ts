import * as vscode from 'vscode';
import type { Hypothesis } from '../../core/diagnose/diagnosis';
import type { Status } from '../../core/journal/journal';
import { UserError } from '../../core/user-error';
import type { Backtrail } from '../backtrail';
import { withoutIcons } from '../support/text';
import { icon, type TreeNode } from '../support/tree';
import type { JournalState } from './journals';

export type NumberedHypothesis = Hypothesis & { number: number; status: Status };

export const STATUS_ICONS: Record<Status, [codicon: string, colour?: string]> = {
  Pending: ['circle-large-outline'],
  Confirmed: ['pass-filled', 'testing.iconPassed'],
  Rejected: ['circle-slash', 'disabledForeground'],
  Inconclusive: ['question', 'list.warningForeground'],
};

/** The journal's hypotheses or, until there is a journal, those that it would start with. */
export function hypothesesOf({ current, suggested }: JournalState): NumberedHypothesis[] {
  if (current) return current.journal?.hypotheses ?? [];
  return suggested.map((hypothesis, index) => ({ ...hypothesis, number: index + 1, status: 'Pending' }));
}

/** What a command on a hypothesis is given: its node, its number, or nothing (or a URI) from the palette or a menu. */
export type HypothesisArgument = TreeNode<NumberedHypothesis> | number | undefined;

/** The hypothesis that a command is about and its failure, asking only if there is a choice. Undefined when the user cancels. */
export async function pickHypothesis(
  { triage, journals }: Backtrail,
  argument: HypothesisArgument,
  title: string,
) {
  const { finding: subject } = await triage.settled();
  // Reading reports a mangled journal.
  await (await journals.existing(subject))?.read();
  const hypotheses = hypothesesOf(await journals.state(subject)).map((hypothesis) => ({
    ...hypothesis,
    subject,
  }));
  const number = typeof argument === 'number' ? argument : argument?.value?.number;
  const fitting = hypotheses.filter((hypothesis) => number === undefined || hypothesis.number === number);
  if (fitting.length === 0)
    throw new UserError(number ? `The journal has no H${number}.` : 'Add a hypothesis first.');
  if (fitting.length === 1) return fitting[0];
  const items = fitting.map((hypothesis) => ({
    label: withoutIcons(`H${hypothesis.number}  ${hypothesis.title}`),
    description: hypothesis.status,
    iconPath: icon(...STATUS_ICONS[hypothesis.status]),
    hypothesis,
  }));
  return (await vscode.window.showQuickPick(items, { title, placeHolder: 'Which hypothesis?' }))?.hypothesis;
}
