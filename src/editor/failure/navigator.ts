import * as vscode from 'vscode';
import type { Row } from '../../core/outline/row';
import { carryLines } from '../../core/carry-lines';
import { choiceKey } from '../../core/resolve/choice-key';
import type { ResolvedFrame } from '../../core/resolve/resolved';
import { UserError } from '../../core/user-error';
import type { Place } from '../../core/workspace';
import { VIEW_TYPE } from '../diagram/page';
import { pathOf, uriOf } from '../support/folders';
import { withoutIcons } from '../support/text';
import type { Triage } from '../triage';

/** Comparing texts that differ in more lines than this would stall the extension host. */
const MOST_CHANGED_LINES = 500;

/** Takes the user to the places of the current analysis, wherever edits have moved them since. */
export class Navigator {
  constructor(private readonly triage: Triage) {}

  async openRow({ place, frame }: Row, options?: vscode.TextDocumentShowOptions): Promise<void> {
    if (place) return this.open(place, options);
    if (frame?.candidates?.length === 1 && frame.candidates[0])
      return this.open(frame.candidates[0], options);
    if (frame?.candidates) return this.askWhich(frame, frame.candidates);
    const where = frame?.file ?? frame?.function ?? 'This frame';
    throw new UserError(frame?.note ?? `${where} is not in this workspace.`);
  }

  /** `place` is as it was when analysed. */
  async open(place: Place, options?: vscode.TextDocumentShowOptions): Promise<void> {
    const line = this.linesOf(await documentAt(place))(place.line);
    await showPlace({ ...place, line: line ?? place.line }, options);
  }

  /** Maps a line as it was when analysed to the line that it is now, if it is still there. */
  linesOf(document: vscode.TextDocument): (line: number) => number | undefined {
    const path = pathOf(document.uri);
    const analysed = path === undefined ? undefined : this.triage.current?.texts.get(path);
    const now = document.getText();
    if (analysed === undefined || analysed === now) return (line) => line;
    const carry = carryLines(analysed, now, MOST_CHANGED_LINES);
    return (line) => {
      const carried = carry(line);
      return carried.isDeleted ? undefined : carried.line;
    };
  }

  private async askWhich(frame: ResolvedFrame, candidates: readonly Place[]): Promise<void> {
    const picked = await vscode.window.showQuickPick(
      candidates.map((place) => ({
        label: withoutIcons(place.path),
        description: `line ${place.line}`,
        place,
      })),
      { title: 'Which file is this frame in?', placeHolder: frame.file ?? frame.function },
    );
    if (!picked) return;
    await this.open(picked.place);
    await this.triage.choose(choiceKey(frame), picked.place.path);
  }
}

export async function showPlace(place: Place, options?: vscode.TextDocumentShowOptions): Promise<void> {
  const document = await documentAt(place);
  const position = positionOf(document, place);
  const selection = new vscode.Range(position, position);
  await vscode.window.showTextDocument(document, { selection, viewColumn: codeColumn(), ...options });
}

function documentAt({ path }: Place): Thenable<vscode.TextDocument> {
  return vscode.workspace.openTextDocument(uriOf(path)).then(undefined, () => {
    throw new UserError(`${path} cannot be opened. It may have been moved or deleted.`);
  });
}

/** With no column, the line's first character. */
function positionOf(document: vscode.TextDocument, { line, column }: Place): vscode.Position {
  const text = document.lineAt(Math.min(Math.max(line, 1), document.lineCount) - 1);
  const character = column ? column - 1 : text.firstNonWhitespaceCharacterIndex;
  return document.validatePosition(new vscode.Position(text.lineNumber, character));
}

/** The group where code belongs: the active one, unless that would cover the diagram. */
export function codeColumn(): vscode.ViewColumn {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const isFree = ({ activeTab }: vscode.TabGroup) =>
    !(activeTab?.input instanceof vscode.TabInputWebview && activeTab.input.viewType.endsWith(VIEW_TYPE));
  return [activeTabGroup, ...all].find(isFree)?.viewColumn ?? vscode.ViewColumn.Beside;
}
