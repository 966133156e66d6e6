import type { Frame } from './trace';

// ~~~~~~~^^^^^^^^^
export const CARETS = /^[~^]+$/;

/**
 * Gives `frame` the line of code that the runtime echoed, and what the line below it underlines.
 * The two must start in the same column; carets that fall outside the code have lost their place.
 */
export function echo(frame: Frame, code: string, carets = ''): void {
  const source = code.trim();
  // pytest and Gin print `???` for code that they cannot find.
  if (source === '' || source === '???') return;
  frame.source = source;

  const marks = carets.trim();
  const start = carets.search(/\S/) - code.search(/\S/);
  const end = start + marks.length;
  if (!CARETS.test(marks) || start < 0 || end > source.length) return;
  frame.underline = { start, end };
  if (marks.includes('~') && marks.includes('^')) {
    frame.underline.focus = { start: start + marks.indexOf('^'), end: start + marks.lastIndexOf('^') + 1 };
  }
}
