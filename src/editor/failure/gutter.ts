import * as vscode from 'vscode';
import type { Mark, MarkKind } from '../../core/outline/marks';
import type { Backtrail } from '../backtrail';
import { pathOf } from '../support/folders';
import { Owner } from '../support/owner';
import { paragraphs } from '../support/text';

const LOOKS: Record<MarkKind, { colour: string; background?: string }> = {
  crash: { colour: 'backtrail.crash', background: 'backtrail.crashBackground' },
  producer: { colour: 'backtrail.producer', background: 'backtrail.producerBackground' },
  step: { colour: 'backtrail.producer' },
  caller: { colour: 'backtrail.caller' },
};

/** The editor carries marks along while the user types; they are placed afresh after this pause. */
const PAUSE_MS = 200;

/** Marks the lines of the current failure in every visible editor. */
export class Gutter extends Owner {
  private readonly types = new Map<string, vscode.TextEditorDecorationType>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly backtrail: Backtrail) {
    super();
    this.own(backtrail.triage.onDidChange(() => this.refresh()));
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.refresh()));
    this.own(vscode.workspace.onDidChangeTextDocument(({ document }) => this.onEdit(document)));
    this.own({ dispose: () => clearTimeout(this.timer) });
  }

  private onEdit(document: vscode.TextDocument): void {
    if (this.marksIn(document).length === 0) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.refresh(), PAUSE_MS);
  }

  private refresh(): void {
    if (!this.backtrail.triage.current && this.types.size === 0) return;
    for (const editor of vscode.window.visibleTextEditors) {
      const marks = this.marksIn(editor.document);
      const lineNow = marks.length > 0 ? this.backtrail.navigator.linesOf(editor.document) : undefined;
      for (const [kind, look] of Object.entries(LOOKS)) {
        const decorations = marks.flatMap((mark) => {
          const line = mark.kind === kind ? lineNow?.(mark.place.line) : undefined;
          return line && line <= editor.document.lineCount
            ? [decorationOf(mark, editor.document.lineAt(line - 1))]
            : [];
        });
        editor.setDecorations(this.typeOf(kind, look), decorations);
      }
    }
  }

  private marksIn(document: vscode.TextDocument): Mark[] {
    const marks = this.backtrail.triage.current?.marks ?? [];
    const path = marks.length > 0 ? pathOf(document.uri) : undefined;
    return marks.filter(({ place }) => place.path === path);
  }

  private typeOf(
    kind: string,
    { colour, background }: (typeof LOOKS)[MarkKind],
  ): vscode.TextEditorDecorationType {
    const type =
      this.types.get(kind) ??
      this.own(
        vscode.window.createTextEditorDecorationType({
          isWholeLine: true,
          rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
          gutterIconPath: vscode.Uri.joinPath(
            this.backtrail.context.extensionUri,
            'media',
            `mark-${kind}.svg`,
          ),
          backgroundColor: background && new vscode.ThemeColor(background),
          overviewRulerColor: new vscode.ThemeColor(colour),
          overviewRulerLane: vscode.OverviewRulerLane.Center,
          after: { color: new vscode.ThemeColor(colour), fontStyle: 'italic', margin: '0 0 0 2em' },
        }),
      );
    this.types.set(kind, type);
    return type;
  }
}

function decorationOf({ caption, sentences }: Mark, line: vscode.TextLine): vscode.DecorationOptions {
  return {
    range: line.range,
    hoverMessage: paragraphs(sentences),
    renderOptions: caption ? { after: { contentText: caption } } : undefined,
  };
}
