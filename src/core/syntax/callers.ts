import type { Codebase } from '../codebase';
import { relatedExtensions } from './grammar-of';
import type { Call, FunctionNode, SourceFile } from './model';
import { contains, enclosing, nameOf } from './queries';
import { type Hit, type SearchOptions } from './search';

const MOST_FILES = 12;
const MOST_LINES = 300;

/**
 * The calls that name a function, nearest first. This goes by name and by number of arguments,
 * not by type: a call to another class's method of the same name is among them.
 */
export async function callersOf(
  fn: FunctionNode,
  codebase: Codebase,
  mostFiles = MOST_FILES,
): Promise<Call[]> {
  const name = fn.isConstructor ? fn.className : fn.name;
  if (!name) return [];
  const isLocal = fn.modifiers.includes('private') || (!fn.className && isPrivateToFile(fn));
  const files = isLocal ? [fn.file] : await filesMentioning(name, fn.file, codebase, { mostFiles });
  return files.flatMap((file) => {
    const isShadowed =
      file !== fn.file && !fn.className && file.functions.some((other) => isFree(other, name));
    const aliases = file.imports.filter(({ imported }) => imported === name).map(({ local }) => local);
    return file.calls.filter(
      (call) =>
        [name, ...aliases].includes(nameOf(call) ?? '') &&
        !(isShadowed && call.callee.kind === 'name') &&
        !contains(fn, call) &&
        acceptsArguments(fn, call),
    );
  });
}

function isFree(fn: FunctionNode, name: string): boolean {
  return fn.name === name && !fn.className && fn.parent?.kind === 'block';
}

/** A function declared inside another, and never handed out under its name. */
function isPrivateToFile(fn: FunctionNode): boolean {
  const outer = fn.parent?.kind === 'block' ? enclosing(fn, 'function') : undefined;
  return outer !== undefined && !fn.file.nodes.some((node) => node.kind === 'pair' && node.key === fn.name);
}

/** Only Java and C# overload by the number of arguments. */
export function acceptsArguments({ file, parameters }: FunctionNode, call: Call): boolean {
  if (file.language !== 'java' && file.language !== 'csharp') return true;
  const given = call.args.filter(({ kind }) => kind !== 'class' && kind !== 'object').length;
  const required = parameters.filter(({ value, rest }) => !value && !rest).length;
  return given >= required && (given <= parameters.length || parameters.some(({ rest }) => rest));
}

interface Mentions {
  mostFiles?: number;
  skipsTests?: boolean;
  /** Decides from a line's text whether its file is worth parsing. */
  line?: (text: string) => boolean;
  path?: (path: string) => boolean;
}

/** The parsed files of the same language in which a word occurs, nearest first. */
export async function filesMentioning(
  word: string,
  near: SourceFile,
  codebase: Codebase,
  { mostFiles = MOST_FILES, skipsTests, line = () => true, path = () => true }: Mentions = {},
): Promise<SourceFile[]> {
  const hits = await linesMentioning(word, near, codebase, { skipsTests, limit: MOST_LINES });
  const paths = new Set<string>();
  for (const hit of hits) {
    if (paths.size < mostFiles && !paths.has(hit.path) && line(hit.text) && path(hit.path))
      paths.add(hit.path);
  }
  const files = await Promise.all([...paths].map((each) => codebase.syntax(each)));
  return files.filter((file) => file !== undefined);
}

/** The lines in files of the same language on which a word occurs, nearest first. */
export function linesMentioning(
  word: string,
  { path }: SourceFile,
  codebase: Codebase,
  options?: Pick<SearchOptions, 'skipsTests' | 'limit'>,
): Promise<Hit[]> {
  return codebase.search(word, {
    near: path,
    extensions: relatedExtensions(path),
    wholeWord: true,
    ...options,
  });
}
