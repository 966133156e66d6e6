import { rewrite, type Line, type Wrapper } from './line';

// `Traceback (most…   I get this: `TypeError: …
const OPENING = /(?<=^\s{0,40}|: )`(?!`)/;

// The backticks that runtimes print unpaired: cart.rb:3:in `add'   List`1
const UNPAIRED = /:in `|\w`\d/g;

/** A trace of many lines between single backticks, where a fence was meant. */
export const peelCodeSpan: Wrapper = (lines) => {
  const first = lines.findIndex((line) => hasLoneBacktick(line) && OPENING.test(line.text));
  if (first < 0) return undefined;
  const last = lines.findLastIndex((line) => line.text.endsWith('`') && hasLoneBacktick(line));
  if (last <= first) return undefined;
  return rewrite(lines, (text, line) => {
    if (line === lines[first]) return text.replace(OPENING, '');
    return line === lines[last] ? text.slice(0, -1) : text;
  });
};

function hasLoneBacktick({ text }: Line): boolean {
  return (
    text.includes('`') && !text.includes('```') && text.replace(UNPAIRED, '').split('`').length % 2 === 0
  );
}
