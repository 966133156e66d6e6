import type { Codebase } from '../../codebase';
import { simpleTypeName } from '../../syntax/languages/rules';
import type { Node } from '../../syntax/model';
import { ancestorsOf, nameOf } from '../../syntax/queries';

export interface ErrorText {
  type?: string;
  message: string;
}

const MOST_PHRASES = 16;
const SHORTEST_FIXED_PART = 8;
const MOST_FILES = 6;
/** Classes that so much code throws that the name says nothing. */
const COMMON_TYPES =
  /^(?:|panic|(?:Type|Value|Range|Runtime|Standard|Argument|Key|Assertion)?Error|(?:Runtime|Illegal\w+|Invalid\w+|Argument)?Exception)$/;

/** The throws, or else the calls, that make an error: by the fixed parts of its message, else by its class. */
export async function constructionsOf(
  { type, message }: ErrorText,
  codebase: Codebase,
  near?: string,
): Promise<Node[]> {
  const text = message.trim().split('\n', 1)[0]?.slice(0, 300) ?? '';
  const words = text.split(' ');
  const phrases =
    words.length === 1
      ? words
      : words.slice(1, MOST_PHRASES).map((word, index) => `${words[index] ?? ''} ${word}`);
  const places = new Map<string, Set<number>>();
  for (const phrase of phrases.filter(({ length }) => length >= 6)) {
    for (const { path, line, text: source } of await codebase.search(phrase, { near, skipsTests: true })) {
      const isQuoted = source
        .split(/["'`]|\$?\{[^{}]*\}|%\w/)
        .some((part) => part.length >= SHORTEST_FIXED_PART && text.includes(part));
      if (isQuoted) places.set(path, (places.get(path) ?? new Set<number>()).add(line));
    }
  }

  const found: { node: Node; length: number }[] = [];
  for (const [path, lines] of [...places].slice(0, MOST_FILES)) {
    for (const node of (await codebase.syntax(path))?.nodes ?? []) {
      const maker = lines.has(node.line) && node.parent?.kind !== 'template' ? makerAround(node) : undefined;
      const length = maker ? matchedLength(node, text) : 0;
      if (maker && length >= SHORTEST_FIXED_PART) found.push({ node: maker, length });
    }
  }
  const byMessage = found.sort((a, b) => b.length - a.length).map(({ node }) => node);
  return byMessage.length > 0
    ? [...new Set(byMessage)]
    : throwsOfClass(simpleTypeName(type ?? ''), codebase, near);
}

/** How much of the message a string spells out. Nothing, when any of its fixed parts is not there. */
function matchedLength(node: Node, message: string): number {
  const literals = (node.kind === 'template' ? node.parts : [node]).flatMap((part) =>
    part.kind === 'literal' && part.type === 'string' ? [part.value] : [],
  );
  // %s   %d   {}   {name}   \n
  const parts = literals.flatMap((value) => value.split(/%[-\d.]{0,6}\w|\{\w*\}|\\./));
  return parts.every((part) => message.includes(part.trim())) ? parts.join('').length : 0;
}

function makerAround(text: Node): Node | undefined {
  const around = ancestorsOf(text);
  const inStatement = around.slice(
    0,
    around.findIndex(({ kind }) => kind === 'block' || kind === 'function'),
  );
  const makesError = (node: Node) =>
    node.kind === 'call' &&
    /err|exception|fail|assert|invariant|require|check|abort|reject|^New$|^is|^not/i.test(nameOf(node) ?? '');
  return inStatement.find(({ kind }) => kind === 'throw') ?? inStatement.findLast(makesError);
}

async function throwsOfClass(name: string, codebase: Codebase, near: string | undefined): Promise<Node[]> {
  if (COMMON_TYPES.test(name)) return [];
  const hits = await codebase.search(name, { near, wholeWord: true, skipsTests: true });
  const throws: Node[] = [];
  for (const { path, line } of hits
    .filter((hit) => /\b(?:throw|raise)\b/.test(hit.text))
    .slice(0, MOST_FILES)) {
    const nodes = (await codebase.syntax(path))?.nodes ?? [];
    throws.push(
      ...nodes.filter((node) => node.kind === 'throw' && node.line === line && nameOf(node.value) === name),
    );
  }
  return throws;
}
