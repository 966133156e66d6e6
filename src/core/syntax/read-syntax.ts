import type { Language, Parser, Tree } from '@vscode/tree-sitter-wasm';
import { LRUCache } from 'lru-cache';
import { grammarOf } from './grammar-of';
import { link } from './link';
import type { SourceFile } from './model';
import { type Lowering, ParseNode, type SyntaxTable } from './parse-node';

/** Where the core gets its parsers, since it cannot read their files itself. */
export type Grammars = (name: string) => Promise<Parser>;

/** Longer files are generated or bundled. */
const LONGEST_FILE = 600_000;
/** Anything nested deeper is left out, so that no walk over the model can overflow the stack. */
const DEEPEST_NODE = 250;
const CACHED_CHARACTERS = 2_000_000;

let cache: LRUCache<string, SourceFile> | undefined;

/** The model of a file, or undefined when its language has no table or it is too long. */
export async function readSyntax(
  path: string,
  text: string,
  grammars: Grammars,
): Promise<SourceFile | undefined> {
  const grammar = grammarOf(path);
  if (!grammar || text.length > LONGEST_FILE) return undefined;
  cache ??= new LRUCache({ maxSize: CACHED_CHARACTERS, sizeCalculation: (file) => file.text.length + 1 });
  const cached = cache.get(path);
  if (cached?.text === text) return cached;

  const parser = await grammars(grammar.name);
  const tree = parser.parse(text);
  if (!tree) return undefined;
  try {
    const file = lowerTree(tree, grammar.table, path, text);
    cache.set(path, file);
    return file;
  } finally {
    tree.delete();
  }
}

function lowerTree(tree: Tree, table: SyntaxTable, path: string, text: string): SourceFile {
  const file: SourceFile = {
    path,
    text,
    language: table.language,
    hasErrors: tree.rootNode.hasError,
    nodes: [],
    functions: [],
    classes: [],
    calls: [],
    assignments: [],
    imports: [],
    exports: [],
  };
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (end) => end.index + end[0].length)];
  const root = copyTree(tree, tree.language, { file, table, lineStarts });
  link(root.make({ kind: 'block', statements: root.lowerNamed() }));
  return file;
}

/** One pass with a cursor: every question to a tree-sitter node is a call into WebAssembly. */
function copyTree(tree: Tree, language: Language, lowering: Lowering): ParseNode {
  const cursor = tree.walk();
  const kinds = new Map<number, { type: string; isNamed: boolean }>();

  function copy(parent: ParseNode | undefined, depth: number): ParseNode {
    const id = cursor.nodeTypeId;
    const kind = kinds.get(id) ?? { type: cursor.nodeType, isNamed: cursor.nodeIsNamed };
    kinds.set(id, kind);
    const field = language.fields[cursor.currentFieldId] ?? undefined;
    const { startIndex, endIndex } = cursor;
    const node = new ParseNode(kind.type, kind.isNamed, field, startIndex, endIndex, parent, lowering);
    if (kind.isNamed && depth < DEEPEST_NODE && cursor.gotoFirstChild()) {
      do {
        const child = copy(node, depth + 1);
        if (!child.type.endsWith('comment')) node.all.push(child);
      } while (cursor.gotoNextSibling());
      cursor.gotoParent();
    }
    return node;
  }

  try {
    return copy(undefined, 0);
  } finally {
    cursor.delete();
  }
}
