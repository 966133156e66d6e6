import { unescape } from './escapes';
import { mayHoldTrace } from './landmark';
import type { Line, Passage, Wrapper } from './line';

//   stack: 'Error: no cart\n' +      '    at add (cart.js:3:9)\n' +      "cart.rb:3:in 'add'",
const QUOTED_LINE = /^\s*(?:\[ ?|["']?[\w$.]{1,60}["']?: )?(["'`])(.*)\1(?: \+|,| ?[\])}],?)?$/;

/** A trace as a column of string literals: how consoles print a long string or a list of lines. */
export const peelQuotedLines: Wrapper = (lines) => {
  const rest: Passage = [];
  const columns: Passage[] = [];
  let run: { line: Line; content: string }[] = [];
  const endRun = () => {
    const inner = run.length < 2 ? [] : run.flatMap(({ line, content }) => line.expand(unquote(content)));
    if (inner.some(({ text }) => mayHoldTrace(text))) columns.push(inner);
    else for (const { line } of run) rest.push(line);
    run = [];
  };
  for (const line of lines) {
    const content = QUOTED_LINE.exec(line.text)?.[2];
    const hasKey = content !== undefined && /^\s*["']?[\w$.]+["']?: ["'`]/.test(line.text);
    if (content === undefined || hasKey) endRun();
    if (content === undefined) rest.push(line);
    else run.push({ line, content });
  }
  endRun();
  if (columns.length === 0) return undefined;
  return [rest, ...columns];
};

function unquote(content: string): string {
  return unescape(content).replace(/\r?\n$/, '');
}
