import type { Workspace } from './workspace';

/** The workspace for the length of one job: each file is read once, and every read can be cancelled. */
export class Codebase {
  private readonly texts = new Map<string, Promise<string | undefined>>();
  private readonly splitTexts = new Map<string, readonly string[]>();

  constructor(
    readonly workspace: Workspace,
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
}
