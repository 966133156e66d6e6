import { NAMES_AN_EXCEPTION } from './landmark';
import type { Line, Passage, Wrapper } from './line';

// ```js   ~~~text   {code:java}   {noformat}   [code], but not Go's main.Fault{Code:7}
const FENCE =
  /^\s{0,40}`{3,9}(?!`)(?: ?[\w+#-]{1,20}\s{0,9}$)?|^~~~[a-z]{0,20}$|(?<!`)`{3,9}\s{0,9}$|\{(?:code(?:(?<!\w.code):[^{}]{0,80})?|noformat)\}$|^\{(?:code(?::[^{}]{0,80})?|noformat)\}|^\[code\]|\[\/code\]$/i;

/** Code fences of Markdown, trackers and forums. What stands in one is a passage apart from the prose. */
export const peelFences: Wrapper = (lines) => {
  // Python underlines with ~~~ too, two lines below a frame.
  const isFence = ({ text }: Line, index: number) =>
    FENCE.test(text) && !(text === '~~~' && lines[index - 2]?.text.startsWith('File "'));
  if (!lines.some(isFence)) return undefined;
  const passages: Passage[] = [[]];
  lines.forEach((line, index) => {
    const parts = isFence(line, index) ? line.text.split(FENCE) : [line.text];
    parts.forEach((part, at) => {
      if (at > 0) passages.push([]);
      if (part !== '' || parts.length === 1) passages.at(-1)?.push(line.with(part));
    });
  });
  return withHeadersRejoined(passages);
};

/** People often give the message in prose or in a fence of its own, and fence the frames below it. */
function withHeadersRejoined(passages: Passage[]): Passage[] {
  let header: Line | undefined;
  return passages.map((passage) => {
    const filled = passage.filter(({ text }) => text.trim() !== '');
    const whole = header && filled[0]?.isFrame ? [header, ...passage] : passage;
    header = filled.some(({ landmark }) => landmark)
      ? undefined
      : (filled.slice(-3).findLast(({ text }) => NAMES_AN_EXCEPTION.test(text)) ??
        (filled.length < 3 ? header : undefined));
    return whole;
  });
}
