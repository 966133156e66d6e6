import { draftOf } from '../draft';
import { echo } from '../echo';
import { frameOf, matchFrame, matchGroups } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';

/** The stack that Gin's recovery middleware logs: each place, then its function and its code. */
export const ginRecovery: Layout = { cue: /:\d+ \(0x/, read };

// /srv/app/cart.go:12 (0x7c1f04)
const PLACE = /^(?<file>\S.*\.(?:go|s)):(?<line>\d+) \(0x[\da-f]+\)$/;

// (*Cart).Total: return cart.prices[1]
const CODE = /^(?<name>[^\s:]+): (?<source>.+)/;

function read(lines: Lines, at: number): Reading | undefined {
  const frames: Frame[] = [];
  let last = at;
  for (let index = at; ; index = lines.next(last)) {
    const place = matchFrame(lines.text(index), PLACE);
    if (!place) break;
    const { name, source } = matchGroups(lines.text(lines.next(index)), CODE) ?? {};
    const frame = { ...frameOf({ function: name }), ...place };
    echo(frame, source ?? '');
    frames.push(frame);
    last = name ? lines.next(index) : index;
  }
  if (frames.length === 0) return undefined;
  const message = lines.text(lines.previous(at));
  const raised = draftOf({ type: 'panic', message }, frames);
  return { language: 'go', raised, first: message ? lines.previous(at) : at, last };
}
