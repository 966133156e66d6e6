import { posix } from 'node:path';
import { csharp } from './languages/csharp';
import { go } from './languages/go';
import { java } from './languages/java';
import { javascript } from './languages/javascript';
import { php } from './languages/php';
import { python } from './languages/python';
import { ruby } from './languages/ruby';
import type { SyntaxTable } from './parse-node';

interface Grammar {
  /** As in the name of its file, `tree-sitter-NAME.wasm`. */
  name: string;
  extensions: string[];
  table: SyntaxTable;
}

const GRAMMARS: Grammar[] = [
  { name: 'javascript', extensions: ['.js', '.mjs', '.cjs', '.jsx'], table: javascript },
  { name: 'typescript', extensions: ['.ts', '.mts', '.cts'], table: javascript },
  { name: 'tsx', extensions: ['.tsx'], table: javascript },
  { name: 'python', extensions: ['.py'], table: python },
  { name: 'java', extensions: ['.java'], table: java },
  { name: 'go', extensions: ['.go'], table: go },
  { name: 'c-sharp', extensions: ['.cs'], table: csharp },
  { name: 'ruby', extensions: ['.rb', '.rake'], table: ruby },
  { name: 'php', extensions: ['.php'], table: php },
];

export function grammarOf(path: string): Grammar | undefined {
  const extension = posix.extname(path);
  return GRAMMARS.find(({ extensions }) => extensions.includes(extension));
}

/** The extensions of the files that can use code from this one. */
export function relatedExtensions(path: string): string[] {
  const table = grammarOf(path)?.table;
  const related = GRAMMARS.filter((grammar) => grammar.table === table);
  return table ? related.flatMap(({ extensions }) => extensions) : [posix.extname(path)];
}
