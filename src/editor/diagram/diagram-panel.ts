import * as vscode from 'vscode';
import { fromPage, type ToPage } from '../../../webview-ui/messages';
import { UserError } from '../../core/user-error';
import type { Backtrail } from '../backtrail';
import { flash, reportingErrors } from '../support/notify';
import { Owner } from '../support/owner';
import { setting } from '../support/settings';
import { diagramPage, VIEW_TYPE } from './page';

/** The Failure Path panel. There is at most one, and it shows the current failure. */
export class DiagramPanel extends Owner {
  private panel?: vscode.WebviewPanel;
  private sentMermaid?: string;
  /** Set while an SVG has been asked for, so that the page cannot offer one by itself. */
  private wantsSvg = false;

  constructor(
    private readonly backtrail: Backtrail,
    onRevived: () => void,
  ) {
    super();
    const { triage } = backtrail;
    this.own(triage.onDidChange(() => this.sendIfChanged()));
    this.own(triage.onDidOpen(() => void reportingErrors(() => this.showIfWanted())));
    this.own({ dispose: () => void this.panel?.dispose() });
    this.own(
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          this.adopt(panel);
          onRevived();
          return Promise.resolve();
        },
      }),
    );
  }

  async show({ preserveFocus = false } = {}): Promise<void> {
    const viewColumn = this.panel ? undefined : await roomBeside();
    if (this.panel) this.panel.reveal(undefined, preserveFocus);
    else if (viewColumn)
      this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'Failure Path', { viewColumn, preserveFocus }));
  }

  async copyMermaid(): Promise<void> {
    await vscode.env.clipboard.writeText(await this.mermaid());
    flash('Copied the diagram as Mermaid');
  }

  async saveSvg(): Promise<void> {
    await this.mermaid();
    this.wantsSvg = true;
    // A page that is not on screen is loaded first, and is asked when it says that it is ready.
    if (this.panel?.visible) this.send({ type: 'export' });
    else await this.show();
  }

  private async mermaid(): Promise<string> {
    const { diagram } = await this.backtrail.triage.settled();
    if (!diagram) throw new UserError('There is no diagram without a stack trace.');
    return diagram.mermaid;
  }

  private async showIfWanted(): Promise<void> {
    if (this.backtrail.triage.current?.diagram && setting('diagram.openAutomatically'))
      await this.show({ preserveFocus: true });
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const { extensionUri } = this.backtrail.context;
    const assets = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
    this.panel?.dispose();
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'mark-producer.svg');
    panel.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    panel.webview.html = diagramPage(panel.webview, assets);
    panel.webview.onDidReceiveMessage((message) => reportingErrors(() => this.receive(message)));
    panel.onDidDispose(() => (this.panel = undefined));
  }

  private async receive(data: unknown): Promise<void> {
    const { data: message } = fromPage.safeParse(data);
    if (message?.type === 'ready') {
      this.sendDiagram();
      if (this.wantsSvg) this.send({ type: 'export' });
    } else if (message?.type === 'open') {
      const place = this.backtrail.triage.current?.diagram?.places.get(message.node);
      if (place) await this.backtrail.navigator.open(place);
    } else if (message?.type === 'exported' && this.wantsSvg) {
      this.wantsSvg = false;
      await saveSvg(message.svg);
    }
  }

  private sendIfChanged(): void {
    if (this.backtrail.triage.current?.diagram?.mermaid !== this.sentMermaid) this.sendDiagram();
  }

  private sendDiagram(): void {
    const diagram = this.backtrail.triage.current?.diagram;
    this.sentMermaid = diagram?.mermaid;
    if (!diagram) return this.send({ type: 'clear' });
    const { mermaid, places, hasValuePath } = diagram;
    this.send({ type: 'show', mermaid, linkedNodes: [...places.keys()], hasValuePath });
  }

  private send(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}

async function saveSvg(svg: string): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const defaultUri = folder && vscode.Uri.joinPath(folder, 'failure-path.svg');
  const target = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ['svg'] } });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
  flash('Saved the diagram');
}

/** Splits an editor that is not split yet. The diagram is tall and narrow, so the code keeps most of the width. */
async function roomBeside(): Promise<vscode.ViewColumn> {
  if (vscode.window.tabGroups.all.length > 1) return vscode.ViewColumn.Beside;
  await vscode.commands.executeCommand('vscode.setEditorLayout', {
    orientation: 0,
    groups: [{ size: 0.62 }, { size: 0.38 }],
  });
  return vscode.ViewColumn.Two;
}
