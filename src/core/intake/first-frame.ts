import type { Line, Wrapper } from './line';

// What ends the text before a frame: `Stack: `, or the frame's own indentation.
const AFTER_LABEL = /[:\s]\s$|\t$/;

/** A stack that was appended to a label or to a logger's text, so that its first frame does not start a line. */
export const peelFirstFrame: Wrapper = (lines) => {
  const starts = lines.map((line, index) => appendedFrameStart(line, lines[index + 1]));
  if (starts.every((start) => start === undefined)) return undefined;
  return [
    lines.flatMap((line, index) => {
      const start = starts[index];
      if (start === undefined) return line;
      const indent = /^\s*/.exec(lines[index + 1]?.text ?? '')?.[0] ?? '';
      return line.expand(`${line.text.slice(0, start).trimEnd()}\n${indent}${line.text.slice(start)}`);
    }),
  ];
};

function appendedFrameStart({ text, landmark }: Line, next?: Line): number | undefined {
  if (!landmark?.isFrame || !next?.isFrame) return undefined;
  const before = text.slice(0, landmark.start);
  if (before.trim() === '') return undefined;
  // A message can name a place too, as in `Unexpected token at cart.js:3:9`, but after a word.
  const opensStack = text.startsWith('#0 ', landmark.start)
    ? /^\s*#1 /.test(next.text)
    : AFTER_LABEL.test(before) && firstWord(text.slice(landmark.start)) === firstWord(next.text);
  return opensStack ? landmark.start : undefined;
}

function firstWord(text: string): string | undefined {
  return /\S+/.exec(text)?.[0];
}
