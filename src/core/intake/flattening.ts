import { allLandmarks } from './landmark';
import { rewrite, type Line, type Wrapper } from './line';

/** A trace whose line breaks became spaces, as in a chat, a table cell or an unfenced bug report. */
export const peelFlattening: Wrapper = (lines) =>
  rewrite(lines, (text, line) => (isFlattened(line) ? (layoutOf(text)?.restore(text) ?? text) : text));

// TypeError: no cart at add (cart.js:3:9), but not a sentence that ends "… at cart.js:3:9"
const HEADER_THEN_FRAME = /^\S{0,200}(?:Error|Exception)\b.{0,1000}\sat [^()]{1,300}\([^()]{1,300}:\d+\)$/;

function isFlattened({ text, landmark }: Line): boolean {
  if (!landmark || text.length - landmark.end + landmark.start < 12) return false;
  for (const other of allLandmarks(text)) if (other.isFrame && other.start >= landmark.end) return true;
  return landmark.isFrame && HEADER_THEN_FRAME.test(text);
}

/** How to put the line breaks back for one family of runtimes. */
interface Layout {
  sign: RegExp;
  restore(text: string): string;
}

/** Replaces the white space before each match of `start` with a line break and `indent`. */
function breakBefore(text: string, start: RegExp, indent = ''): string {
  return text.replace(new RegExp(String.raw`(?<!\s)[^\S\n]+(?=${start.source})`, 'g'), `\n${indent}`);
}

function breakAfter(text: string, end: RegExp, indent = ''): string {
  return text.replace(new RegExp(String.raw`(${end.source})[^\S\n]+(?=\S)`, 'g'), `$1\n${indent}`);
}

const PYTHON_BANNER =
  /Traceback \(most recent call last\):|During handling of the above exception, another exception occurred:|The above exception was the direct cause of the following exception:/;

// KeyError: 'sku'   shop.errors.OutOfStock: sku 7   KeyboardInterrupt, but not the class in `raise KeyError(sku)`
const PYTHON_EXCEPTION =
  /(?<!\b(?:raise|except|from|import|lambda|if|in|is|as))\s+(?=(?:\w+\.){0,9}(?:[A-Z]\w*: |\w*(?:Error|Exception|Interrupt|Exit|Iteration|error|timeout)(?:: |$)))/;

function restorePython(text: string): string {
  const framed = breakBefore(breakBefore(text, PYTHON_BANNER), /File "[^"]{1,400}", line \d/, '  ');
  const lines = breakAfter(framed, PYTHON_BANNER).split('\n');
  return lines
    .map((line, index) => {
      const [, frame, rest] = /^( {2}File "[^"]*", line \d+(?:, in \S+)?)(\s.*)$/.exec(line) ?? [];
      if (!frame || !rest) return line;
      const body = rest.replace(/\s+/g, ' ');
      const cut = lines[index + 1]?.startsWith('  File') ? -1 : body.search(PYTHON_EXCEPTION);
      // The carets no longer stand under anything.
      const code = (cut < 0 ? body : body.slice(0, cut)).replace(/ [~^]+(?= |$)/g, '').trim();
      return [frame, code && `    ${code}`, cut >= 0 && body.slice(cut).trim()].filter(Boolean).join('\n');
    })
    .join('\n');
}

function restoreGo(text: string): string {
  const location = /\S{1,400}\.(?:go|s):\d+(?: \+0x[\da-f]+)?/;
  const headed = breakAfter(breakBefore(text, /goroutine \d+ \[/, '\n'), /goroutine \d+ \[[^\]]{1,80}\]:/);
  return breakBefore(headed, location, '\t').replace(
    /(\n\t\S+(?: \+0x[\da-f]+)?)(?: [fs]?pc?=0x\w+)*[ \t]+(?!\+0x)/g,
    '$1\n',
  );
}

function restoreRust(text: string): string {
  const headed = breakBefore(breakAfter(text, /panicked at \S{1,400}:\d+:/), /[sS]tack backtrace:|note: /);
  return breakBefore(
    breakBefore(headed, /\d{1,4}: +\S/, '   '),
    /(?<!panicked )at \S{1,400}:\d+/,
    ' '.repeat(13),
  );
}

// Caused by: …   ... 4 more
const BETWEEN_FRAMES =
  /[Cc]aused by: |Suppressed: |\[cause\]: |\.\.\. \d+ (?:more|common frames|lines matching)/;

/** For runtimes whose every frame is a landmark from its first character. */
function restoreByLandmarks(text: string): string {
  const pieces: string[] = [];
  let from = 0;
  for (const { start, isFrame } of allLandmarks(text)) {
    if (!isFrame) continue;
    pieces.push(text.slice(from, start).trimEnd());
    from = start;
  }
  pieces.push(text.slice(from));
  const indented = pieces.map((piece, index) =>
    index === 0 || /^(?:#|\S*@)/.test(piece) ? piece : `    ${piece}`,
  );
  return indented
    .filter(Boolean)
    .join('\n')
    .replace(/(?<!\s)[^\S\n]+(?=--- [^\s-][^-]{1,100} ---)/g, '\n   ')
    .replace(new RegExp(String.raw`(?<!\s)[^\S\n]+(?=${BETWEEN_FRAMES.source})`, 'g'), '\n')
    .replace(/(?<!\s)[^\S\n]+(?=Stack trace:|thrown in \S|Next [\w\\]+: |<asynchronous suspension>)/g, '\n');
}

const LAYOUTS: Layout[] = [
  { sign: /File "[^"]{1,400}", line \d/, restore: restorePython },
  { sign: /\.go:\d+ \+0x/, restore: restoreGo },
  { sign: /\.rs:\d/, restore: restoreRust },
  { sign: /./, restore: restoreByLandmarks },
];

function layoutOf(text: string): Layout | undefined {
  return LAYOUTS.find(({ sign }) => sign.test(text));
}
