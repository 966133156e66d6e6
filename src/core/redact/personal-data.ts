import { allMatches, type Range } from './secret';

// ada@example.com   ada%40example.com. The search is for the `@`, which is rare; the name is read backwards.
const EMAIL_ADDRESS =
  /(?:@|%40)(?<=([\p{L}\d_.+-]{1,64})(?:@|%40))((?:[\p{L}\d-]{1,63}\.){1,8}\p{L}{2,24})(?![\p{L}\d_])/gu;

// 1.2.3-beta.rc   6d06d69c.items   self.weights   2x.png   main.jsbundle
const NOT_A_DOMAIN =
  /^(?:v?\d+\.\d|(?=[a-f]*\d)[\da-f]{6,8}\.[a-z]{4}|(?:self|this)\.)|\.(?:[cm]?[jt]sx?|json|(?:js)?bundle|vue|svelte|html?|s?css|map|wasm|png|jpe?g|gif|svg|webp|tgz|patch|service|rb|php|java|kt|dart)$/i;

// A folder in a path, the `:12` of a frame or a port, or a call.
const AFTER_CODE_OR_PATH = /^(?:\/|\\(?![nrt"'\\]|u[\da-f]{4})|\\\\?[\w.-]+[\\.]\w|:\d|\()/i;

// The tail of an escape, such as the `n` of `\n`, that stands right before the address.
const ESCAPE_TAIL = /^(?:\\(?:[nrt]|u[\da-f]{4})|%[\da-f]{2})/i;

export function* findEmailAddresses(text: string): Generator<Range> {
  for (const { 0: rest, 1: name = '', 2: domain = '', index } of allMatches(text, EMAIL_ADDRESS)) {
    const start = index - name.length;
    const end = index + rest.length;
    const before = text.slice(Math.max(0, start - 3), start);
    if (before === '://' || /^(?:git|this|super|return)$/.test(name)) continue;
    if (NOT_A_DOMAIN.test(domain) || AFTER_CODE_OR_PATH.test(text.slice(end, end + 80))) continue;
    const escape = ESCAPE_TAIL.exec(before.slice(-1) + name)?.[0];
    yield { start: escape ? start + escape.length - 1 : start, end };
  }
}

// 4111111111111111   4111 1111 1111 1111   3782-822463-10005, but not within a decimal, an id or a path
const CARD_NUMBER =
  /(?<=^|[^\w.-]|\\[nrt]|\D\.)[2-6]\d{3}(?:\d{9,15}|([ -])\d{4}\1\d{4}\1\d{4}|([ -])\d{6}\2\d{4,5})(?![\w/]|[.-]\w|\\[^nrt"'])/g;

// Visa, Mastercard, American Express, Diners, JCB, and Discover with UnionPay, each at its lengths.
const ISSUED_NUMBER =
  /^(?:4\d{12}(?:\d{3}){0,2}|(?:5[1-5]|2[2-7])\d{14}|3[47]\d{13}|3[0689]\d{12}|35\d{14}|6[0245]\d{14})$/;

export function* findCardNumbers(text: string): Generator<Range> {
  for (const { 0: number, index } of allMatches(text, CARD_NUMBER)) {
    const digits = number.replace(/\D/g, '');
    if (ISSUED_NUMBER.test(digits) && passesLuhn(digits)) yield { start: index, end: index + number.length };
  }
}

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let fromEnd = 0; fromEnd < digits.length; fromEnd++) {
    const weighted = Number(digits.at(-1 - fromEnd)) * (fromEnd % 2 === 0 ? 1 : 2);
    sum += weighted > 9 ? weighted - 9 : weighted;
  }
  return sum % 10 === 0;
}
