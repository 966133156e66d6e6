import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { UserError } from '../../core/user-error';
import { WorkspacePaths } from '../../services/disk/workspace-paths';
import type { Backtrail } from '../backtrail';
import { setContext } from '../support/commands';
import { roots } from '../support/folders';
import { flash, signalOf } from '../support/notify';
import { Owner } from '../support/owner';
import { setting } from '../support/settings';
import { newerApi } from './newer-api';

const OPEN_CHAT = 'workbench.action.chat.open';

const manifestSchema = z.object({
  version: z.string(),
  contributes: z.object({ languageModelTools: z.array(z.object({ name: z.string() })) }),
});

/** Offers Backtrail to coding agents, in whichever ways this editor has. */
export class Agents extends Owner {
  constructor(private readonly backtrail: Backtrail) {
    super();
    const { version, contributes } = manifestSchema.parse(backtrail.context.extension.packageJSON);
    for (const { name } of contributes.languageModelTools) this.registerTool(name);
    this.registerServer(version);
    // Listing the editor's commands is too slow for start-up, and the answer matters only with a failure.
    const firstFailure = this.own(
      backtrail.triage.onDidChange(() => {
        firstFailure.dispose();
        void vscode.commands.getCommands(true).then((ids) => setContext('hasChat', ids.includes(OPEN_CHAT)));
      }),
    );
  }

  async copyBrief(): Promise<void> {
    await vscode.env.clipboard.writeText(await this.brief());
    flash('Copied the brief');
  }

  /** The brief is left in the chat's input, for the user to read and send. */
  async fixWithAgent(): Promise<void> {
    await vscode.commands.executeCommand(OPEN_CHAT, {
      query: await this.brief(),
      isPartialQuery: true,
      mode: 'agent',
    });
  }

  private async brief(): Promise<string> {
    const { triage, journals, engine } = this.backtrail;
    const { finding } = await triage.settled();
    const file = await journals.existing(finding);
    return engine.run('agentBrief', [finding, file && { name: file.name, journal: await file.read() }]);
  }

  private registerTool(name: string): void {
    const { lm, LanguageModelToolResult, LanguageModelTextPart } = newerApi;
    if (!lm?.registerTool || !LanguageModelToolResult || !LanguageModelTextPart) return;
    const invoke = async ({ input }: { input: unknown }, token: vscode.CancellationToken) =>
      new LanguageModelToolResult([
        new LanguageModelTextPart(await this.runTool(name, input, signalOf(token))),
      ]);
    this.own(lm.registerTool(name, { invoke }));
  }

  private async runTool(name: string, input: unknown, signal: AbortSignal): Promise<string> {
    const { triage, journals, engine } = this.backtrail;
    // Tools read and write journals on disk, where unsaved edits would be missed and then overwritten.
    await journals.saveAll();
    const call = {
      name,
      input,
      journalFolder: setting('journal.folder'),
      resolveOptions: triage.resolveOptions(),
    };
    const { text, isError } = await engine.run('runTool', call, { signal });
    journals.refresh();
    if (isError) throw new UserError(text);
    return text;
  }

  /** The server runs git, so it is offered only in a trusted workspace. */
  private registerServer(version: string): void {
    const { lm, McpStdioServerDefinition } = newerApi;
    if (!lm?.registerMcpServerDefinitionProvider || !McpStdioServerDefinition) return;
    const changed = this.own(new vscode.EventEmitter<void>());
    this.own(vscode.workspace.onDidGrantWorkspaceTrust(() => changed.fire()));
    this.own(vscode.workspace.onDidChangeWorkspaceFolders(() => changed.fire()));
    const provideMcpServerDefinitions = () => {
      const journals = setting('journal.folder');
      // The setting may come from the repository, so it cannot lead outside.
      const staysInside = roots().every((root) => new WorkspacePaths([root]).toAbsolute(journals));
      if (roots().length === 0 || !staysInside || !vscode.workspace.isTrusted) return [];
      const cli = this.backtrail.context.asAbsolutePath('dist/cli.js');
      const args = [
        cli,
        'mcp',
        ...roots().map(({ path }) => `--workspace=${path}`),
        `--journals=${journals}`,
      ];
      return [
        new McpStdioServerDefinition(
          'Backtrail',
          process.execPath,
          args,
          { ELECTRON_RUN_AS_NODE: '1' },
          version,
        ),
      ];
    };
    const provider = { onDidChangeMcpServerDefinitions: changed.event, provideMcpServerDefinitions };
    this.own(lm.registerMcpServerDefinitionProvider('backtrail', provider));
  }
}
