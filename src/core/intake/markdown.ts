import { findLandmark, NAMES_AN_EXCEPTION } from './landmark';
import { rewrite, type Line, type Passage, type Wrapper } from './line';

/** Markdown, and its cousins in trackers, forums and chats. Quoting with `>` is a prefix like any other. */
export const peelMarkdown: Wrapper = (lines) => splitAtFences(lines) ?? rewrite(lines, withoutInlineMarkup);

// ```js   ~~~text   {code:java}   {noformat}   [code]. Python underlines with ~~~ too, but indents it.
const FENCE =
  /^(?:\s{0,40}`{3,9}(?: ?[\w+#-]{1,20}\s*$)?|~~~(?:[a-z]{1,20})?$)|`{3,9}\s*$|\{(?:code(?::[^{}]{0,80})?|noformat)\}|\[\/?code\]/i;

/** What stands in a fence and the prose around it are different passages. */
function splitAtFences(lines: Passage): Passage[] | undefined {
  const isFence = (line: Line, index: number) =>
    FENCE.test(line.text) &&
    // Under a prefix, the fence waits until the prefix is gone.
    !/^\W*>/.test(line.text) &&
    !(line.text === '~~~' && lines[index - 2]?.isFrame && /^File/.test(lines[index - 2]?.text ?? ''));
  if (!lines.some(isFence)) return undefined;
  const passages: Passage[] = [[]];
  lines.forEach((line, index) => {
    const parts = isFence(line, index) ? line.text.split(FENCE) : [line.text];
    parts.forEach((part, at) => {
      if (at > 0) passages.push([]);
      if (part !== '' || parts.length === 1) passages.at(-1)?.push(line.with(part));
    });
  });
  return withHeadersRejoined(passages);
}

/** People often give the message in prose or in a fence of its own, and fence the frames below it. */
function withHeadersRejoined(passages: Passage[]): Passage[] {
  let header: Line | undefined;
  return passages.map((passage) => {
    const filled = passage.filter(({ text }) => text.trim() !== '');
    const whole = header && filled[0]?.isFrame ? [header, ...passage] : passage;
    header = filled.some(({ landmark }) => landmark)
      ? undefined
      : (filled.slice(-3).findLast(({ text }) => NAMES_AN_EXCEPTION.test(text)) ??
        (filled.length < 3 ? header : undefined));
    return whole;
  });
}

// [src/cart.ts:3:9](https://example.com/blob/main/src/cart.ts#L3), whose text may hold a [slug]
const LINK =
  /\[((?:[^[\]]|\[[^[\]]{0,80}\]){1,500})\]\((?:[a-z][a-z-]{2,20}:|\.{0,2}\/)(?:[^\s()]|\([^\s()]{0,80}\)){1,1000}\)/g;

// <https://shop.test/cart.js:3:9>   <http://cart.py|cart.py>
const AUTOLINK = /<(https?:\/\/[^\s<>|]{1,500})(?:\|([^<>]{1,500}))?>/g;

// `at add (cart.js:3:9)`   **TypeError: no cart**
const WHOLE_LINE_SPAN = /^(\s{0,40})(?:`([^`].*)`|\*\*(\w.*)\*\*) {0,2}$/;

// \_\_init\_\_   \<module\>, but not the backslash of C:\app\_build
const ESCAPED_PUNCTUATION = /\\([_*<>[\]()#$`~.-])/g;
const SURELY_ESCAPED = /\\_\\_|\\[<>*]|\/[\w.-]{0,80}\\[_[]|\w\.\w{1,80}\\_\w{1,80}[( ]|, in \w{0,80}\\_/;

// **init**.py, which is how Markdown shows __init__.py
const BOLD_DUNDER = /\*\*([a-z_]{2,20})\*\*(?=\.py|$)/g;

function withoutInlineMarkup(text: string): string {
  if (!/\]\(|<http|[`*\\]/.test(text)) return text;
  const unlinked = text
    .replace(WHOLE_LINE_SPAN, '$1$2$3')
    .replace(LINK, '$1')
    .replace(AUTOLINK, (_, url: string, label?: string) => label ?? url)
    .replace(BOLD_DUNDER, '__$1__');
  const plain = SURELY_ESCAPED.test(unlinked) ? unlinked.replace(ESCAPED_PUNCTUATION, '$1') : unlinked;
  if (plain === text || findLandmark(plain)) return plain;
  // In a message or a line of code, what looks like markup is the program's own text.
  return NAMES_AN_EXCEPTION.test(text) || text.startsWith('`')
    ? text.replace(WHOLE_LINE_SPAN, '$1$2$3')
    : text;
}
