/**
 * Every trace has one of these somewhere, bare or inside any wrapper, and ordinary lines seldom do.
 * They are searched for in whole blocks, so ordinary lines are never even cut apart. Each is a few
 * fixed characters, which lets the engine skip ahead.
 */
const MARKERS = [
  // The place of a frame: cart.js:3:9   Cart.java:3)   cart.rb:3:in   Cart.php(3)   cart.go:3 +0x
  /\.(?:[cm]?[jt]sx?|vue|svelte|html|(?:js)?bundle|rs|dart)(?:\?[\w=&.-]{1,80})?[: ]\d+:\d/,
  /\.(?:java|kt|scala|groovy|clj|cs):\d+\)|\.e?rb:\d+:in|\.php(?:\(\d|:\d+(?:"[,\]]|\r?\n))/,
  /\.go:\d+(?: \+0x|\r?\n|\\n)|\.exs?:\d+: |\.py:\d+(?:: in |: [A-Z]\w+\r?\n| in |, in )|\.cs:\S{1,12} \d|\.js:\d+\r?\n/,
  // File "cart.py", line 3
  /, line \d/,
  // An indented frame, also after an escaped line break
  /   at |\tat |\\tat |011at |;at /,
  // #1 0x4005d6   frame #0: 0x1000   by 0x4005D6   #0  add (
  /#[01]:? +(?:0x|pc |\S+ \()|by 0x/,
  // A stack as a list, in JSON
  /(?:frames|[tT]race|[sS]tack|Elements)\\?": ?\[/,
];

export const MARKER = new RegExp(MARKERS.map(({ source }) => source).join('|'), 'g');

// An escaped line break with more text after it, or a list of frames
const HOLDS_LINES = /\\n[^"\\]|\\n\\[tn]|#012|(?:frames|[tT]race|[sS]tack|Elements)\\?": ?\[./;

/** Whether a line with a marker has its whole trace in it. */
export function isSelfContained(line: string): boolean {
  return /\{"|="|#012/.test(line) && HOLDS_LINES.test(line);
}
