import { causeChain } from '../parse/trace';
import type { ResolvedFailure, ResolvedFrame } from '../resolve/resolved';
import type { Place } from '../workspace';

export type OwnFrame = ResolvedFrame & { resolved: Place };

/** The frames of the user's code, from the root cause's crash site outward, each line once. */
export function ownFrames(failure: ResolvedFailure): OwnFrame[] {
  const frames = causeChain(failure)
    .toReversed()
    .flatMap((exception) => exception.frames)
    .filter((frame): frame is OwnFrame => frame.origin === 'app' && frame.resolved !== null);
  return [
    ...new Map(frames.map((frame) => [`${frame.resolved.line} ${frame.resolved.path}`, frame])).values(),
  ];
}
