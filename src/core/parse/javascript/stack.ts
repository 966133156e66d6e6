import { firstFrameLine } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { extendWithChromeFrames } from './console';
import { BARE_URL, readFrameBeside, readJavaScriptFrame } from './frames';
import { readHead } from './header';
import { readRelated } from './related';
import { readRun } from './run';

/** `error.stack` in every engine, and what Node, Deno, Bun, React and the test runners print around it. */
export const javascriptStack: Layout = {
  // A line and a column, but not a time of day.
  cue: /:\d+\)|:(?<!(?:^|[\sT[("=:])\d\d?:|\/\d{4}:)\d+:\d|\.[cm]?[jt]sx?(?::\d|\?)| > (?:eval|Function)|#L?\d+:\d|\(<anonymous>\)/,
  read,
};

function read(lines: Lines, at: number): Reading | undefined {
  const text = lines.text(at);
  const frame = readJavaScriptFrame(text);
  if (!frame?.line && !(frame && text.includes('(<anonymous>)'))) return undefined;

  const firstFrame = firstFrameLine(
    lines,
    at,
    (above) => !above.endsWith('{') && readFrameBeside(text, above),
  );
  const run = readRun(lines, firstFrame);
  const { draft: raised, first } = readHead(lines, firstFrame, run.frames);
  // One URL is a link, unless it stands right below a header.
  const isLink =
    run.frames.length === 1 && BARE_URL.test(text) && !(raised?.type && first === lines.previous(at));
  if (isLink) return undefined;
  const last = raised
    ? extendWithChromeFrames(lines, readRelated(lines, { draft: raised, run }, first), raised.frames)
    : run.last;
  return { language: 'javascript', raised, first, last };
}
