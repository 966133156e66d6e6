import type { Codebase } from '../../codebase';
import { guardsAround } from '../../syntax/guards';
import { type Node, type SourceFile, textOf } from '../../syntax/model';
import { ancestorsOf, callOf, contains, nameOf, ownerLabel, within } from '../../syntax/queries';
import type { TextEdit } from '../../text-edit';
import { NULLISH } from '../../trail/conditions';
import type { BadValue, Trail } from '../../trail/trail';
import type { Guidance } from '../diagnosis';
import { ENRICHMENT_CODE } from './enrichment-code';

/** These are live objects, which may not print, or hold far more than the data. */
const LIVE_OBJECT = /^\$?(?:req|request|res|resp|response|ctx|context|process|os|socket|this|self)$/i;
/** No part of these belongs in a log. */
const SECRET =
  /\benv|_SERVER|_ENV|header|cookie|session|config|setting|secret|credential|token|passw|api_?key/i;

/**
 * An edit that leaves the failure as it is, but makes it say which operation failed and what had
 * arrived. There is none where the code is laid out so that an edit could change what it does.
 */
export async function enrich(
  { value, steps, guard }: Trail,
  codebase: Codebase,
): Promise<Guidance['enrichment']> {
  const onStack = [value, ...steps.slice(0, -1).filter((step) => step.onStack)];
  const found = await Promise.all(
    onStack.map(async ({ place, expression }) =>
      (await codebase.syntax(place.path))?.nodes.find(
        (node) => node.line === place.line && textOf(node) === expression,
      ),
    ),
  );
  const nodes = found.filter((node) => node !== undefined);
  // To be told that a parameter was null is no news, so a frame that has the whole message comes first.
  const isAbsent = !guard && NULLISH.includes(value.problem);
  const withHolder = isAbsent ? nodes.filter((node) => valueToShow(node) !== node) : [];
  return [...withHolder, ...nodes].map((node) => enrichAt(node, value)).find(Boolean);
}

function enrichAt(bad: Node, value: BadValue): Guidance['enrichment'] {
  const { file } = bad;
  const shown = valueToShow(bad);
  const statement = statementOf(bad);
  if (file.hasErrors || !shown || !statement || isDeclaredIn(statement, shown)) return undefined;

  const label = `in ${ownerLabel(bad)}, ${textOf(shown)} was`.replace(/[^\p{L}\p{N} ,.$@[\]>_-]/gu, '');
  const note = ENRICHMENT_CODE[file.language].note(label, textOf(shown));
  const isGo = file.language === 'go';
  const edits =
    extendMessage(statement, note) ??
    (isGo ? panicIfNil(statement, bad, value, note) : wrap(statement, note));
  const title = `Add the type and value of ${textOf(shown)} to the error in ${ownerLabel(bad)}`;
  return (
    edits && { title, path: file.path, base: file.text, edits: [...(isGo ? importFmt(file) : []), ...edits] }
  );
}

/** What holds a missing part says more than the `undefined` does. It is read again, so it must have no effects. */
function valueToShow(bad: Node): Node | undefined {
  const part = bad.kind === 'call' && nameOf(bad) === 'get' ? bad.callee : bad;
  const holder = part.kind === 'member' || part.kind === 'index' ? part.object : undefined;
  return [holder, bad].find((node) => node && isPlainPath(node) && !isSensitive(node));
}

function isSensitive(node: Node): boolean {
  return LIVE_OBJECT.test(nameOf(node) ?? textOf(node)) || SECRET.test(textOf(node));
}

function isPlainPath(node: Node): boolean {
  if (node.kind === 'member') return isPlainPath(node.object);
  if (node.kind === 'index') return node.index?.kind === 'literal' && isPlainPath(node.object);
  return node.kind === 'name' || node.kind === 'self';
}

function statementOf(node: Node): Node | undefined {
  const found = [node, ...ancestorsOf(node)].find(
    ({ kind, parent }) => kind === 'function' || parent?.kind === 'block',
  );
  return found?.kind === 'function' ? undefined : found;
}

function isDeclaredIn(statement: Node, shown: Node): boolean {
  const [root] = within(shown, 'name');
  return within(statement, 'assign').some(
    ({ target, declares }) => declares && within(target, 'name').some(({ name }) => name === root?.name),
  );
}

/** Where the statement is a guard that throws, its message is the place for the note. */
function extendMessage(statement: Node, note: string): TextEdit[] | undefined {
  const [thrown, another] = statement.kind === 'if' ? within(statement, 'throw') : [];
  const error = another ? undefined : thrown?.value;
  const message = error?.kind === 'call' ? error.args.length === 1 && error.args[0] : error;
  const isText =
    message && (message.kind === 'template' || (message.kind === 'literal' && message.type === 'string'));
  if (!isText || message.line !== message.endLine || textOf(message).startsWith('<<')) return undefined;
  const { join } = ENRICHMENT_CODE[statement.file.language];
  return [{ start: message.end, end: message.end, text: ` ${join} ${note}` }];
}

function wrap(statement: Node, note: string): TextEdit[] | undefined {
  const { file, parent } = statement;
  const language = ENRICHMENT_CODE[file.language];
  const siblings = parent?.children ?? [];
  const declares =
    language.isBlockScoped &&
    [statement, ...statement.children].some((node) => node.kind === 'assign' && node.declares);
  const wrapped = declares ? siblings.slice(siblings.indexOf(statement)) : [statement];
  const lines = wholeLines(statement, wrapped.at(-1) ?? statement);
  if (!lines || (declares && !canBeScoped(wrapped, siblings))) return undefined;

  const { start, end, indent, unit, newline } = lines;
  const body = file.text.slice(start, end);
  // Indenting would change a string of several lines, and a constructor's first call must stay first.
  const spansLines = ({ kind, line, endLine, start: at }: Node) =>
    ['literal', 'template'].includes(kind) && endLine > line && at >= start && at < end;
  if (file.nodes.some(spansLines) || /<<[<~\-A-Z]|^\s*(?:super|this)\(/.test(body)) return undefined;

  const scope = textOf(
    ancestorsOf(statement).findLast(({ kind }) => kind === 'function') ?? parent ?? statement,
  );
  const error = ['error', 'failure', 'caught', 'enriched'].find((name) => !scope.includes(name));
  const around = error === undefined ? undefined : language.around?.(note, error);
  if (!around) return undefined;
  const text = [
    indent + around.before,
    ...body.split(/\r?\n/).map((line) => (line.trim() ? unit + line : line)),
    ...around.after.map((line) => indent + line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length))),
  ];
  return [{ start, end, text: text.join(newline) }];
}

/** Nothing outside may need what the statements declare: no export, hoisted function or earlier closure. */
function canBeScoped(wrapped: Node[], siblings: Node[]): boolean {
  const [first] = wrapped;
  if (!first?.parent?.parent || first.parent.parent.kind === 'case') return false;
  const earlier = siblings.slice(0, siblings.indexOf(first));
  const hasClosure = first.file.functions.some((fn) => earlier.some((each) => contains(each, fn)));
  return !hasClosure && wrapped.every(({ kind }) => kind !== 'function');
}

function panicIfNil(statement: Node, bad: Node, value: BadValue, note: string): TextEdit[] | undefined {
  const lines = wholeLines(statement, statement);
  const isAlwaysRead = guardsAround(bad).every((guard) => !contains(statement, guard.statement));
  // A method can be called on a nil pointer; a field cannot be read from one.
  const isDereferenced = bad.parent?.kind === 'member' && !callOf(bad.parent);
  if (!lines || value.problem !== 'null' || !isPlainPath(bad) || !isAlwaysRead || !isDereferenced)
    return undefined;

  const { start, indent, unit, newline } = lines;
  const check = [
    `if ${textOf(bad)} == nil {`,
    `${unit}panic(${JSON.stringify(`${textOf(bad)} is nil`)} + ${note})`,
    '}',
  ];
  return [{ start, end: start, text: check.map((line) => indent + line + newline).join('') }];
}

function importFmt({ text, imports }: SourceFile): TextEdit[] {
  const clause = /^package \w+.*(\r?\n)/m.exec(text);
  if (!clause || imports.some(({ module, local }) => module === 'fmt' && (local ?? 'fmt') === 'fmt'))
    return [];
  const [line, newline = '\n'] = clause;
  const at = clause.index + line.length;
  return [{ start: at, end: at, text: `${newline}import "fmt"${newline}` }];
}

/** The lines from one statement to another, if they hold nothing else. */
function wholeLines(first: Node, last: Node) {
  const { text } = first.file;
  const start = text.lastIndexOf('\n', first.start - 1) + 1;
  const rest = text.slice(last.end).split(/\r?\n/, 1)[0] ?? '';
  const lead = text.slice(start, first.start);
  // Only the keyword and type of a declaration come before it, and only `;` or a comment after.
  if (/[:;{})]|\b(?:else|then|do|export|when)\b/.test(lead) || !/^[\s;)]*(?:$|\/\/|#)/.test(rest))
    return undefined;
  const indent = /^[ \t]*/.exec(lead)?.[0] ?? '';
  const unit = indent.includes('\t') ? '\t' : (/^(?: {4}| {2})(?=[^\s*])/m.exec(text)?.[0] ?? '    ');
  return { start, end: last.end + rest.length, indent, unit, newline: text.includes('\r\n') ? '\r\n' : '\n' };
}
