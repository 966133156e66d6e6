import * as vscode from 'vscode';
import { type Journal, type Note, type Problem, RUN_OUTCOMES } from '../../core/journal/journal';
import type { NextStep } from '../../core/journal/next-step';
import { counted } from '../../core/sentence';
import { baseName, shortPlace } from '../../core/workspace';
import type { FoundJournal } from '../../services/engine/jobs/journals';
import type { Backtrail } from '../backtrail';
import { showPlace } from '../failure/navigator';
import { onClick } from '../support/commands';
import { paragraphs } from '../support/text';
import { folding, icon, type TreeNode } from '../support/tree';
import { hypothesesOf, type NumberedHypothesis, STATUS_ICONS } from './hypotheses';
import { showJournal } from './journal-commands';
import type { JournalState } from './journals';
import { takeStep } from './take-step';

type JournalNode = TreeNode<NumberedHypothesis>;

export function journalNodes(state: JournalState, backtrail: Backtrail): JournalNode[] {
  const { current, others, next } = state;
  const problems = current?.problem ? [current.problem] : (current?.journal.warnings ?? []);
  const otherNodes = others.map((other) => otherNode(other, backtrail));
  const own = [
    ...(current ? problems.map((problem) => problemNode(problem, current.file)) : []),
    ...(next && !current?.problem ? [stepNode(next, backtrail)] : []),
    ...hypothesesOf(state).map((hypothesis) => hypothesisNode(hypothesis, backtrail)),
    ...(current?.journal ? proofNodes(current.journal, state.proof, backtrail) : []),
  ];
  if (own.length === 0 || others.length === 0) return [...own, ...otherNodes];
  const group = { id: 'others', label: 'Other journals', description: String(others.length) };
  return [...own, { ...group, children: otherNodes, collapsibleState: folding(otherNodes) }];
}

function stepNode(step: NextStep, backtrail: Backtrail): JournalNode {
  return {
    label: `Next: ${step.label}`,
    description: step.why,
    tooltip: paragraphs([step.why]),
    iconPath: icon('arrow-circle-right', 'textLink.foreground'),
    accessibilityInformation: { label: `Next step: ${step.label}. ${step.why}` },
    command: onClick(step.label, () => takeStep(backtrail, step)),
  };
}

function hypothesisNode(hypothesis: NumberedHypothesis, backtrail: Backtrail): JournalNode {
  const { number, title, status, statement, testPlan, speculative, place } = hypothesis;
  const children = [
    ...hypothesis.evidenceFor.map((finding) => findingNode('add', 'Evidence for', finding, backtrail)),
    ...hypothesis.evidenceAgainst.map((finding) =>
      findingNode('remove', 'Evidence against', finding, backtrail),
    ),
    ...(testPlan ? [findingNode('beaker', 'Test plan', { sentence: testPlan }, backtrail)] : []),
  ];
  const state = `${status.toLowerCase()}${speculative ? ', speculative' : ''}`;
  return {
    value: hypothesis,
    label: `H${number}  ${title}`,
    description: state,
    tooltip: paragraphs([`H${number}, ${state}: ${title}`, statement]),
    iconPath: icon(...STATUS_ICONS[status]),
    accessibilityInformation: { label: `Hypothesis ${number}, ${state}: ${title}` },
    contextValue: 'hypothesis',
    children,
    collapsibleState: folding(children),
    command: place && onClick('Go to Line', () => backtrail.navigator.open(place)),
  };
}

function findingNode(
  codicon: string,
  kind: string,
  { sentence, place, quote }: Note,
  backtrail: Backtrail,
): JournalNode {
  return {
    label: sentence,
    description: place && shortPlace(place),
    tooltip: paragraphs([`${kind}: ${sentence}`]),
    iconPath: icon(codicon),
    accessibilityInformation: { label: `${kind}: ${sentence}` },
    // Quoted code was selected after the analysis, so its line must not be carried on from there.
    command:
      place && onClick('Go to Line', () => (quote ? showPlace(place) : backtrail.navigator.open(place))),
  };
}

function proofNodes(
  { test, reviews }: Journal,
  proof: JournalState['proof'],
  backtrail: Backtrail,
): JournalNode[] {
  const nodes: JournalNode[] = [];
  if (test) {
    const words = RUN_OUTCOMES.find(({ outcome }) => outcome === proof?.last?.outcome)?.words ?? 'Not run';
    const colour = proof?.verified ? 'testing.iconPassed' : proof?.last && 'testing.iconFailed';
    nodes.push({
      label: `Test: ${proof?.isStale ? 'not run since the fix changed' : words.toLowerCase()}`,
      description: baseName(test.path),
      tooltip: paragraphs([test.path, proof?.last?.sentence ?? '']),
      iconPath: icon('beaker', colour),
      contextValue: 'test',
      command: onClick('Open the Test', () => backtrail.navigator.open({ path: test.path, line: 1 })),
    });
  }
  const review = reviews.at(-1);
  if (review) {
    const children = review.findings.map((finding) => findingNode('warning', 'Finding', finding, backtrail));
    nodes.push({
      label: `Review: ${children.length > 0 ? counted(children.length, 'finding') : 'no findings'}`,
      description: review.files.map(baseName).join(', '),
      iconPath: icon('checklist', children.length > 0 ? 'list.warningForeground' : undefined),
      contextValue: 'review',
      children,
      collapsibleState: folding(children),
    });
  }
  return nodes;
}

function problemNode({ line, message }: Problem, file: string): JournalNode {
  return {
    label: `Line ${line}`,
    description: message,
    tooltip: paragraphs([`${baseName(file)}, line ${line}: ${message}`]),
    iconPath: icon('warning', 'list.warningForeground'),
    command: onClick('Open the Journal', () => showJournal(vscode.Uri.file(file), line)),
  };
}

function otherNode(found: FoundJournal, backtrail: Backtrail): JournalNode {
  const { journal, problem, file } = found;
  const confirmed = journal?.hypotheses.find(({ status }) => status === 'Confirmed');
  const summary =
    journal &&
    (confirmed
      ? `H${confirmed.number} confirmed`
      : counted(journal.hypotheses.length, 'hypothesis', 'hypotheses'));
  return {
    label: journal?.title ?? baseName(file),
    description: summary ?? problem?.message,
    tooltip: paragraphs([vscode.workspace.asRelativePath(file), problem?.message ?? '']),
    iconPath: problem ? icon('warning', 'list.warningForeground') : icon('notebook'),
    command: onClick('Open the Journal', async () => {
      await showJournal(vscode.Uri.file(file), problem?.line);
      await backtrail.journals.restore(found);
    }),
  };
}
