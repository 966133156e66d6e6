import { nextLineStart } from './blocks';

/**
 * Every trace has a marker somewhere, bare or inside any wrapper, and ordinary lines seldom do.
 * Each is found by one character. `indexOf` gets from one such character to the next many times
 * faster than any regular expression reads, so ordinary lines are never even cut apart.
 */
interface Marker {
  character: string;
  /** Matches at that character. */
  pattern: RegExp;
  /** A quicker test for a character that is common. */
  mayMatch?: (text: string, at: number) => boolean;
}

/** What follows the extension of a source file in a frame. */
const PLACES: [extensions: string, place: RegExp][] = [
  // cart.js:3:9   cart.js?v=2:3:9   cart.js:3)   cart.ts#3:9   cart.dart 3:9
  [
    'js jsx mjs cjs ts tsx mts vue svelte html bundle jsbundle rs dart',
    /(?:\?[\w=&.-]{1,80})?(?:[:#]\d+(?::\d|\)|\r?\n|\\n)| \(?\d+:\d)/,
  ],
  // (Cart.java:3)   (cart.c:3)   cart.c:3:9: runtime error
  ['java kt scala groovy clj c cc cpp', /:\d+(?:\)|:\d+: runtime| \(\S{1,200}\+0x)/],
  // Cart.cs:line 3   Cart.cs:3)
  ['cs', /:(?:\S{1,12} \d|\d+[)\s\\])/],
  // cart.rb:3:in   cart.rb", line 3
  ['rb erb', /:\d+(?::in|\]:)|[^\s,]{1,8}, line \d/],
  // cart.ex:3:   (cart.erl, line 3)   {file,"cart.erl"},
  ['ex exs erl', /:\d+[:)]|, line \d|\\?"\},/],
  // Cart.php(3)   Cart.php:3   Cart.php on line 3
  ['php', /\(\d|:\d+(?:\\?"[,\]]|\r?\n|\\n|\))| (?:on )?line \d/],
  // cart.go:3 +0x1d
  ['go', /:\d+(?: \+0x| \(0x|\r?\n|\\n|#012)/],
  // cart.py", line 3   cart.py:3: in add   cart.py:3 in add   cart.py:3: KeyError: 'sku'
  [
    'py',
    /[^\s,]{1,8}, line \d|:\d+(?:: in |: assert |: (?:\w+\.){0,9}[A-Z]\w+(?<!Warning): |: [A-Z]\w+\r?\n|,? in )|\\?" in /,
  ],
];

const pairAt = (text: string, at: number) => text.charCodeAt(at) * 0x80 + text.charCodeAt(at + 1);

const startsExtension = new Uint8Array(0x80 * 0x80);
for (const extension of PLACES.flatMap(([extensions]) => extensions.split(' '))) {
  startsExtension[pairAt(`${extension}:`, 0)] = 1;
}

const anyPlace = PLACES.map(
  ([extensions, { source }]) => `(?:${extensions.replaceAll(' ', '|')})(?:${source})`,
);

const MARKERS: Marker[] = [
  {
    character: '.',
    pattern: new RegExp(`\\.(?:${anyPlace.join('|')})`, 'y'),
    mayMatch: (text, at) => startsExtension[pairAt(text, at + 1)] === 1,
  },
  // Frames that name no file:    at Shop.Cart.Add(   at add (bundle:3:9)   Traceback (most
  {
    character: '(',
    pattern: /(?<=(?: {2}|\t|\\t|#011)[^\s\d]{1,8} [\w$.<>`+|[\],/]{3,300} ?|Traceback )\(/y,
  },
  // #1 0x4005d6   frame #0: 0x1000   #0  add (
  { character: '#', pattern: /#[01](?::? +0x| {2,}\S)/y },
  // Rakefile:3:in `run'   bin/shop:3:in 'run'
  { character: '`', pattern: /(?<=:\d{1,9}:in )`/y },
  { character: "'", pattern: /(?<=:\d{1,9}:in )'/y },
  // "frames": [{   Cell In[2], line 1
  {
    character: '[',
    pattern: /(?<=(?:frames|[tT]race|[sS]tack|Elements)\\?": ?|Cell In)\[/y,
    mayMatch: (text, at) => text[at - 1] === ':' || text[at - 2] === ':' || text[at - 1] === 'n',
  },
];

/** The positions of the markers in whole lines, in order. */
export function findMarkers(text: string): number[] {
  const found: number[] = [];
  for (const { character, pattern, mayMatch } of MARKERS) {
    for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) {
      if (mayMatch && !mayMatch(text, at)) continue;
      pattern.lastIndex = at;
      if (!pattern.test(text)) continue;
      found.push(at);
      at = nextLineStart(text, at) - 1;
    }
  }
  return found.sort((a, b) => a - b);
}

// An escaped line break with more text after it, or a list of frames
const HOLDS_LINES = /\\n[^"\\]|\\n\\[tn]|#012|(?:frames|[tT]race|[sS]tack|Elements)\\?": ?\[./;

/** Whether a line with a marker has its whole trace in it. */
export function isSelfContained(line: string): boolean {
  return /\{"|="|#012/.test(line) && HOLDS_LINES.test(line);
}
