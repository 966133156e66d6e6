import { allLandmarks, type Landmark } from './landmark';
import { rewrite, type Line, type Wrapper } from './line';

/** A trace whose line breaks became spaces, as in a chat, a table cell or an unfenced bug report. */
export const peelFlattening: Wrapper = (lines) =>
  rewrite(lines, (text, line) => {
    if (line.landmark && text.split(BAR_BEFORE_FRAME, 3).length > 2)
      return text.split(BAR_BEFORE_FRAME).join('\n    ');
    if (text.search(LISTED_FRAME) >= 0) return text.replace(LISTED_FRAME, '\n\tat $1').replace(/\]$/, '');
    if (text.search(GLUED_FRAME) >= 0) return text.replace(GLUED_FRAME, '$& ');
    return isFlattened(line) ? (layoutOf(text)?.restore(text) ?? text) : text;
  });

// no cart |   at shop.Cart.add(   from a logger that keeps each record on one line
const BAR_BEFORE_FRAME = / ?\|\s{0,8}(?=at [^\s(]{1,300} ?\()/;

// [shop.Cart.add(Cart.java:3), shop.Main.run(Main.java:8)], from `Arrays.toString(e.getStackTrace())`
const LISTED_FRAME =
  / ?(?:\[(?=[^\s(]{1,400}\([^()]{1,200}\), )|(?<=\)), )([\w$./@<>-]{1,400}\((?:\w{1,200}\.(?:java|kt|scala):\d+|Native Method|Unknown Source)\))(?=, |\]$)/g;

// (Cart.java:12)at shop.Main.run(   where the line breaks left not even a space
const GLUED_FRAME = /(?::\d{1,9}|Method|Source)\)(?=at \S|Caused by: )/g;

// TypeError: no cart at add (cart.js:3:9), but not a sentence that ends "… at cart.js:3:9"
const HEADER_THEN_FRAME = /^\S{0,200}(?:Error|Exception)\b.{0,1000}\sat [^()]{1,300}\([^()]{1,300}:\d+\)$/;

// /app/cart.go:3 main.main /app/main.go:9, as Go's loggers print frames
const GO_FRAMES = /\.go:\d{1,9} \S{1,300}\.\S{1,300} \/\S{1,400}\.go:\d/;

function isFlattened({ text, landmark }: Line): boolean {
  if (GO_FRAMES.test(text)) return true;
  if (!landmark || text.length - landmark.end + landmark.start < 12) return false;
  let previous: Landmark | undefined;
  for (const next of allLandmarks(text)) {
    if (previous && next.isFrame && follows(text, previous, next)) return true;
    // The `at cart.c:3` that ends a frame of gdb does not hide the `#0` that starts it.
    if (!previous?.isFrame || text[previous.start] === 'a' || text[next.start] !== 'a') previous = next;
  }
  return landmark.isFrame && HEADER_THEN_FRAME.test(text);
}

// Nothing   ~[shop.jar:1.0] {}   Caused by: …   --- End of stack trace ---   12: shop::main
const BETWEEN_AT_FRAMES =
  /^(?:\s*(?:~?\[[^\]]*\](?: \{[^{}]*\}?)?|in \S+)?\s*$|\s*(?:\{ )?(?:[Cc]aused by|\[cause\]|---|\.\.\.|at \S+\(|\d+: ))/;

/** Prose can name two places as well, but with words between them, or in two different forms. */
function follows(text: string, first: Landmark, second: Landmark): boolean {
  const kind = ({ start }: Landmark) =>
    /^(?:at |#|File |frame |==|)/.exec(text.slice(start, start + 8).replace('* ', ''))?.[0];
  if (!first.isFrame) return kind(second) !== '' || text.startsWith('goroutine', first.start);
  if (kind(first) !== kind(second) || text.startsWith('Error Trace', first.start)) return false;
  return (
    kind(first) !== 'at ' ||
    BETWEEN_AT_FRAMES.test(text.slice(first.end, Math.min(second.start, first.end + 300)))
  );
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

/** Lines that are no frames, with the indentation that they have when printed. */
const OTHER_LINES: [RegExp, string][] = [
  [
    /[Cc]aused by: |Stack trace:|Next [\w\\]+: |\[stacktrace\]|\[previous exception\]|<asynchronous suspension>|#\d+ +\S/,
    '',
  ],
  [/\[cause\]: |thrown in \S|\*\* \(|\(\w{1,60} [\d.]{1,20}\) \S{1,400}:\d|Last message/, '  '],
  [
    /Suppressed: |\.\.\. \d+ (?:more|common frames|lines matching)|--- [^\s-][^-]{1,100} ---|---> \(|at [\w$.]+\(/,
    '    ',
  ],
];

/** For runtimes whose every frame is a landmark from its first character. */
function restoreByLandmarks(text: string): string {
  const pieces: string[] = [];
  let from = 0;
  for (const { start, isFrame } of allLandmarks(text)) {
    const endsNumberedFrame = /^(?:#|frame|\*)/.test(text.slice(from, from + 5)) && text[start] === 'a';
    if (!isFrame || endsNumberedFrame || start === 0) continue;
    // promise callback*load@…   global code@…
    const words =
      /(?<=:\d+ )(?:[A-Za-z]+ ){1,3}$/.exec(text.slice(Math.max(from, start - 60), start))?.[0] ?? '';
    const cut = /^[^\s@]*@/.test(text.slice(start, start + 200)) ? start - words.length : start;
    pieces.push(text.slice(from, cut).trimEnd());
    from = cut;
  }
  pieces.push(text.slice(from));
  const framed = pieces
    .map((piece) => (/^(?:at |from |in |\(|❯)/.test(piece) ? `    ${piece}` : piece))
    .join('\n');
  return withOtherLines(framed);
}

function withOtherLines(text: string): string {
  return OTHER_LINES.reduce((restored, [start, indent]) => breakBefore(restored, start, indent), text);
}

/** .NET's word for `at` is in the user's language. It is the word before the first method. */
function restoreDotnet(text: string): string {
  const [, word = 'at'] = /\s(\p{L}{1,12}) [A-Z][\w`]{0,200}\.[^\s(]{1,400} ?\(/u.exec(text) ?? [];
  return withOtherLines(breakBefore(text, new RegExp(String.raw`${word} [\w<][^\s(]{0,400} ?\(`), '   '));
}

const LAYOUTS: Layout[] = [
  { sign: /File "[^"]{1,400}", line \d/, restore: restorePython },
  { sign: /\.go:\d/, restore: restoreGo },
  { sign: /\.(?:cs|vb|fs):\S{1,12} \d/, restore: restoreDotnet },
  { sign: /\.rs:\d/, restore: restoreRust },
  { sign: /./, restore: restoreByLandmarks },
];

function layoutOf(text: string): Layout | undefined {
  return LAYOUTS.find(({ sign }) => sign.test(text));
}
