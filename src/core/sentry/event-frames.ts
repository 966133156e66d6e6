import type { Frame, Language, Origin } from '../parse/trace';
import type { EventFrame } from './event';
import { PLATFORMS } from './platforms';

/** Longer lines are minified code, which tells the drift check nothing. */
const LONGEST_SOURCE = 300;

/** Returns a reader for the stacks of one event. Sentry lists the crash site last; a trace, first. */
export function stackReader(language: Language, all: readonly EventFrame[]) {
  const { functionName = (frame: EventFrame) => frame.function, moduleName } = PLATFORMS[language];
  const trustsFlags = areFlagsMeant(language, all);

  return (frames: readonly EventFrame[] = []): Frame[] =>
    frames.toReversed().map((frame) => ({
      function: frame.function === '?' ? undefined : functionName(frame),
      file: frame.file,
      // Zero stands for "not known".
      line: frame.line === 0 ? undefined : frame.line,
      column: frame.column === 0 ? undefined : frame.column,
      module: moduleName?.(frame),
      source: sourceOf(frame, language),
      statedOrigin: trustsFlags ? originOf(frame) : undefined,
    }));
}

/** An SDK that was never told whose code is whose marks no frame as in-app, or in Python, every frame. */
function areFlagsMeant(language: Language, frames: readonly EventFrame[]): boolean {
  const marks = (inApp: boolean) => frames.some((frame) => frame.inApp === inApp);
  return marks(true) && (language !== 'python' || marks(false));
}

function originOf({ inApp }: EventFrame): Origin | undefined {
  if (inApp === undefined) return undefined;
  return inApp ? 'app' : 'library';
}

/** A line that was cut or scrubbed would look like drift, so it is left out. */
function sourceOf({ source, function: name }: EventFrame, language: Language): string | undefined {
  if (!source || source.length > LONGEST_SOURCE) return undefined;
  // '{snip} return a.b {snip}   or   [Filtered]
  if (/\{snip\}|\[Filtered\]/.test(source)) return undefined;
  // Older .NET SDKs send the method's signature in its place: Void MoveNext()
  const isSignature = language === 'dotnet' && /^\S.*\)$/.test(source) && source.includes(` ${name ?? ''}`);
  return isSignature ? undefined : source;
}
