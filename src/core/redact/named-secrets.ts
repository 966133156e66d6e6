import {
  allMatches,
  isSecretValue,
  kindOfName,
  looksRandom,
  MASK,
  schemeLength,
  secretRanges,
  type Range,
} from './secret';

// password=   "api_key":   [token] =>   --secret=   password: str =
const NAME_AND_SIGN =
  /(?<![\w-])(?<name>[\w-]{3,80})(?:\\{0,7}["']|#(?:quot|3[49]);)?\]?(?<sign>: ?(?:str|[sS]tring) = | {0,20}(?:=>|:=|={1,3}|!==?|:(?!:))[ \t]{0,20})/g;

// "   \"   b'   ["   #quot; (a quote inside a Mermaid label)
const OPENING_QUOTE = /\[?[bfru]?(\\{0,7}["'`]|[#&](?:quot|3[49]);)/y;

// After a quote that closes a string rather than opens one: "password=" + word   n1["password="]
const AFTER_CLOSING_QUOTE = /[\s,;]|[)\]}|/\\]+(?:[\s,;:.)\]]|$)|\+[\w ]{1,40}[+);]|\.\w{1,20}\(|$/y;

const BARE_VALUE = /[^\s"'`\\]*/y;
const BARE_URL_VALUE = /[^\s"'`\\&#)]*/y;
const REST_OF_HEADER = /(?:[^\r\n"'`\\\]}]|(?<==)"[^\s"]{1,400}"){0,8000}/y;

// Before the next field: the `,` of `a,user=b`, the `;` of a connection string, a closing bracket.
const END_OF_FIELD = /[,;&](?:$|[\w -]{1,40}[=:])|[)\]}]{1,9}[,;.:]?$|<\//;

// form.password   getToken(   $request->token   tokens[0]   !valid
const EXPRESSION = /^[!&*@$(]{0,2}[A-Za-z_]\w*(?:(?:\??\.|->|::)[A-Za-z_$]\w*)*(?:(?:\?\.)?[([<].*)?$/;
const CAMEL_CASE = /^[A-Z]?[a-z]{2,}(?:[A-Z][a-z]+){2,}$/;
const USUAL_OWNER =
  /^(?:self|this|cls|args|opts|options|config|conf|cfg|settings|form|req|request|body|data|params|user|env|process|os)\b/;

// Words that follow `password:` in a message or a type, and short names that code gives to one.
const ORDINARY_WORD =
  /^(?:required|missing|invalid|incorrect|expired|empty|wrong|unknown|str|string|bytes|text|any|number|int|boolean|value|input|hash|hashed|key|pw|\w)\.?$/i;

const OTHER_FORMS = [
  // mysql --password hunter2
  /(?<!\S)--(?:[a-z]{1,20}-)?(?:password|secret|token|api-key) ["']?(?!(?:is|and|or|to|flag|option|argument|requires|must)\b)(?<secret>[^\s"'`\\-][^\s"'`\\]*)/dg,
  // <password>hunter2</password>
  /<(?:\w{1,20}:)?\w{0,20}(?:password|secret|apikey)>(?<secret>[^<"\r\n]{1,256})<\//dgi,
  // CREATE USER ada IDENTIFIED BY 'hunter2'
  /\b(?:IDENTIFIED BY|PASSWORD) '(?<secret>[^'"\r\n]{1,256})'/dg,
];

/** Values that only their name gives away: `password=hunter2`, `"apiKey": "…"`, `Cookie: …`. */
export function* findNamedSecrets(text: string): Generator<Range> {
  let lastEnd = 0;
  for (const { 0: whole, groups: { name = '', sign = '' } = {}, index } of allMatches(text, NAME_AND_SIGN)) {
    if (index < lastEnd || !kindOfName(name)) continue;
    const field = { name, sign, before: text.charAt(index - 1), start: index + whole.length };
    const quote = matchAt(OPENING_QUOTE, text, field.start);
    const range = quote ? quotedSecret(text, field, quote) : bareSecret(text, field);
    if (!range) continue;
    lastEnd = range.end;
    yield range;
  }
  for (const pattern of OTHER_FORMS) yield* secretRanges(text, pattern);
}

interface Field {
  name: string;
  /** The `=` or `:`, with the spaces around it. */
  sign: string;
  /** The character before the name. */
  before: string;
  /** Where the value starts. */
  start: number;
}

/** Past this length a value is no name or word. Stopping there keeps the search linear. */
const LONGEST_CODE = 200;

function quotedSecret(text: string, field: Field, { 0: opening, 1: quote = '' }: RegExpExecArray) {
  const start = field.start + opening.length;
  if (matchAt(AFTER_CLOSING_QUOTE, text, start)) return undefined;
  let end = start;
  while (end < text.length && !text.startsWith(quote, end) && !/[\r\n]/.test(text.charAt(end))) {
    end += text[end] === '\\' && quote.length === 1 && /[^\r\n]/.test(text.charAt(end + 1)) ? 2 : 1;
  }
  // A quote that never closes was cut off, so take no more than one word.
  if (!text.startsWith(quote, end)) end = start + lengthAt(BARE_VALUE, text, start);
  const value = text.slice(start, end);
  return isSecretValue(field.name, value) ? { start: start + schemeLength(value), end } : undefined;
}

function bareSecret(text: string, field: Field): Range | undefined {
  const { name, sign, before, start } = field;
  const ahead = text.slice(start, start + LONGEST_CODE);
  // bin/token:12:in 'run'
  if (ahead.startsWith(MASK) || (sign === ':' && /^\d+(?:[:)\s]|$)/.test(ahead))) return undefined;

  const kind = kindOfName(name);
  const bracket = ahead.startsWith('[') ? 1 : 0;
  const scheme = schemeLength(ahead.slice(bracket));
  if (kind === 'cookie' ? /^\[?[\w.-]+=[^\s=>]/.test(ahead) : kind === 'authorization' && scheme > 0) {
    return headerValue(text, start + bracket + scheme);
  }

  const inUrl = sign === '=' && (before === '?' || before === '&');
  const pattern = inUrl ? BARE_URL_VALUE : BARE_VALUE;
  const word = ahead.slice(0, lengthAt(pattern, ahead, 0));
  // app.js?token=abc123:10:5
  const cut = (inUrl ? /(?::\d+){1,2}$/ : END_OF_FIELD).exec(word)?.index;
  if (cut === undefined && word.length === LONGEST_CODE) {
    const whole = text.slice(start, start + lengthAt(pattern, text, start));
    return { start, end: start + whole.replace(/(?::\d{1,9}){1,2}$/, '').length };
  }
  const value = word.slice(0, cut);
  if (!isSecretValue(name, value)) return undefined;
  if (!inUrl && isCodeOrProse(field, value, ahead.slice(value.length))) return undefined;
  return { start, end: start + value.length };
}

function headerValue(text: string, start: number): Range | undefined {
  if (text.startsWith(MASK, start)) return undefined;
  const rest = text.slice(start, start + lengthAt(REST_OF_HEADER, text, start));
  // A list of `name=value` pairs runs to the end of the header; a lone credential is one word.
  const value = /^[\w.-]+=[^\s=]/.test(rest) ? rest.trimEnd() : rest.split(/[\s,;)]/, 1).join('');
  return /^[^$#{<%]/.test(value) && !/^(?:token|undefined|null|None)$/.test(value)
    ? { start, end: start + value.length }
    : undefined;
}

function isCodeOrProse({ name, sign }: Field, value: string, after: string): boolean {
  if (ORDINARY_WORD.test(value) || /^(?:[[{(]|\$[{(]|\.{0,2}\/[\w.-]+\/|\w+:\/\/)/.test(value)) return true;
  // Only settings are written `DB_PASSWORD=…` or `--password=…`; code has spaces or lower case.
  const isSetting = sign === '=' && /^(?:--|[A-Z\d_]+$)/.test(name);
  if (!EXPRESSION.test(value)) return sign !== '=' && /^\d{1,3}$|^\W+$/.test(value);
  const lastName = value.split(/[^\w]+/).at(-1) ?? '';
  if (/[([<]|->|::/.test(value) || (value.includes('.') && USUAL_OWNER.test(value))) return true;
  if (isSetting) return false;
  if (kindOfName(lastName) && !/^[a-z]*(?:secret|pass(?:word)?)\d$|^[a-z]*secret$/i.test(value)) return true;
  if (sign === '=') return value.toLowerCase() === name.toLowerCase();
  if (value.includes('.') && !looksRandom(lastName)) return true;
  if (/\d/.test(value)) return false;
  if (CAMEL_CASE.test(value)) return true;
  // A plain word is a value only where it ends a line such as `password: swordfish`.
  return !(sign.trim() === ':' && /^(?:\r|\n|$)/.test(after) && value.toLowerCase() !== name.toLowerCase());
}

function matchAt(sticky: RegExp, text: string, at: number): RegExpExecArray | null {
  sticky.lastIndex = at;
  return sticky.exec(text);
}

function lengthAt(sticky: RegExp, text: string, at: number): number {
  return matchAt(sticky, text, at)?.[0].length ?? 0;
}
