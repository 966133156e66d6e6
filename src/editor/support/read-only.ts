import * as vscode from 'vscode';
import { Owner } from './owner';

const SCHEME = 'backtrail';

/** Documents that exist only in memory: a trace's text, a slice of a log, a file as it was in a commit. */
export class ReadOnlyDocuments extends Owner {
  private readonly texts = new Map<string, string>();
  private nextId = 0;

  constructor() {
    super();
    const provideTextDocumentContent = ({ query }: vscode.Uri) => this.texts.get(query);
    this.own(vscode.workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent }));
    this.own(
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        // A change of language closes a document and opens it again, with its text already loaded.
        if (uri.scheme === SCHEME) this.texts.delete(uri.query);
      }),
    );
  }

  /** `name` is the tab's title, and its ending picks the language. */
  create(name: string, text: string): vscode.Uri {
    const query = String(this.nextId++);
    this.texts.set(query, text);
    return vscode.Uri.from({ scheme: SCHEME, path: `/${name}`, query });
  }
}
