/* eslint-disable no-control-regex -- Control characters are this file's subject. */
import { rewrite, type Wrapper } from './line';

// The escape character, and how editors, shells, syslog and browsers show it: ^[  \x1b  #033  ←
const ESCAPE = String.raw`(?:\x1b|\^\[|\\{1,4}(?:u001[bB]|x1[bB]|0?33|e)|#033|[←␛\uFFFD])`;

// ESC[4C, which Windows terminals write in place of spaces
const CURSOR_FORWARD = /\x1b\[(\d{0,2})C/g;

// ESC[1;31m   ESC[?25l   ESC]8;;file:///cart.js BEL   ESC(B
const CODE = new RegExp(
  String.raw`\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|(?:\x1b\[|\x9b)[\d;:?<=>]*[ -/]?[@-~]|${ESCAPE}\[[\d;?]{0,40}[mKGJhl]|\x1b(?:\(B|[=>78M])?`,
  'g',
);

// [31m, where copying lost the escape character. Only a reset such as [0m proves it, and [0ms] is none.
const BARE_CODE = /\??\[(?:\d[\d;]{0,40}m|m\b|[012]?K\b)(?!s?\])/g;
const BARE_RESET = /\[(?:0{1,2}|22|39|0;39)m(?!s?\])/;

const MAY_HAVE_CODE = /[\x1b\x9b]|\[[\d;?]{0,40}[mK]/;

/** Colours, cursor movement, window titles and hyperlinks. */
export const peelTerminalCodes: Wrapper = (lines) => {
  if (!lines.some(({ text }) => MAY_HAVE_CODE.test(text))) return undefined;
  const withoutCodes = rewrite(lines, (text) =>
    text.replace(CURSOR_FORWARD, (_, count: string) => ' '.repeat(Number(count || 1))).replace(CODE, ''),
  );
  if (withoutCodes || !lines.some(({ text }) => BARE_RESET.test(text))) return withoutCodes;
  return rewrite(lines, (text) => text.replace(BARE_CODE, ''));
};
