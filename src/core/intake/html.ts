import { decodeHTMLStrict } from 'entities/decode';
import { mayHoldTrace } from './landmark';
import { rewrite, type Line, type Wrapper } from './line';

// Tags go by name, because traces have angle brackets of their own: <module>, <init>, List<T>.
const BLOCK_NAMES =
  'p|div|pre|li|[ou]l|tr|table|tbody|h[1-6r]|blockquote|details|summary|html|head|body|title|' +
  'failure|error|testcase|system-(?:err|out)|stack-?trace|message|data';
const INLINE_NAMES = 'a|b|i|u|em|strong|span|font|code|tt|samp|small|mark|abbr|t[dh]|wbr';

const tag = (names: string) => String.raw`</?(?:${names})(?:\s[^<>]*)?/?>`;

// <br />   </p><p>   <![CDATA[
const BLOCK_TAGS = new RegExp(String.raw`<br ?/?>|(?:${tag(BLOCK_NAMES)}|<!\[CDATA\[|\]\]>)+`, 'gi');
// <span class="line">, but not the <a> of a compiler's name such as `Cart.<a>d__1`
const INLINE_TAG = new RegExp(`${tag(INLINE_NAMES)}(?![a-z]__)`, 'g');

const ENTITY = /&(?:lt|gt|quot|apos|amp|nbsp|emsp|ensp|#\d{1,6}|#x[\da-f]{1,5});/i;

// An element that holds preformatted text, at the start of a line or after other tags.
const OPENS_TEXT = /(?:^\s{0,40}|>)<(?:pre|code|failure|error|system-err|!\[CDATA)[\s>[]|<br ?\/?>$/;

// &nbsp; &nbsp; at the start of a line
const INDENTED = /(?:^|<br ?\/?>)(?:&(?:nbsp|emsp); ?){2}/;

/** Error pages, rendered bug reports, and the XML of test reports. */
export const peelHtml: Wrapper = (lines) => {
  const marked = lines.filter(({ text }) => text.includes('<') || text.includes('&'));
  if (marked.length === 0) return undefined;
  // Text that was escaped as a whole has no raw quote or bracket left.
  const isEscaped =
    marked.some(({ text }) => ENTITY.test(text)) && !lines.some(({ text }) => /["<>]/.test(text));
  return isEscaped || marked.some(provesMarkup) ? rewrite(lines, plainText) : undefined;
};

/** A tag in a message or in an echoed line of code proves nothing: programs do handle HTML. */
function provesMarkup({ text }: Line): boolean {
  // A trace with its line breaks spelled out has its messages and code on the line of its frames.
  if (/\\n|#012/.test(text) && !ENTITY.test(text)) return false;
  const plain = plainText(text);
  return plain !== text && (OPENS_TEXT.test(text) || INDENTED.test(text) || mayHoldTrace(plain));
}

function plainText(html: string): string {
  const text = html.replace(INLINE_TAG, '').replace(BLOCK_TAGS, '\n');
  return decodeHTMLStrict(text.replace(/^\n|\n$/g, '')).replace(/[\u00a0\u2002\u2003]/g, ' ');
}
