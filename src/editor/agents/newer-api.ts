import * as vscode from 'vscode';

/** What editors newer than the oldest supported one may have: tools since 1.95, MCP servers since 1.101. */
interface NewerApi {
  lm?: {
    registerTool?(
      name: string,
      tool: { invoke(options: { input: unknown }, token: vscode.CancellationToken): Promise<unknown> },
    ): vscode.Disposable;
    registerMcpServerDefinitionProvider?(
      id: string,
      provider: {
        onDidChangeMcpServerDefinitions: vscode.Event<void>;
        provideMcpServerDefinitions(): unknown[];
      },
    ): vscode.Disposable;
  };
  LanguageModelToolResult?: new (parts: unknown[]) => unknown;
  LanguageModelTextPart?: new (text: string) => unknown;
  McpStdioServerDefinition?: new (
    label: string,
    command: string,
    args: string[],
    env: Record<string, string>,
    version: string,
  ) => unknown;
}

export const newerApi = vscode as unknown as NewerApi;
