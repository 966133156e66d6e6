/**
 * A landmark is a piece of text that only a trace has. It proves that a wrapper is there and shows
 * where the wrapper ends. It is no grammar: one line of a trace in a few is enough.
 */
export interface Landmark {
  start: number;
  end: number;
  isFrame: boolean;
}

const FRAMES = [
  // at new Cart (/app/cart.js:3:9)   at a.B.c(B.java:12)   at map (native)
  /at (?:(?!at )[^\s()]{1,300} ){0,4}[^\s()]{0,300}\((?:[^()]|\([^()]{0,200}\)){0,400}?(?::\d+|native|<anonymous>|Native Method|Unknown Source|index \d+)\)/,
  // at async /app/cart.js:3:9   at ./src/spool.rs:41:48   at save in src/tabs.ts:204:37
  /at (?:async |(?:new )?\S{1,200} in )?[^\s:]{0,300}(?::[^\s:]{1,300}){0,3}[^\s\d:]:\d+(?::\d+|$)/,
  // at Shop.Cart.Add(Item item) in C:\Cart.cs:line 35   bei Shop.Cart.Add() in C:\Cart.cs:Zeile 35
  /[^\s\d!-@[-`{-~]{1,12} [\w`<>+|$]{1,200}\.[^\s(]{1,400} ?\([^()]{0,600}\)(?: \[0x\w+\])? [^\s(]{1,12} (?:(?! {2}| at )[^()]){1,300}?\.(?:cs|vb|fs|cshtml|razor):(?:[^\s\d]{1,12} )?\d+/,
  // at async Task<Cart> Shop.Cart.Load(Guid id) in /src/Cart.cs:line 12
  /at (?:(?! at ).){1,600}? in \S{1,300}:line \d+/,
  //    at System.Linq.Enumerable.First[T](IEnumerable`1 source)
  /(?:at|(?<= {3})(?!return|await|yield|raise|assert|throw)[^\s\d!-@[-`{-~]{1,12}) [A-Z]\w{0,200}\.[A-Z<_.][^\s(]{0,400} ?\([^()"'=]{0,600}\)/,
  // Cart.Add (Item item) (at Assets/Cart.cs:12)   in Cart (at App.js:7)
  /(?:in )?[^\s(]{1,300} ?(?:\([^()]{0,300}\) )?\(at [^()]{1,300}:\d+\)/,
  // add@https://shop.test/cart.js:3:9   add @ cart.js:3   ❯ add src/cart.ts:3:9
  /[^\s@]{0,200}@\S{1,400}:\d+:\d+|\S{1,200}\s@\s\S{1,400}:\d+|❯ (?:\S{1,200} )?\S{1,400}:\d+:\d+/,
  // File "cart.py", line 3   File ~/cart.py:3, in add   Cell In[4], line 2   ----> 2 add()
  /File "[^"]{1,400}"(?:, line \d+| in \S+$)|File \S{1,400}:\d+, in |Cell In ?\[\d+\], line \d+|-{2,6}> \d+ /,
  // cart.py:3: in add   cart.py:3: KeyError   cart.py:3: assert 3 == 4   │ /app/cart.py:3 in add
  /\S{1,400}\.py:\d+:(?: in \S+| [A-Z]\w+$| ?$| assert | [\w.]{0,200}(?:Error|Exception): )|│ \S{1,400}\.py:\d+ in /,
  // from cart.rb:3:in 'add'   # ./spec/cart_spec.rb:3:in `block'   cart.rb:3:in add', once Markdown took the backtick
  /(?:(?:\d+: )?from |# )?(?:<internal:)?\S{1,400}:\d+:in [`'‘]?[^'’]{1,200}['’]/,
  // /app/cart.go:3 +0x1d   Error Trace: /app/cart_test.go:3
  /\S{1,400}\.(?:go|s):\d+ [+(]0x[\da-f]+|(?<=\t| {2})\S{0,400}\/[^\s/]{1,100}\.go:\d+$|Error Trace:\s/,
  // #0 /app/Cart.php(3): add()   #1 {main}   #2  add() called at [   PHP   2. add() /app/Cart.php:3
  /"?#\d+ (?:[^#()]{1,400}\(\d+\): |[^#]{1,600}\) called at \[|\{main\}|\[internal function\])|(?:PHP +|\d+\.\d+ +\d+ +)?\d+\. \S{1,300}\(.{0,300}\) \S{1,400}\.php:\d+/,
  // #0 0x4005d6 in add   #1  add (n=1) at cart.c:3   #2      Cart.add (package:shop/cart.dart:3:9)
  /#\d+ +(?:0x[\da-f]+ |pc [\da-f]+ |(?!\d)(?:[^\s#]{1,300} ){1,3}\((?:[^()]{0,400}(?::\d+\)|\) at |\+0x)))/,
  // * frame #0: 0x100003f   ==12==    at 0x4005D6: add
  /(?:\* )?frame #\d+: |==\d+== +(?:at|by) 0x/,
  //     priceOf (/app/cart.js:3:9)      priceOf http://shop.test/cart.js:3      shop.Cart.load(Cart.java:12)
  /(?<=\t| {2})(?:\([a-z ]{1,30}\)|[\w$.<>]{1,200}) (?:\(|https?:)[^\s()]{1,400}\.[cm]?[jt]sx?:\d[:\d]*\)?$|[\w$.<>]{1,400}(?:\(\w{1,200}\.java:\d+\)| \(\w{1,200}\.java:\d+\);)$/,
  // /app/Cart.php:3   /vs/base/event.ts#3:9   in call from cart:add/1   [{file,"cart.erl"},{line,3}]
  /(?:\/|[A-Z]:\\)\S{1,400}(?:\.php:\d+$|\.ts#L?\d+:\d+)|in (?:function|call from) +\S{1,200}\/\d|\S{0,400}\{file,"[^"]{1,400}"\},\{line,\d/,
  // package:shop/cart.dart 3:9  Cart.add   (shop 0.1.0) lib/cart.ex:3: Cart.add/1
  /\S{1,400}\.dart \d+:\d+ |(?:\(\w{1,60}(?: \S{1,30})?\) )?\S{1,400}\.(?:exs?|erl):\d+: (?:\(|\S{1,200}\/\d|anonymous fn)/,
  // 0   shop    0x000000010c3bb7d9 Cart::add   line 3 of [ROOT]/cart.rb: add   src/cart.ts (3:9) @ add
  /\d{1,3} {1,3}\S{1,100}\s+0x[\da-f]{8}|line \d+ of \S{1,400}\.rb: |\S{1,400}\.[jt]sx? \(\d+:\d+\)/,
  // Shop.Cart.Add(Item item) in C:\Cart.cs:3   2 0.0003 361000 add( ) cart.php:3
  /(?<= {3})[A-Z][\w.]{1,400}\([^()]{0,400}\) in \S{1,300}\.cs:\d|\d+\t\d+\.\d+\t\d+\t\S{1,300}\( \)/,
];

const HEADERS = [
  /(?:\+ Exception Group |[╭┌]─+ |[A-Z][a-z][\w.]{1,80} {5,80})?Traceback \(most recent call last\)/,
  /goroutine \d+ (?:gp=\S+ m=\S+ (?:mp=\S+ )?)?\[/,
  /(?:thread '[^']{0,200}' (?:\(\d+\) )?)?panicked at [\S']/,
  /Exception in thread "|\*\* \([\w.]{1,200}\) |Caused by:$|(?:PHP )?Fatal error: |\(Use `node --trace-uncaught|View compiled$|The application panicked/,
];

const anyOf = (patterns: RegExp[]) => patterns.map(({ source }) => source).join('|');

// Every landmark starts a word, so each word is tried once and the search stays linear.
const LANDMARK = new RegExp(`(?<!\\S)(?=\\S)(?:(${anyOf(FRAMES)})|${anyOf(HEADERS)})`, 'g');

// Each landmark has one of these. Ruling out an ordinary line this way is twenty times as fast.
const CUE =
  /[^\d\s]:\d|:in |at |\(|line[ ,]|#\d|-> \d|Trace|goroutine|Exception in|Caused by|Fatal|View c|panicked|\.dart |in function|in call|\s0x|" in |\s@\s|@\w{1,20}:\/\//;

export function findLandmark(text: string, from = 0): Landmark | undefined {
  if (from === 0 && !CUE.test(text)) return undefined;
  LANDMARK.lastIndex = from;
  const match = LANDMARK.exec(text);
  return match ? { start: match.index, end: LANDMARK.lastIndex, isFrame: match[1] !== undefined } : undefined;
}

export function* allLandmarks(text: string): Generator<Landmark> {
  for (let found = findLandmark(text); found; found = findLandmark(text, found.end)) yield found;
}

/** Whether any line of a text has a landmark. */
export function hasLandmark(text: string): boolean {
  return text.length > 8 && CUE.test(text) && text.split(/[\r\n]/).some((line) => findLandmark(line));
}

// What inner wrappers make of a line break, a tab or a colour, and a quote.
const WRAPPED_BREAK = /\\{1,16}[nr]|#012|%0A|<br ?\/?>|<\/\w{1,12}>|\\{0,16}"(?:,?$|: ?\\{0,16}")/gm;
// eslint-disable-next-line no-control-regex -- The escape character starts a colour code.
const WRAPPED_SPACE = /\\{1,16}t|#011|%09|%20|&nbsp;|\u00a0|(?:\x1b|\\{1,16}u001b|\^\[)?\[[\d;]{1,40}[mK]/g;
const WRAPPED_QUOTE = /(?:\\{1,16}"|&quot;|%22|""){1,4}/g;

/** `hasLandmark`, with a rough look through the wrappers that a text may still have. */
export function mayHoldTrace(text: string): boolean {
  if (hasLandmark(text)) return true;
  if (text.length <= 8 || !/[\\#%<&[\u00a0"]/.test(text)) return false;
  const rough = text
    .replace(WRAPPED_BREAK, '\n')
    .replace(WRAPPED_SPACE, (found) => (found.includes('[') ? '' : found.endsWith('t') ? '\t' : ' '))
    .replace(WRAPPED_QUOTE, '"');
  return rough !== text && hasLandmark(rough);
}

// TypeError: …   java.io.IOException   panic: …
export const NAMES_AN_EXCEPTION = /(?:Error|Exception|Throwable)\b|\bpanic/;
