export const MASK = '[redacted]';

export interface Range {
  start: number;
  end: number;
}

/**
 * What a name says of its value. `password`: secret, whatever it looks like. `token`: secret if it
 * looks random, since parsers have tokens too. The others are HTTP headers.
 */
export type NameKind = 'password' | 'token' | 'authorization' | 'cookie';

// Each is tried on the name in snake case: `x_api_key`, `db_password`, `set_cookie`.
const NAME_KINDS: [RegExp, NameKind | undefined][] = [
  [/(?:public_key|page|cancellation|unexpected)_token$/, undefined],
  [/authorization$/, 'authorization'],
  [/(?:^|_)cookies?$/, 'cookie'],
  [
    /(?:pass_?(?:word|wd|phrase|code)|secret|_pass|(?:^|_)(?:pwd|cvv|cvc))(?:_?(?:\d|confirm(?:ation)?))?$/,
    'password',
  ],
  [
    /(?:api|access|secret|private|account|signing|encryption|master|license|subscription)_?key(?:_base)?$/,
    'password',
  ],
  [/(?:access|refresh|auth|api|bearer|session|private|security|csrf|xsrf)_?token$/, 'password'],
  [/(?:token\d?|credentials?|sess(?:ion)?_?id|(?:^|_)(?:pass|auth|sig|signature|session|jwt))$/, 'token'],
];

const LONGEST_NAME = 80;

// null   ${DB_PASSWORD}   {user}:{token}   %s   <your key>   ****   [Filtered]
const PLACEHOLDER =
  /^(?:null|nil|none|undefined|true|false|yes|no|string|(?::?(?:[$#]?\{[^{}]*\}|%(?:\(\w+\))?[sdvq]))+|\{\{[^{}]*\}\}|\$[a-z_]+|\$\d|%\w+%|<[^<>]*>|[*.…?]*|\[(?:redacted|filtered|hidden|object)\])$/i;

// Bearer abc123
const SCHEME = /^(?:Bearer|Basic|Digest|Token|Negotiate|NTLM|OAuth|ApiKey|Bot|AWS4-HMAC-SHA256)(?: +|$)/i;

// Each of those names has one of these, and few others do.
const NAME_CUE = /token|auth|cookie|pass|secret|pwd|cv[vc]|key|credential|sess|sig|jwt/i;

export function kindOfName(name: string): NameKind | undefined {
  // The shell's working directory, not a password.
  if (name === 'PWD' || name.length > LONGEST_NAME || !NAME_CUE.test(name)) return undefined;
  const snakeCase = name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[-.]/g, '_')
    .toLowerCase();
  return NAME_KINDS.find(([pattern]) => pattern.test(snakeCase))?.[1];
}

/** Whether a literal value is to be masked for the name that it goes by. */
export function isSecretValue(name: string, value: string): boolean {
  const kind = kindOfName(name);
  if (!kind) return false;
  const bare = value.slice(schemeLength(value)).trim();
  if (PLACEHOLDER.test(bare)) return false;
  if (kind === 'cookie') return bare.includes('=') || looksRandom(bare);
  return kind !== 'token' || looksRandom(bare);
}

export function schemeLength(value: string): number {
  return SCHEME.exec(value)?.[0].length ?? 0;
}

export function looksRandom(value: string): boolean {
  if (/\s/.test(value)) return false;
  return /\d/.test(value) ? value.length >= 6 : value.length >= 16;
}

/** Where the group named `secret` matched. The pattern needs the flags `d` and `g`. */
export function secretRanges(text: string, pattern: RegExp): Range[] {
  return allMatches(text, pattern).flatMap((match) => {
    const [start, end] = match.indices?.groups?.secret ?? [0, 0];
    return start < end && !PLACEHOLDER.test(text.slice(start, end)) ? { start, end } : [];
  });
}

/** `matchAll` copies its pattern at each call, which takes longer than searching a short text. */
export function allMatches(text: string, pattern: RegExp): RegExpExecArray[] {
  const matches = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) matches.push(match);
  return matches;
}
