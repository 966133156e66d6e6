import * as vscode from 'vscode';
import { reviewRecord } from '../../core/fix/journal-records';
import type { Review, ReviewFinding } from '../../core/fix/review/review';
import { groupBy } from '../../core/group-by';
import { counted } from '../../core/sentence';
import type { Place } from '../../core/workspace';
import type { Backtrail } from '../backtrail';
import { showPlace } from '../failure/navigator';
import { requireTrust, uriOf } from '../support/folders';
import { inform, warn, withProgress } from '../support/notify';
import { Owner } from '../support/owner';

/** Reviews the working diff, and shows what it finds as problems until the next review or failure. */
export class FixReview extends Owner {
  private readonly diagnostics = this.own(vscode.languages.createDiagnosticCollection('backtrail'));
  private reviewed?: string;

  constructor(private readonly backtrail: Backtrail) {
    super();
    const { triage } = backtrail;
    this.own(
      triage.onDidChange(() => {
        if (this.reviewed && triage.current?.fingerprint !== this.reviewed) this.diagnostics.clear();
      }),
    );
  }

  async run(): Promise<void> {
    const { triage, journals, engine } = this.backtrail;
    requireTrust('Reviewing a fix');
    const analysis = await triage.analysis();
    const { failure } = triage;
    if (!failure) return;
    const input = { failure, options: triage.resolveOptions() };
    const review = await withProgress('Reviewing the fix', (watch) => engine.run('reviewFix', input, watch));
    if (triage.failure !== failure) return;
    this.reviewed = failure.fingerprint;
    await this.show(review);
    if (review.changedFiles.length === 0) {
      inform('There is no fix to review: nothing has changed since the last commit.');
      return;
    }
    const journal = await journals.of(analysis);
    await journal.record({ kind: 'add-review', review: reviewRecord(review, new Date().toISOString()) });

    const [first] = review.findings;
    const actions = {
      'Show Problems': () => vscode.commands.executeCommand('workbench.actions.view.problems'),
    };
    const alike =
      review.samePattern.length > 0
        ? [`${counted(review.samePattern.length, 'other place')} can fail in the same way.`]
        : [];
    if (!first) {
      inform(
        ['The review has no findings.', ...alike, ...review.notes].join(' '),
        alike.length > 0 ? actions : {},
      );
      return;
    }
    await showPlace(first);
    warn(`The review has ${counted(review.findings.length, 'finding')}. ${first.message}`, actions);
  }

  private async show({ findings, samePattern }: Review): Promise<void> {
    const alike = samePattern.map(({ sentence, place }) => ({ ...place, message: sentence }));
    this.diagnostics.clear();
    for (const [path, problems] of groupBy([...findings, ...alike], (problem) => problem.path)) {
      this.diagnostics.set(uriOf(path), await Promise.all(problems.map(diagnosticOf)));
    }
  }
}

/** A finding is a warning. A place that only has the same pattern breaks no rule, and is information. */
async function diagnosticOf(
  problem: Place & Pick<ReviewFinding, 'message'> & Partial<ReviewFinding>,
): Promise<vscode.Diagnostic> {
  const { message, rule, betterPlace } = problem;
  const { Warning, Information } = vscode.DiagnosticSeverity;
  const diagnostic = new vscode.Diagnostic(
    (await locationOf(problem)).range,
    message,
    rule ? Warning : Information,
  );
  diagnostic.source = 'Backtrail';
  diagnostic.code = rule ?? 'same-pattern';
  diagnostic.relatedInformation = betterPlace && [
    new vscode.DiagnosticRelatedInformation(await locationOf(betterPlace), 'The better place for the fix'),
  ];
  return diagnostic;
}

/** The line's text, without its indentation. */
async function locationOf({ path, line }: Place): Promise<vscode.Location> {
  const document = await vscode.workspace.openTextDocument(uriOf(path));
  const { range, firstNonWhitespaceCharacterIndex } = document.lineAt(Math.min(line, document.lineCount) - 1);
  return new vscode.Location(
    document.uri,
    range.with(range.start.translate(0, firstNonWhitespaceCharacterIndex)),
  );
}
