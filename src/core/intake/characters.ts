/* eslint-disable no-control-regex -- Control characters are this file's subject. */
import { rewrite, type Wrapper } from './line';

const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u205f]/g;
const INVISIBLE = /[\0-\x08\x0e-\x1a\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
const ODD_LINE_BREAK = /[\v\f\x85\u2028\u2029]/g;

// File “cart.py”, line 3
const CURLY_FILE = /File [“”]([^“”]{1,400})[“”], line/g;

// cart.rb:3:in ‘add’
const CURLY_METHOD = /(?<=\d:in )[`‘]([^‘’']{1,200})’/g;

const UNUSUAL = /[^\t -~]/;

/** What web pages, chats and word processors do to text: other spaces, unseen marks, curly quotes. */
export const peelCharacters: Wrapper = (lines) =>
  rewrite(lines, (text) =>
    UNUSUAL.test(text)
      ? text
          .replace(ODD_SPACE, ' ')
          .replace(INVISIBLE, '')
          .replace(ODD_LINE_BREAK, '\n')
          .replace(CURLY_FILE, 'File "$1", line')
          .replace(CURLY_METHOD, "'$1'")
      : text,
  );
