import { stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { LoggedFailure, LogPlace } from '../../core/logs/logged-failure';
import { failureRow } from '../../core/outline/log-rows';
import type { Failure } from '../../core/parse/failure';
import { counted } from '../../core/sentence';
import { baseName } from '../../core/workspace';
import type { Backtrail } from '../backtrail';
import { codeColumn } from '../failure/navigator';
import { onClick, setContext } from '../support/commands';
import { inform, warn, withProgress } from '../support/notify';
import { Owner } from '../support/owner';
import { paragraphs, withoutLinks } from '../support/text';
import { folding, icon, Tree, type TreeNode } from '../support/tree';

/** A failure from a pasted text has no place in a file. */
type ListedFailure = Failure | LoggedFailure;

/** The editor does not share a larger file with extensions. */
const LARGEST_OPENED_LOG = 40 * 2 ** 20;
/** Each row costs the extension host a little, so a long list is shown a page at a time. */
const PAGE = 200;

/** The Failures in Log view: the distinct failures of some log files, or of a paste that held several. */
export class LogView extends Owner {
  readonly tree = this.own(new Tree<ListedFailure>('backtrail.log'));
  private reading?: AbortController;

  constructor(private readonly backtrail: Backtrail) {
    super();
  }

  /** The Explorer passes the clicked file, then all that are selected. */
  async analyzeFiles(clicked?: vscode.Uri, selected?: vscode.Uri[]): Promise<void> {
    const given = Array.isArray(selected) && selected.length > 0 ? selected : clicked && [clicked];
    const uris =
      given ?? (await vscode.window.showOpenDialog({ title: 'Find Failures in Logs', canSelectMany: true }));
    if (!uris) return;
    const files = uris.map(({ fsPath }) => fsPath);
    const { engine, triage } = this.backtrail;
    const request = triage.begin();
    this.reading?.abort();
    const { signal: replaced } = (this.reading = new AbortController());
    const { failures, notes } = await withProgress(`Reading ${nameOf(files)}`, ({ signal, onProgress }) =>
      engine.run('readLogs', files, { signal: AbortSignal.any([signal, replaced]), onProgress }),
    );
    const [only, second] = failures;
    if (!only) {
      inform([`There is no stack trace in ${nameOf(files)}.`, ...notes].join(' '));
      return;
    }
    this.show({ failures, notes, files });
    // The list is still wanted if the user has turned to another failure meanwhile, but not their attention.
    if (request.aborted) return;
    await vscode.commands.executeCommand('backtrail.log.focus');
    if (!second) await this.analyze(only, files);
  }

  show(reading: { failures: ListedFailure[]; notes: string[]; files: string[] }, shown = PAGE): void {
    const { failures, notes, files } = reading;
    const nodes = failures.slice(0, shown).map((failure) => this.nodeOf(failure, files));
    if (failures.length > shown) {
      const label = `Show more of the other ${counted(failures.length - shown, 'failure')}`;
      nodes.push({
        label,
        iconPath: icon('ellipsis'),
        command: onClick(label, () => this.show(reading, shown + PAGE)),
      });
    }
    setContext('hasLog', true);
    this.tree.view.description = `${failures.length} in ${files.length > 0 ? nameOf(files) : 'the text'}`;
    this.tree.view.message = withoutLinks(notes.join(' ')) || undefined;
    this.tree.show(nodes);
  }

  close(): void {
    setContext('hasLog', false);
    this.tree.show([]);
  }

  async showInLog({ value }: TreeNode<ListedFailure>): Promise<void> {
    if (!value || !('sighting' in value)) return;
    const { uri, line } = await this.viewOf(value.sighting);
    const selection = new vscode.Range(line - 1, 0, line - 1, 0);
    await vscode.window.showTextDocument(uri, { selection, viewColumn: codeColumn() });
  }

  /** The file itself, or the lines around the occurrence where the editor could not show the file usefully. */
  private async viewOf(place: LogPlace): Promise<{ uri: vscode.Uri; line: number }> {
    const { file, line, record } = place;
    const isPlain =
      !file.endsWith('.gz') && record === undefined && (await stat(file)).size <= LARGEST_OPENED_LOG;
    if (isPlain) return { uri: vscode.Uri.file(file), line };
    const { engine, documents } = this.backtrail;
    const { lines, firstLine, focus } = await withProgress('Finding the occurrence', (watch) =>
      engine.run('linesAround', place, watch),
    );
    const name = `${baseName(file)} from ${record ? 'record' : 'line'} ${firstLine}.log`;
    return { uri: documents.create(name, lines.join('\n')), line: focus };
  }

  /** The failure shows at once. Its request takes another pass over the files, and is added when that ends. */
  private async analyze(failure: ListedFailure, files: string[]): Promise<void> {
    const { triage, engine } = this.backtrail;
    await triage.open({ failure });
    if (files.length === 0 || !('sighting' in failure) || failure.sighting.requestIds.length === 0) return;
    const followed = await withProgress('Following the request', ({ signal, onProgress }) =>
      engine.run(
        'followRequest',
        { failure, files },
        { signal: AbortSignal.any([signal, triage.signal]), onProgress },
      ),
    );
    if (followed.notes.length > 0) warn(followed.notes.join(' '));
    if (triage.failure === failure) await triage.open({ failure: followed.failure });
  }

  private nodeOf(failure: ListedFailure, files: string[]): TreeNode<ListedFailure> {
    const { label, details = [], children = [] } = failureRow(failure);
    return {
      value: failure,
      label,
      tooltip: paragraphs(details),
      contextValue: files.length > 0 ? 'occurrence' : undefined,
      children: children.map((child) => ({ label: child.label })),
      collapsibleState: folding(children),
      command: onClick('Analyze', () => this.analyze(failure, files)),
    };
  }
}

function nameOf(files: readonly string[]): string {
  return files.length === 1 ? baseName(files[0] ?? '') : counted(files.length, 'file');
}
