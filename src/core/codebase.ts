import { parentFolder } from './folders';
import type { SourceFile } from './syntax/model';
import { type Grammars, readSyntax } from './syntax/read-syntax';
import { type Hit, hitsIn, isSearched, nearestFiles, type SearchOptions } from './syntax/search';
import type { Workspace } from './workspace';

const SEARCHED_CHARACTERS = 2_000_000;
const READS_AT_ONCE = 32;

/** The workspace for the length of one job: each file is read once, and every read can be cancelled. */
export class Codebase {
  private readonly texts = new Map<string, Promise<string | undefined>>();
  private readonly splitTexts = new Map<string, readonly string[]>();
  private readonly models = new Map<string, Promise<SourceFile | undefined>>();
  private readonly searchOrders = new Map<string, string[]>();
  private readonly searched = new Map<string, string>();
  private readonly hitsByText = new Map<string, Map<string, Hit[]>>();

  constructor(
    readonly workspace: Workspace,
    private readonly grammars: Grammars,
    readonly signal?: AbortSignal,
  ) {}

  read(path: string): Promise<string | undefined> {
    this.signal?.throwIfAborted();
    const text = this.texts.get(path) ?? this.workspace.read(path);
    this.texts.set(path, text);
    return text;
  }

  async lines(path: string): Promise<readonly string[] | undefined> {
    const lines = this.splitTexts.get(path) ?? (await this.read(path))?.split(/\r\n|\r|\n/);
    if (lines) this.splitTexts.set(path, lines);
    return lines;
  }

  /** A file's model. Undefined when the file is absent, very long, or in a language with no table. */
  syntax(path: string): Promise<SourceFile | undefined> {
    const model =
      this.models.get(path) ??
      this.read(path).then((text) =>
        text === undefined ? undefined : readSyntax(path, text, this.grammars),
      );
    this.models.set(path, model);
    return model;
  }

  /** The lines that hold a text, nearest first. Only the nearest files are read, so no hit is no proof. */
  async search(wanted: string, options: SearchOptions = {}): Promise<Hit[]> {
    const { near, extensions, wholeWord, limit = 50 } = options;
    if (wanted === '') return [];
    const key = JSON.stringify([parentFolder(near ?? ''), extensions, options.skipsTests]);
    const order = this.searchOrders.get(key) ?? nearestFiles(await this.workspace.files(), options);
    this.searchOrders.set(key, order);
    const paths =
      near && isSearched(near, options) ? [near, ...order.filter((path) => path !== near)] : order;

    const sought = `${wholeWord ? 'word' : 'text'} ${wanted}`;
    const known = this.hitsByText.get(sought) ?? new Map<string, Hit[]>();
    this.hitsByText.set(sought, known);

    const hits: Hit[] = [];
    let characters = 0;
    for (const [index, path] of paths.entries()) {
      if (hits.length >= limit || characters > SEARCHED_CHARACTERS) break;
      if (index % READS_AT_ONCE === 0) await this.readAhead(paths.slice(index, index + READS_AT_ONCE));
      const text = this.searched.get(path) ?? '';
      const inFile = known.get(path) ?? hitsIn(path, text, wanted, wholeWord);
      known.set(path, inFile);
      hits.push(...inFile.slice(0, limit - hits.length));
      characters += text.length;
    }
    return hits;
  }

  private async readAhead(paths: string[]): Promise<void> {
    this.signal?.throwIfAborted();
    const unread = paths.filter((path) => !this.searched.has(path));
    await Promise.all(unread.map(async (path) => this.searched.set(path, (await this.read(path)) ?? '')));
  }
}
