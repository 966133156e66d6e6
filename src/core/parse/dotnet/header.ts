import { attach, draftOf, type Draft, type Heading } from '../draft';
import { findHeader, messageOf, readHeading, type Header, type HeaderGrammar } from '../header';
import type { Lines } from '../lines';

export const HEADER: HeaderGrammar = {
  // System.Data.SqlClient.SqlException (0x80131904): Timeout expired     Xunit.Sdk.TrueException : no
  certain:
    /(?:^Unhandled [Ee]xception[.:] |(?<![\w.`+]|-> |#\d{1,4}\) |^-{4,40} ))(?<type>(?:[A-Za-z][\w.+]{0,200})?Exception(?:`\d(?:\[[^\]]{0,200}\])?)?)(?<!^Unhandled Exception|^Inner Exception|^Exception)(?: \((?:0x)?-?[\dA-Fa-f]+\))?(?: ?[:：](?<message>.*)|$)/,
  // Shop.OutOfStock: no tea left
  possible:
    /^(?:Unhandled [Ee]xception[.:] )?(?<type>\w+(?:[.+]\w+)+)(?: \([\w-]+\))?(?: ?:(?<message>.*)|$)/,
};

// ---> System.IO.IOException: …     ----> (NUnit)     ---- (xUnit)
export const INNER = /(?:(?:^|\s)-{3,4}>|^-{4,40}) (?=[\w.+`]+(?: ?[:([]|$))/m;

// --- End of inner exception stack trace ---     --- Fin de la trace de la pile d'exception interne ---
export const RULE = /^-{3} ?[^->].*-{3}$/;

const STACK_TITLE = /\s(?:Server s|S)tack ?[Tt]race:$/;

export function findOutermostHeader(lines: Lines, firstFrame: number): Header {
  // However long the chain of `--->` lines is, the header stands above it.
  let top = firstFrame;
  while (/^-{3,}>? /.test(lines.text(lines.previous(top)))) top = lines.previous(top);
  const header = findHeader(lines, top, HEADER) ??
    findTestMessage(lines, top) ??
    findUnityMessage(lines, top) ?? { at: top, message: '' };
  // ASP.NET's old error page puts the header between brackets.
  const opening = /^\[\w+Exception/.test(lines.text(header.at))
    ? header.message.replace(/\]$/, '')
    : header.message;
  const message = messageOf(opening, lines, top - 1, firstFrame - 1);
  return { ...header, message: `\n${message}`.replace(STACK_TITLE, '').trim() };
}

/** `dotnet test` gives a failed assertion a message but no type. */
function findTestMessage(lines: Lines, firstFrame: number): Header | undefined {
  const at = lines.above(firstFrame, 40, /^(?:Error )?Message:$/);
  return at === undefined ? undefined : { at, message: messageOf('', lines, at, firstFrame - 1) };
}

/** What a script passed to `Debug.LogError` stands right above that call's frame. */
function findUnityMessage(lines: Lines, firstFrame: number): Header | undefined {
  const at = lines.preceding(firstFrame);
  const message = lines.text(at);
  return message && lines.text(firstFrame).startsWith('UnityEngine.Debug:') ? { at, message } : undefined;
}

/** Splits `Outer: a ---> Inner: b` into exceptions, outermost first, each tied to the one before. */
export function chainOf({ type, message }: Heading): Draft[] {
  const [own = '', ...inners] = ` ${message}`.replace(/^[ \t]+(?=-{4})/gm, '').split(INNER);
  const chain = [draftOf({ type, message: own.trim() })];
  for (const inner of inners) {
    const [opening = '', ...rest] = inner.trim().split('\n');
    const heading = readHeading(opening.trim(), HEADER) ?? { message: opening };
    const text = [heading.message, ...rest].filter((line) => !RULE.test(line.trim())).join('\n');
    const outer = chain.at(-1) ?? draftOf();
    chain.push(
      attach(outer, isAggregate(outer) ? 'member' : 'cause', draftOf({ ...heading, message: text.trim() })),
    );
  }
  // An inner exception that was never thrown has no frames, and its rule stands above the first frame.
  const closed = message.split('\n').filter((line) => RULE.test(line.trim())).length;
  return chain.slice(0, Math.max(chain.length - closed, 1));
}

export function isAggregate({ type }: Draft): boolean {
  return type?.endsWith('AggregateException') === true;
}
