import { mayHoldTrace } from './landmark';
import type { Line, Passage, Wrapper } from './line';

/** A way to write line breaks without breaking the line. */
interface Escaping {
  lineBreak: RegExp;
  undo(text: string): string;
  needsQuotes?: true;
}

const ESCAPINGS: Escaping[] = [
  // Error: no cart\n    at add. What follows tells it from the \n of src\node.js.
  { lineBreak: /\\(?:[nr]|u000[aA]|x0[aA])(?=[\s#/]|\\+[nrt]|at |[\w./-]{0,200}[@/])/, undo: unescape },
  // "no cart\nCart.Add () (at Cart.cs:3)". In a string literal, every backslash is an escape.
  // JSON in such a literal may have its lines in a list.
  { lineBreak: /\\n|\{\\+"/, undo: unescape, needsQuotes: true },
  // Error: no cart#012#011at add, from syslog
  {
    lineBreak: /#012/,
    undo: (text) =>
      text.replace(/#(01[125])/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8))),
  },
  // Error%3A%20no%20cart%0A%20%20at, from a URL or a CI annotation
  {
    lineBreak: /%0A/i,
    undo: (text) =>
      (/\s/.test(text) ? text : text.replaceAll('+', ' ')).replace(/(?:%[\da-f]{2})+/gi, (run) =>
        Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
      ),
  },
  // Error: no cart↵    at add
  { lineBreak: /[↵⏎␊]|\^J/, undo: (text) => text.replace(/␍|\^M/g, '').replace(/[↵⏎␊]|\^J/g, '\n') },
];

/** A trace on one line with its line breaks spelled out, in a string literal or bare. */
export const peelEscapes: Wrapper = (lines) => {
  const rest: Passage = [];
  const traces: Passage[] = [];
  lines.forEach((line, index) => {
    // Above a frame, the line is that trace's message, whatever it quotes.
    const inner =
      lines[index + 1]?.landmark?.isFrame && !isEscaped(lines[index + 1]) ? undefined : unfold(line);
    if (inner) traces.push(inner);
    else rest.push(line);
  });
  return traces.length > 0 ? [rest, ...traces] : undefined;
};

function isEscaped(line?: Line): boolean {
  return ESCAPINGS.some(({ lineBreak, needsQuotes }) => !needsQuotes && lineBreak.test(line?.text ?? ''));
}

// 'one line\n', 'the next\n', as Python prints a list
const BETWEEN_LIST_ITEMS = /(?<=\\n)["'], ["']/g;

// 'one line\n', "KeyError: 'sku'\n": Python changes the quotes of an item that has an apostrophe.
const OTHERWISE_QUOTED_ITEM = /(?<=\\n["'], )"([^"]{1,2000}\\n)"(?=\]|, ')/g;

function joinListItems(text: string): string {
  return text
    .replace(OTHERWISE_QUOTED_ITEM, (item, content: string) =>
      content.includes("'") ? `'${content.replaceAll("'", "\\'")}'` : item,
    )
    .replace(BETWEEN_LIST_ITEMS, '');
}

function unfold(line: Line): Passage | undefined {
  for (const escaping of ESCAPINGS) {
    const firstBreak = line.text.search(escaping.lineBreak);
    if (firstBreak < 0) continue;
    const text = enclosingString(joinListItems(line.text), firstBreak);
    if (escaping.needsQuotes && text === line.text) continue;
    // One level at a time: a string inside another is found in the next round.
    const inner = escaping.undo(text);
    if (inner !== text && mayHoldTrace(inner)) return line.expand(inner);
  }
  return undefined;
}

// stack="   'stack': '   b'   \"   but not the apostrophe of can't
const OPENING_QUOTE = /(?<=^|[\s=:,([{]|\bb)["']/g;

/** The content of the string literal around a position, or all the text if there is none. */
function enclosingString(text: string, position: number): string {
  OPENING_QUOTE.lastIndex = 0;
  for (let open = OPENING_QUOTE.exec(text); open && open.index < position; open = OPENING_QUOTE.exec(text)) {
    const end = closingQuote(text, open.index);
    if (end > position) return text.slice(open.index + 1, end);
    OPENING_QUOTE.lastIndex = end + 1;
  }
  return text;
}

/** The end of the text, for a string that was cut off. */
function closingQuote(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    // Some loggers quote a value and leave the quotes of File "cart.py", line 3 as they are.
    else if (text[at] === text[start] && !text.endsWith('File ', at) && !text.startsWith(', line', at + 1))
      return at;
  }
  return text.length;
}

const CONTROL_CHARACTERS: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

// \n   \"   \\   \u003c   \x1b
const ESCAPE = /\\(?:u([\da-fA-F]{4})|x([01][\da-fA-F])|([nrt"'`\\/]))/g;

// C:\app\node_modules, where only the line breaks were escaped
const RAW_WINDOWS_PATH = /(\b[A-Za-z]:\\(?!\\|[nr](?:\s|\\[nt]))[^:"*?<>|]{1,300})/;

/** The value of a string literal's content, in the escapes that C, JSON, Python and Go share. */
export function unescape(content: string): string {
  const undo = (text: string) =>
    text.replace(ESCAPE, (_, unit?: string, byte?: string, character?: string) =>
      character
        ? (CONTROL_CHARACTERS[character] ?? character)
        : String.fromCharCode(parseInt(unit ?? byte ?? '', 16)),
    );
  return content
    .split(RAW_WINDOWS_PATH)
    .map((part, index) => (index % 2 === 1 ? part.replace(/(?:\\r)?\\n(?=\s|#)/g, '\n') : undo(part)))
    .join('');
}
