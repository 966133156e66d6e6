import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Parser } from '@vscode/tree-sitter-wasm';
import type { Grammars } from '../core/syntax/read-syntax';

let runtime: Promise<void> | undefined;

/** Parsers from the WebAssembly files in a folder, each loaded on first use. */
export function grammarsIn(folder: string): Grammars {
  const parsers = new Map<string, Promise<Parser>>();
  return (name) => {
    const parser = parsers.get(name) ?? loadParser(folder, name);
    parsers.set(name, parser);
    return parser;
  };
}

/** The build copies the grammars to a folder beside the bundle. */
export const bundledGrammars = grammarsIn(join(__dirname, 'grammars'));

async function loadParser(folder: string, name: string): Promise<Parser> {
  const { Language, Parser } = (await import('@vscode/tree-sitter-wasm')).default;
  await (runtime ??= Parser.init({ locateFile: (file) => join(folder, file) }));
  const language = await Language.load(await readFile(join(folder, `tree-sitter-${name}.wasm`)));
  return new Parser().setLanguage(language);
}
