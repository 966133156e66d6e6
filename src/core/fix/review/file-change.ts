import { type CarriedLine, carryLines } from '../../carry-lines';
import type { Codebase } from '../../codebase';
import type { Node, SourceFile } from '../../syntax/model';

/** A file's path before and after. A new file has no `then`, and a deleted one no `now`. */
export interface ChangedPath {
  then?: string;
  now?: string;
}

/** One file, before and after. A change of indentation or of line ends is no change. */
export class FileChange {
  /** The text of each new or changed line, by its number. */
  readonly addedLines: ReadonlyMap<number, string>;
  readonly isEmpty: boolean;
  private readonly carry: (oldLine: number) => CarriedLine;

  static async read({ then, now }: ChangedPath, before: Codebase, after: Codebase): Promise<FileChange> {
    const [oldPath = '', path = ''] = [then ?? now, now ?? then];
    const [oldText = '', text = ''] = await Promise.all([before.read(oldPath), after.read(path)]);
    return new FileChange(
      oldPath,
      path,
      await before.syntax(oldPath),
      await after.syntax(path),
      oldText,
      text,
    );
  }

  private constructor(
    readonly oldPath: string,
    readonly path: string,
    readonly before: SourceFile | undefined,
    readonly after: SourceFile | undefined,
    oldText: string,
    text: string,
  ) {
    this.carry = carryLines(oldText, text);
    const carryBack = carryLines(text, oldText);
    const [oldLines = [], lines = []] = [oldText, text].map((each) => each.split(/\r\n|\r|\n/));
    const numbered = lines.map((text, index) => [index + 1, text] as const);
    this.addedLines = new Map(numbered.filter(([line]) => carryBack(line).isChanged));
    this.isEmpty = this.addedLines.size === 0 && oldLines.length === lines.length && oldPath === path;
  }

  /** Where an old line is now, or what stands in its place. */
  lineNow(oldLine: number): number {
    return Math.max(this.carry(oldLine).line, 1);
  }

  /** The first new line in a node of the new file. */
  firstAddedLine({ line, endLine }: Node): number | undefined {
    return [...this.addedLines.keys()].find((added) => line <= added && added <= endLine);
  }

  /** The items of the new code that the old code lacks. Of equal items, those on new lines are the new ones. */
  newAmong<Item extends { node: Node; key: string }>(
    before: readonly Item[],
    after: readonly Item[],
  ): Item[] {
    const unmatched = new Map<string, number>();
    for (const { key } of before) unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
    const isOnNewLine = ({ node }: Item) => Number(this.addedLines.has(node.line));
    return after
      .toSorted((a, b) => isOnNewLine(a) - isOnNewLine(b))
      .filter(({ key }) => {
        const count = unmatched.get(key) ?? 0;
        unmatched.set(key, count - 1);
        return count <= 0;
      })
      .sort((a, b) => a.node.start - b.node.start);
  }
}
