import type { Exception } from '../parse/trace';
import { redact } from '../redact/redact';
import { MASK } from '../redact/secret';

const LONGEST_READ = 2000;
const LONGEST_TEMPLATE = 200;

// "0,31"   'sku'   `strftime'   “dusk”, but not the apostrophe of can't
const QUOTED = /(?<!\w)(?:"[^"]{0,300}"|['`][^'`]{0,300}['`]|“[^“”]{0,300}”)(?!\w)/g;

// reading 'decimal'   no attribute 'values'   because "order" is null   column "total"
const BEFORE_NAME_FROM_CODE =
  /\b(?:reading|setting|evaluating|property|attribute|field|method|function|variable|argument|parameter|class|type|module|named|column|table|relation|constraint|invoke|because|of|called)\W{1,3}$|^(?:cannot import )?name $|bean with name $/i;

// {"id": 7}   [1, 2]   #<User id: 7>   (id)=(7)   https://shop.test/7   /tmp/upload   Mon, Jan
const VALUE =
  /\{.*|\[[^[\]]*\]|#<.*|(?<==)[^\s,;]+|(?<![^\s(])[^\s/\\]*[/\\]\S*|\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|[AP]M)\b/g;

/** What stays the same in a message from one occurrence to the next: `order # not found`. */
export function messageTemplate({ type = '', message, frames }: Exception): string {
  // Redacted first, so that the copy of a trace in a journal keeps its fingerprint.
  const redacted = redact(message.trimStart().slice(0, LONGEST_READ)).replaceAll(MASK, '0');
  const line = redacted
    .split('\n', 1)
    .join('')
    .slice(0, LONGEST_TEMPLATE * 2);
  return line
    .replace(QUOTED, (quoted: string, at: number) => {
      const name = quoted.slice(1, -1);
      const isLiteralKey = /Key/.test(type) && (frames[0]?.source?.includes(name) ?? true);
      const isFromCode =
        isLiteralKey ||
        BEFORE_NAME_FROM_CODE.test(line.slice(0, at)) ||
        line.startsWith(' object', at + quoted.length);
      return isFromCode && /^[\w$.:@/()<>?!-]+$/.test(name) ? name.replaceAll('/', '.') : '0';
    })
    .replace(VALUE, '0')
    .replace(/[\w-]+/g, (word) => (/\d/.test(word) || looksLikeId(word) ? '#' : word))
    .replace(/#(?:[\s,.:;+=]*#)+/g, '#')
    .trim()
    .slice(0, LONGEST_TEMPLATE);
}

/** A random id that happens to have no digit: `deadbeef`, `xKqZbTwPmR`. */
function looksLikeId(word: string): boolean {
  return /^[a-f]{8,}$/.test(word) || (word.length >= 8 && word.split(/[a-z][A-Z]/).length > word.length / 3);
}

// 42   0xc000214000   31ms   c81f4a62, but not the 8 of utf8
const NUMBER_OR_ID = /\b(?:\d\w*|(?=[\da-f]{4})[a-f]+\d[\da-f]*\b)/g;

/** The text with its numbers and hexadecimal ids left out. Names such as `step2` stay whole. */
export function withoutIds(text: string): string {
  return text.replace(NUMBER_OR_ID, '0');
}
