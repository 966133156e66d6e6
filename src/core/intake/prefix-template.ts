/** What the text before one frame says about the prefix of every line from the same writer. */
export interface Template {
  /** Matches the prefix. Its groups are the fields that may tell writers apart: replica, process, request. */
  pattern: RegExp;
  /** Matches the start of a line from any writer in the same log, where the prefix shows that much. */
  family?: RegExp;
}

// A clock is digits with separators or a unit: 2024-07-30T10:02:18.731Z   12.345   +3ms
const CLOCK = String.raw`\d[\d:.,/TZ+-]{0,40}(?<=[\dZ])(?:[mµn]?s)?(?![\w-])`;
const WORD = String.raw`[\w-]+(?![\w-])`;
const TOKEN = new RegExp(
  String.raw`(?<clock>(?=\d+(?:[:.,/]\d|-\d\d-\d|-\d\d |[mµn]?s\b))${CLOCK})|(?<word>${WORD})|(?<space>\s+)|.`,
  'gs',
);

interface Token {
  kind: 'clock' | 'field' | 'word' | 'space' | 'mark';
  text: string;
}

/** Clocks and words with digits may differ from line to line. All else is as in the sample. */
export function inferTemplate(sample: string): Template {
  const tokens = tokenize(sample);
  const family = familySource(tokens);
  return {
    pattern: new RegExp(`^${source(tokens, false)}`),
    family: family === undefined ? undefined : new RegExp(`^${family}`),
  };
}

function tokenize(sample: string): Token[] {
  return [...sample.matchAll(TOKEN)].map(({ 0: text, groups: { clock, word, space } = {} }) => {
    if (word) return { kind: /\d/.test(word) ? 'field' : 'word', text };
    return { kind: clock ? 'clock' : space ? 'space' : 'mark', text };
  });
}

function source(tokens: Token[], anyWord: boolean): string {
  const isMark = (token?: Token) => !token || token.kind === 'mark';
  const parts = tokens.map(({ kind, text }, index) => {
    if (kind === 'space') return isMark(tokens[index - 1]) || isMark(tokens[index + 1]) ? '\\s*' : '\\s+';
    // Numbers are often padded to a width: [ 9.5], then [10.5].
    const padding = kind !== 'mark' && isMark(tokens[index - 1]) ? ' *' : '';
    if (kind === 'clock') return padding + CLOCK;
    if (kind === 'field')
      return padding + (/^\d+$/.test(text) ? '(\\d+)(?![\\w-])' : `(?=[\\w-]*\\d)(${WORD})`);
    if (kind === 'word') return anyWord ? WORD : `${text}(?![\\w-])`;
    return text.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
  });
  return parts.join('');
}

function familySource(tokens: Token[]): string | undefined {
  const clock = tokens.findIndex(({ kind }) => kind === 'clock');
  const whole = tokens.map(({ text }) => text).join('');
  const sample = whole.trimStart();
  const indent = whole.slice(0, whole.length - sample.length);
  // web-1  |   [web]
  if (/^[\w./-]+ *\|/.test(sample)) return String.raw`${indent}[\w./-]+ *\|`;
  if (/^\[[^\]]+\]/.test(sample)) return String.raw`${indent}\[[^\]]{1,200}\]\s*\S`;
  if (clock >= 0) return source(tokens.slice(0, clock + 1), true);
  // web:build:   E/Shop( 1234):, but one word and a colon could as well be `TypeError:`
  const words = tokens.filter(({ kind }) => kind === 'word' || kind === 'field');
  return words.length > 1 && sample.endsWith(':')
    ? source(tokens, true).replaceAll(/\(\?=[^)]*\)/g, '')
    : undefined;
}
