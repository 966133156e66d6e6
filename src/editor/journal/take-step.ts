import * as vscode from 'vscode';
import type { NextStep, StepKind } from '../../core/journal/next-step';
import type { Backtrail } from '../backtrail';
import { withoutLinks } from '../support/text';
import { showJournal } from './journal-commands';

type Step = (backtrail: Backtrail, step: NextStep) => unknown;

const command =
  (name: string): Step =>
  (_, { number }) =>
    vscode.commands.executeCommand(`backtrail.${name}`, number);

const STEPS: Record<StepKind, Step> = {
  'collect-evidence': collectEvidence,
  'test-hypothesis': (backtrail, step) =>
    command(backtrail.triage.failure && step.place ? 'testHypothesis' : 'setStatus')(backtrail, step),
  'add-hypothesis': async ({ triage, journals }, { hypothesis }) => {
    const { finding } = await triage.settled();
    if (hypothesis) await (await journals.of(finding)).record({ kind: 'add-hypothesis', hypothesis });
    else await vscode.commands.executeCommand('backtrail.addHypothesis');
  },
  'five-whys': (backtrail) => startSection(backtrail, 'Five whys', 'fiveWhys'),
  'entry-point': (backtrail) => startSection(backtrail, 'Entry point', 'entryPoint'),
  'set-status': command('setStatus'),
  'write-test': command('writeTest'),
  'run-test': command('runTest'),
  'review-fix': command('reviewFix'),
  'copy-report': command('copyReport'),
};

/** Does what the Journal view offers as the next step. */
export function takeStep(backtrail: Backtrail, step: NextStep): unknown {
  return STEPS[step.kind](backtrail, step);
}

async function collectEvidence({ triage, journals }: Backtrail, { why }: NextStep): Promise<void> {
  const { finding } = await triage.settled();
  const sentence = await vscode.window.showInputBox({
    title: 'Collect Evidence',
    prompt: withoutLinks(why),
    placeHolder: 'What did you find?',
    ignoreFocusOut: true,
  });
  if (!sentence?.trim()) return;
  const journal = await journals.of(finding);
  await journal.record({ kind: 'add-notes', section: 'Observations', notes: [{ sentence }] });
}

/** Fills in what the analysis knows, and leaves the user at the question that it ends with. */
async function startSection(
  backtrail: Backtrail,
  section: 'Five whys' | 'Entry point',
  part: 'fiveWhys' | 'entryPoint',
) {
  const { triage, journals, engine } = backtrail;
  const { finding } = await triage.settled();
  const notes = await engine.run(part, finding);
  const file = await journals.of(finding);
  await file.record({ kind: 'add-notes', section, notes });
  await showJournal(file.uri, (await file.read())[part].at(-1)?.line);
}
