import * as vscode from 'vscode';
import type { Failure } from '../../core/parse/failure';
import { headline } from '../../core/parse/trace';
import { redact } from '../../core/redact/redact';
import { shorten } from '../../core/sentence';
import { shortType } from '../../core/outline/frame-labels';
import type { Engine } from '../engine';
import { onClick } from '../support/commands';
import { log, reportingErrors } from '../support/notify';
import { Owner } from '../support/owner';
import { setting } from '../support/settings';
import { paragraphs, withoutIcons } from '../support/text';

/** How much of each terminal's last command is kept: the end, where a trace usually is. */
const KEPT_CHARACTERS = 256 * 1024;

interface Output {
  text: string;
  /** Settles when the command has written all that it will. */
  complete: Promise<void>;
}

/** Keeps the output of each terminal's last command, and offers a failed one's trace in the status bar. */
export class TerminalWatcher extends Owner {
  private readonly outputs = new WeakMap<vscode.Terminal, Output>();
  private offer?: { terminal: vscode.Terminal; item: vscode.StatusBarItem };

  constructor(
    private readonly engine: Engine,
    private readonly analyze: (text: string) => Promise<void>,
  ) {
    super();
    const { window } = vscode;
    this.own(window.onDidStartTerminalShellExecution((event) => this.onStart(event)));
    this.own(window.onDidEndTerminalShellExecution((event) => void reportingErrors(() => this.onEnd(event))));
    this.own(window.onDidCloseTerminal((terminal) => this.withdrawOffer(terminal)));
    this.own({ dispose: () => this.offer?.item.dispose() });
  }

  selection(): Promise<string> {
    return copiedBy('workbench.action.terminal.copySelection');
  }

  async lastOutput(): Promise<string> {
    if (vscode.window.activeTerminal) this.withdrawOffer(vscode.window.activeTerminal);
    return this.keptOutput() || (await copiedBy('workbench.action.terminal.copyLastCommandOutput'));
  }

  /** What the active terminal's last command has written, if it was watched. */
  keptOutput(): string {
    const terminal = vscode.window.activeTerminal;
    return (terminal && this.outputs.get(terminal)?.text) ?? '';
  }

  private onStart({ terminal, execution }: vscode.TerminalShellExecutionStartEvent): void {
    this.withdrawOffer(terminal);
    this.outputs.delete(terminal);
    if (!setting('terminal.offerTraces')) return;
    const record = async () => {
      for await (const data of execution.read()) {
        output.text += data;
        if (output.text.length > 2 * KEPT_CHARACTERS) output.text = output.text.slice(-KEPT_CHARACTERS);
      }
    };
    const output: Output = {
      text: '',
      complete: record().catch((error: unknown) => log().warn(String(error))),
    };
    this.outputs.set(terminal, output);
  }

  private async onEnd({ terminal, exitCode }: vscode.TerminalShellExecutionEndEvent): Promise<void> {
    const output = this.outputs.get(terminal);
    if (!output || !exitCode) return;
    await output.complete;
    const [failure] = (await this.engine.run('read', output.text)).failures;
    if (failure && this.outputs.get(terminal) === output) this.makeOffer(terminal, failure, output.text);
  }

  private makeOffer(terminal: vscode.Terminal, { exceptions: [raised] }: Failure, text: string): void {
    this.offer?.item.dispose();
    const item = vscode.window.createStatusBarItem('backtrail.offer', vscode.StatusBarAlignment.Left);
    const name = raised?.type ? shorten(shortType(raised.type), 30) : 'stack trace';
    item.name = 'Backtrail';
    item.text = `$(zap) Analyze ${withoutIcons(name)}`;
    item.tooltip = raised && paragraphs([shorten(redact(headline(raised)), 300)]);
    item.accessibilityInformation = { label: `Analyze the ${name} from the terminal`, role: 'button' };
    item.command = onClick('Analyze Stack Trace', () => {
      this.withdrawOffer(terminal);
      return this.analyze(text);
    });
    item.show();
    this.offer = { terminal, item };
  }

  private withdrawOffer(terminal: vscode.Terminal): void {
    if (this.offer?.terminal !== terminal) return;
    this.offer.item.dispose();
    this.offer = undefined;
  }
}

/** The stable API reads a terminal's text only through the clipboard, so its text is put back afterwards. */
async function copiedBy(command: string): Promise<string> {
  const { clipboard } = vscode.env;
  const saved = await clipboard.readText();
  try {
    // Left empty, the clipboard may hold a picture, which only a real copy should displace.
    if (saved) await clipboard.writeText('');
    await vscode.commands.executeCommand(command);
    return await clipboard.readText();
  } finally {
    if (saved !== (await clipboard.readText())) await clipboard.writeText(saved);
  }
}
