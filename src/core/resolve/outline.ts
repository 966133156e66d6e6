import type { Codebase } from '../codebase';

/** A file's lines and where its functions are. */
export interface Outline {
  lines: readonly string[];
  /** Outer ones before those inside them. */
  functions: FunctionSpan[];
  /** From a syntax tree without errors, so a function that is not listed is not there. */
  isExact: boolean;
}

export interface FunctionSpan {
  name?: string;
  /** Of its first annotation, if it has any. */
  line: number;
  endLine: number;
}

/** A longer line is minified or generated. */
export const LONGEST_WRITTEN_LINE = 500;

export async function outlineOf(path: string, codebase: Codebase): Promise<Outline | undefined> {
  const lines = await codebase.lines(path);
  if (!lines) return undefined;
  const file = await codebase.syntax(path);
  if (!file) return { lines, functions: functionsByIndentation(lines), isExact: false };
  const functions = file.functions.map(({ name, line, endLine, decorators }) => ({
    name: name?.replace(/^#/, ''),
    line: Math.min(line, ...decorators.map((decorator) => decorator.line)),
    endLine,
  }));
  return { lines, functions, isExact: !file.hasErrors };
}

export function innermostAt(line: number, { functions }: Outline): FunctionSpan | undefined {
  return functions.findLast((span) => holds(span, line));
}

export function holds(span: FunctionSpan, line: number): boolean {
  return span.line <= line && line <= span.endLine;
}

/** The line with the function's name, below its annotations. */
export function declarationLine(
  { name = '', line, endLine }: FunctionSpan,
  lines: readonly string[],
): number {
  const isAnnotation = (text: string) => /^[@[].*[)\]]$/.test(text.trim());
  const offset = lines
    .slice(line - 1, endLine)
    .findIndex((text) => text.includes(name) && !isAnnotation(text));
  return line + Math.max(offset, 0);
}

// pub async fn total<T>(   private fun List<Line>.total(   defp total?(   function total(
const KEYWORD_DECLARATION =
  /(?:^|\s)(?:fn|fun|func|function\*?|def|defp|defmacrop?|sub) +(?:<[^>]*> *)?(?:[\w<>?, ]+\.)?(\w+[?!]?)/;
// static int Cart::total(int a) {   Future<int> total() async {   int get total =>
const TYPED_DECLARATION = /^\s*(?:[\w<>[\],?*&:]+ +)*[*&]*(?:\w+::)*(?:get (\w+)|(\w+)(?:<[\w, ]+>)? ?\()/;
const STATEMENT =
  /^\s*(?:if|else|for|while|switch|when|catch|return|await|throw|new|case|do|yield|match|assert)\b/;
const HAS_KEYWORD = /^\s*(?:[\w()]+ +)*(?:fn|fun|func|def|defp) /;

/** For languages with no grammar: a function runs until the indentation is back at its own. */
function functionsByIndentation(lines: readonly string[]): FunctionSpan[] {
  const usesKeyword = lines.some((line) => line.length <= LONGEST_WRITTEN_LINE && HAS_KEYWORD.test(line));
  const functions: FunctionSpan[] = [];
  const open: { span: FunctionSpan; indent: number }[] = [];
  lines.forEach((text, index) => {
    const indent = text.search(/\S/);
    // Labels, comments and preprocessor lines keep no indentation.
    if (!isCode(text) || /^\s*(#|\w+:$)/.test(text) || text.length > LONGEST_WRITTEN_LINE) return;
    const continues = /^\s*([)\]{}:]|end\b|where\b|rescue\b|catch\b|after\b|else\b)/.test(text);
    for (
      let last = open.at(-1);
      last && (indent < last.indent || (indent === last.indent && !continues));
      last = open.at(-1)
    ) {
      open.pop();
    }
    for (const { span } of open) span.endLine = index + 1;
    const name = usesKeyword ? KEYWORD_DECLARATION.exec(text)?.[1] : typedName(lines, index, open.length > 0);
    if (!name) return;
    const span = { name, line: index + 1, endLine: index + 1 };
    functions.push(span);
    if (open.length < DEEPEST_FUNCTION) open.push({ span, indent });
  });
  return functions;
}

const DEEPEST_FUNCTION = 20;

/** Inside a function, `total(cart, () {` is a call, so there only a line with a type in front counts. */
function typedName(lines: readonly string[], index: number, isInFunction: boolean): string | undefined {
  const text = lines[index] ?? '';
  const match = STATEMENT.test(text) ? null : TYPED_DECLARATION.exec(text);
  if (!match || (isInFunction && !(/\w +\w+\(/.test(match[0]) && /(\{|=>.*)$/.test(text)))) return undefined;
  return text.trimEnd().endsWith(';') && !text.includes('=>') ? undefined : (match[1] ?? match[2]);
}

/** False for a blank line, a comment, and a line that the file does not have. */
export function isCode(text: string | undefined): text is string {
  return (
    text !== undefined && !/^(?:$|\/\/|\/\*(?!.*\*\/.*\w)|\*(?: [^;]*$|\/$|$)|#(?: |$))/.test(text.trim())
  );
}
