import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { redact } from '../../core/redact/redact';
import { shorten } from '../../core/sentence';
import { UserError } from '../../core/user-error';
import type { Backtrail } from '../backtrail';
import { codeColumn } from '../failure/navigator';
import { openJournal } from '../journal/journal-commands';
import type { LogView } from '../logs/log-view';
import type { Sentry } from '../sentry/sentry';
import { inform, warn } from '../support/notify';
import { Owner } from '../support/owner';
import { DebugWatcher } from './debugger';
import { TerminalWatcher } from './terminal';

/** Some text, and where it came from in a message's words. */
interface Source {
  name: string;
  text: string;
}

/** `backtrail.analyze` takes the text itself, or `{ "from": "clipboard" }`. A menu passes a URI instead. */
const fromClipboard = z.object({ from: z.literal('clipboard') });
const LOG_LANGUAGES = ['plaintext', 'log', 'json', 'jsonl'];
const LONGEST_FALLBACK = 2_000_000;

/** Every way that a trace gets from the user to the triage. */
export class Sources extends Owner {
  private readonly terminals: TerminalWatcher;
  private readonly debugSessions = this.own(new DebugWatcher());
  /** The whole text that the current failure was read from, with all that was not understood. */
  private input?: { text: string; fingerprints: string[] };

  constructor(
    private readonly backtrail: Backtrail,
    private readonly logView: LogView,
    private readonly sentry: Sentry,
  ) {
    super();
    const analyzeOutput = (text: string) => this.analyze({ name: 'the terminal', text });
    this.terminals = this.own(new TerminalWatcher(backtrail.engine, analyzeOutput));
  }

  /** The selection, else the clipboard; failing those, the log in the editor or the terminal's last output. */
  async analyzeEditor(argument?: unknown): Promise<void> {
    if (typeof argument === 'string') return this.analyze({ name: 'the text', text: argument });
    const editor = fromClipboard.safeParse(argument).success ? undefined : vscode.window.activeTextEditor;
    const selected = editor?.selections.map((range) => editor.document.getText(range)).join('\n') ?? '';
    if (selected.trim()) return this.analyze({ name: 'the selection', text: selected });
    const shown =
      editor && LOG_LANGUAGES.includes(editor.document.languageId) ? editor.document.getText() : '';
    const fallbacks = [shown, this.terminals.keptOutput()].filter(
      ({ length }) => length > 0 && length < LONGEST_FALLBACK,
    );
    await this.analyze({ name: 'the clipboard', text: await vscode.env.clipboard.readText() }, fallbacks);
  }

  /** Only the manifest's `when` clauses can tell whether a terminal has a selection, hence two commands. */
  async analyzeTerminalSelection(): Promise<void> {
    await this.analyze({ name: 'the selection', text: await this.terminals.selection() });
  }

  async analyzeTerminalOutput(): Promise<void> {
    await this.analyze({ name: "the last command's output", text: await this.terminals.lastOutput() });
  }

  async analyzeException(): Promise<void> {
    const text = await this.backtrail.engine.run('debuggedText', await this.debugSessions.exception());
    await this.analyze({ name: 'the exception', text });
  }

  async showTrace(): Promise<void> {
    const { triage, documents } = this.backtrail;
    const { finding, fingerprint } = await triage.settled();
    const stored = 'failure' in finding ? finding.failure.text : finding.symptom;
    const text = this.input?.fingerprints.includes(fingerprint) ? this.input.text : stored;
    await vscode.window.showTextDocument(documents.create('Trace.log', text), { viewColumn: codeColumn() });
  }

  private async analyze(source: Source, fallbacks: string[] = []): Promise<void> {
    const { triage, engine } = this.backtrail;
    if (this.sentry.wants(source.text)) return this.sentry.commands.openSentryIssue(source.text);
    const signal = triage.begin();
    let refusal: string | undefined;
    for (const text of [source.text, ...fallbacks]) {
      const { failures, notes } = await engine.run('read', text, { signal });
      const [first] = failures;
      refusal ??= notes.join(' ');
      if (!first) continue;
      this.input = { text, fingerprints: failures.map(({ fingerprint }) => fingerprint) };
      if (failures.length > 1) this.logView.show({ failures, notes, files: [] });
      else if (notes.length > 0) warn(notes.join(' '));
      return triage.open({ failure: first });
    }
    const message = source.text.trim()
      ? `There is no stack trace in ${source.name}.`
      : `There is no text in ${source.name}.`;
    inform(`${message} ${refusal ?? ''}`.trim(), {
      'Start a Journal for the Symptom': () => this.startFromSymptom(source.text),
    });
  }

  private async startFromSymptom(text: string): Promise<void> {
    if (!vscode.workspace.workspaceFolders)
      throw new UserError('A journal is a file in your workspace. Open a folder to keep one.');
    const symptom = await vscode.window.showInputBox({
      title: 'Start a Journal',
      prompt:
        'What goes wrong? An error message helps most, since Backtrail looks for the code that makes it.',
      value: shorten(redact(text.slice(0, 5000)), 300),
      ignoreFocusOut: true,
    });
    if (!symptom?.trim()) return;
    await this.backtrail.triage.open({ symptom });
    await openJournal(this.backtrail);
  }
}
