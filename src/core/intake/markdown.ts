import { findLandmark, NAMES_AN_EXCEPTION } from './landmark';
import { rewrite, type Wrapper } from './line';

/** Links, emphasis and escapes. Quoting with `>` is a prefix like any other. */
export const peelMarkdown: Wrapper = (lines) => rewrite(lines, withoutInlineMarkup);

// [src/cart.ts:3:9](https://example.com/blob/main/src/cart.ts#L3), whose text may hold a [slug]
const LINK =
  /\[((?:[^[\]]|\[[^[\]]{0,80}\]){1,500})\]\((?:[a-z][a-z-]{2,20}:|\.{0,2}\/)(?:[^()]|\([^()]{0,200}\)){1,1000}\)/g;

// <https://shop.test/cart.js:3:9>   <http://cart.py|cart.py>
const AUTOLINK = /<(https?:\/\/[^\s<>|]{1,500})(?:\|([^<>]{1,500}))?>/g;

// `at add (cart.js:3:9)`   **TypeError: no cart**
const WHOLE_LINE_SPAN = /^(\s{0,40})(?:`([^`].*)`|\*\*(\w.*)\*\*) {0,2}$/;

// I keep getting **TypeError: no cart**
const BOLD_HEADER = /(?<=\s)\*\*([\w.]{0,200}(?:Error|Exception): [^*]{1,500})\*\*$/;

// \_\_init\_\_   \<module\>   frame \#0, but not the backslash of C:\app\_build
const ESCAPED_PUNCTUATION = /\\([_*<>[\]()#$`~.-])/g;
const SURELY_ESCAPED =
  /\\_\\_|\\[<>*]|(?<!\S)\\#\d|\/[\w.-]{0,80}\\[_[]|\w\.\w{1,80}\\_\w{1,80}[( ]|, in \w{0,80}\\_/;

// **init**.py, which is how Markdown shows __init__.py
const BOLD_DUNDER = /\*\*([a-z_]{2,20})\*\*(?=\.py|$)/g;

function withoutInlineMarkup(text: string): string {
  if (!/\]\(|<http|[`*\\]/.test(text)) return text;
  const unmarked = text.replace(WHOLE_LINE_SPAN, '$1$2$3').replace(BOLD_HEADER, '$1');
  const unlinked = unmarked
    .replace(LINK, '$1')
    .replace(AUTOLINK, (_, url: string, label?: string) => label ?? url)
    .replace(BOLD_DUNDER, '__$1__');
  const plain = SURELY_ESCAPED.test(unlinked) ? unlinked.replace(ESCAPED_PUNCTUATION, '$1') : unlinked;
  if (plain === text || findLandmark(plain)) return plain;
  // In a message or a line of code, what looks like markup is the program's own text.
  return NAMES_AN_EXCEPTION.test(text) || text.startsWith('`') ? unmarked : text;
}
