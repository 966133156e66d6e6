import { allMatches, looksRandom, secretRanges, type Range } from './secret';

/** Credentials that their issuers made recognisable. */
const TOKEN_SHAPES = [
  /eyJ[\w-]{8,}\.[\w-]{8,}(?:\.[\w-]*){1,3}/, // JSON Web Token
  /(?:AKIA|ASIA)[A-Z\d]{16}\b/, // AWS
  /gh[pousr]_[A-Za-z\d]{20,}|github_pat_\w{22,}/, // GitHub
  /gl(?:pat|ptt|rt|dt)-[\w-]{20,}/, // GitLab
  /xox[abeprs]-[\w-]{10,}|xapp-\d-[\w-]{10,}/, // Slack
  /[sr]k_(?:live|test)_[A-Za-z\d]{10,}|whsec_[A-Za-z\d]{20,}/, // Stripe
  /sk-(?:(?:proj|ant|svcacct|admin|live|test|or)-[\w-]{16,}|[A-Za-z\d]{20,})/, // OpenAI, Anthropic
  /AIza[\w-]{35,}|ya29\.[\w-]{20,}|GOCSPX-[\w-]{20,}/, // Google
  /npm_[A-Za-z\d]{36,}|pypi-AgE[\w-]{40,}|dckr_pat_[\w-]{20,}|hf_[A-Za-z\d]{30,}/, // Registries
  /SG\.[\w-]{16,}\.[\w-]{16,}/, // SendGrid
  /sntry[sua]_[\w+/=]{30,}/, // Sentry
  /shp(?:at|ca|pa|ss)_[a-f\d]{32,}|do[opr]_v1_[a-f\d]{64}|hv[sb]\.[\w-]{24,}/, // Shopify, DigitalOcean, Vault
];

// A token starts a word, or follows an escape such as `\n` or `%20`.
const TOKEN = new RegExp(
  String.raw`(?<=^|[^\w-]|\\[nrt]|%[\dA-F]{2})(?<secret>${TOKEN_SHAPES.map(({ source }) => source).join('|')})`,
  'dg',
);

// https://hooks.slack.com/services/T01/B02/abc   https://api.telegram.org/bot123:abc
const WEBHOOK =
  /(?:hooks\.slack\.com\/services\/|discord(?:app)?\.com\/api\/webhooks\/|api\.telegram\.org\/bot)(?<secret>[\w/:-]{20,})/dg;

// Bearer abc123def
const BEARER = /\bbearer(?: |%20)(?<secret>[\w~+/-]+(?:\.[\w~+/-]+){0,8}=*)/dgi;

// Basic dXNlcjpwYXNz
const BASIC = /\bBasic (?<secret>[A-Za-z\d+/]{8,}=*)/dg;

export function* findTokens(text: string): Generator<Range> {
  yield* secretRanges(text, TOKEN);
  yield* secretRanges(text, WEBHOOK);
  for (const range of secretRanges(text, BEARER)) {
    if (looksRandom(text.slice(range.start, range.end))) yield range;
  }
  for (const range of secretRanges(text, BASIC)) {
    const decoded = Buffer.from(text.slice(range.start, range.end), 'base64').toString('latin1');
    if (decoded.includes(':') && /^[ -~]+$/.test(decoded)) yield range;
  }
}

const URL_PASSWORDS = [
  // https://ada:p@ss@example.com, but not http://localhost:5173/@vite/client
  /:\/\/[^\s/:"'<>[\]]{0,128}:(?<secret>[^\s/\\"'`<>]{1,256})@(?=[\w[%$/{-])/dg,
  // postgres://ada:a/b@db, where the path never holds an `@`
  /\b(?:postgres(?:ql)?|mysql|mariadb|mongodb|rediss?|amqps?)(?:\+\w{1,20})?:\/\/[^\s/:@"']{0,128}:(?!\d+\/)(?<secret>[^\s\\"'`<>@]{1,256})@/dg,
  // https://0123456789abcdef0123456789abcdef@sentry.io/1
  /:\/\/(?<secret>[\w-]{24,256})@/dg,
  // ada:hunter2@tcp(db:3306)/shop
  /\w:(?<secret>[^\s\\"'`:]{1,128})@(?:tcp|unix)\(/dg,
  // curl -u ada:hunter2
  /(?<!\S)(?:-u|--user)[ =]["']?[\w.@-]{1,64}:(?!\d+\b)(?<secret>[^\s\\"'`]+)/dg,
];

export function* findUrlPasswords(text: string): Generator<Range> {
  for (const pattern of URL_PASSWORDS) yield* secretRanges(text, pattern);
}

// -----BEGIN RSA PRIVATE KEY----- and what follows, up to the next five dashes
const PRIVATE_KEY = /(-----BEGIN [A-Z\d ]{0,20}PRIVATE KEY(?: BLOCK)?-----)((?:(?!-----)[^]){0,16000})/g;

// MIIEvQIBADANBgkqhkiG9w0BAQEFAASC, but not the `n` of a `\n` before it
const BASE64_RUN = /\\+[nr]|([A-Za-z\d+/]+=*)/g;

// What may stand between two lines of a key, also when a program printed it as joined strings.
const BETWEEN_KEY_LINES = /^(?:[\s"'+,]|\\+[nr])*$/;

/** Masks the key line by line, so that whatever a log wrote around those lines stays. */
export function* findPrivateKeys(text: string): Generator<Range> {
  for (const { 1: header = '', 2: body = '', index } of allMatches(text, PRIVATE_KEY)) {
    const bodyStart = index + header.length;
    const isClosed = text.startsWith('-----END', bodyStart + body.length);
    let keyEnd = 0;
    for (const { 1: run, index: at } of body.matchAll(BASE64_RUN)) {
      if (!run || run === '+') continue;
      const end = at + run.length;
      const follows = at - keyEnd < 40 && BETWEEN_KEY_LINES.test(body.slice(keyEnd, at));
      if (!follows && !isClosed) break;
      const isShortLastLine = isClosed && keyEnd > 0 && (follows || run.endsWith('='));
      if (run.length < (follows ? 16 : 40) && !isShortLastLine) continue;
      keyEnd = end;
      yield { start: bodyStart + at, end: bodyStart + end };
    }
  }
}
