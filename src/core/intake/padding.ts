import { rewrite, type Wrapper } from './line';

/**
 * The spaces with which a terminal fills each line to its width, and which make every line look cut there.
 * A single space stays: a wrap may have fallen right after it.
 */
export const peelPadding: Wrapper = (lines) =>
  rewrite(lines, (text) => (text.endsWith('  ') ? text.trimEnd() : text));
