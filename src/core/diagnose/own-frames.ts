import { causeChain } from '../parse/trace';
import type { ResolvedFailure, ResolvedFrame } from '../resolve/resolved';
import type { Place } from '../workspace';

type OwnFrame = ResolvedFrame & { resolved: Place };

/** The frames of the user's code, from the root cause's crash site outward, each line once. */
export function ownFrames(failure: ResolvedFailure): OwnFrame[] {
  const frames = framesFromRootCause(failure).filter(isOwnFrame);
  return [
    ...new Map(frames.map((frame) => [`${frame.resolved.line} ${frame.resolved.path}`, frame])).values(),
  ];
}

/** Every frame of the cause chain: the root cause's, then those of the exceptions that wrap it. */
export function framesFromRootCause(failure: ResolvedFailure): ResolvedFrame[] {
  return causeChain(failure)
    .toReversed()
    .flatMap(({ frames }) => frames);
}

export function isOwnFrame(frame: ResolvedFrame): frame is OwnFrame {
  return frame.origin === 'app' && frame.resolved !== null;
}
