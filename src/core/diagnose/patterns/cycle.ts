import type { ResolvedFrame } from '../../resolve/resolved';
import { baseName } from '../../workspace';
import type { Finding } from '../diagnosis';
import { functionNameOf } from '../wording';

const LONGEST_CYCLE = 60;
/** The frames at the very top are whatever the last turn happened to be doing. */
const LONGEST_LEAD_IN = 60;

/** The frames that repeat in an overflowed stack, innermost first. */
export function repeatingFrames(printed: readonly ResolvedFrame[]): ResolvedFrame[] {
  const frames = printed
    .slice(0, LONGEST_LEAD_IN + 4 * LONGEST_CYCLE)
    .flatMap((frame) => Array.from({ length: 1 + Math.min(frame.repeats ?? 0, LONGEST_CYCLE) }, () => frame));
  const keys = frames.map((frame) => `${frame.function} ${frame.file} ${frame.line}`);

  // The period that explains the most frames. A short trace may show less than two whole turns.
  let best = { start: 0, period: 0, repeated: 1 };
  for (let period = 1; period <= LONGEST_CYCLE; period++) {
    let repeated = 0;
    for (let at = 0; at + period < keys.length; at++) {
      repeated = keys[at] === keys[at + period] ? repeated + 1 : 0;
      if (repeated > best.repeated) best = { start: at + 1 - repeated, period, repeated };
    }
  }
  return frames.slice(best.start, best.start + best.period);
}

/** One turn, in the order of the calls. Library frames are left out where the user's code takes part. */
export function describeCycle(repeating: readonly ResolvedFrame[]): Finding[] {
  const own = repeating.filter(({ origin }) => origin === 'app');
  const turn = (own.length > 0 ? own : repeating).toReversed();
  return turn.map((frame, index) => {
    const next = turn[(index + 1) % turn.length];
    const isDirect = repeating.at(repeating.indexOf(frame) - 1) === next;
    const target =
      label(next) === label(frame) && next?.file === frame.file && turn.length === 1 ? 'itself' : label(next);
    const sentence = `${label(frame)} ${isDirect ? 'calls' : 'reaches'} ${target}${isDirect ? '' : ' through library code'}`;
    return { sentence, place: frame.resolved ?? undefined };
  });
}

/** The modules that were loading when a circular import failed, in order. */
export function describeImports(frames: readonly ResolvedFrame[]): Finding[] {
  const modules = frames.filter((frame) => frame.resolved && frame.function === '<module>').toReversed();
  return modules.flatMap(({ resolved }, index) => {
    const next = modules[index + 1]?.resolved;
    if (!resolved || modules.length < 2) return [];
    const action = next ? `imports ${baseName(next.path)}` : 'needs a module that is still loading';
    return [{ sentence: `${baseName(resolved.path)} ${action}`, place: resolved }];
  });
}

function label(frame: ResolvedFrame | undefined): string {
  return functionNameOf(frame) ?? baseName(frame?.file ?? 'an unnamed function');
}
