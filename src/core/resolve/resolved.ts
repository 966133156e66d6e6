import type { Failure } from '../parse/failure';
import type { Frame, Origin } from '../parse/trace';
import type { Place } from '../workspace';

export interface ResolvedFailure extends Failure<ResolvedFrame> {
  /** Most own frames no longer match the code: the trace is probably from another version or project. */
  drifted: boolean;
  /** Sentences about the mapping as a whole, such as minified frames that have no source map. */
  warnings: string[];
}

export interface ResolvedFrame extends Frame {
  origin: Origin;
  resolved: Place | null;
  /** The places that fit equally well, when that is why `resolved` is null. */
  candidates?: Place[];
  /** The function's name in the source, when a source map gave one. */
  originalFunction?: string;
  /** `moved`: the line was followed to where it is now. `diverged`: the code there does not match. */
  drift?: 'moved' | 'diverged';
  /** One sentence on why the frame is unresolved, moved or diverged. */
  note?: string;
}

export interface ResolveOptions {
  /** A prefix of printed paths, and the workspace folder that it stands for. */
  pathMappings?: Readonly<Record<string, string>>;
  /** Globs over printed paths, workspace paths and qualified names that count as the user's own code. */
  ownCode?: readonly string[];
  /** Globs, as for `ownCode`, that count as library code. */
  libraryCode?: readonly string[];
  /** The user's answers where files fitted equally, by `choiceKey` of the frame. */
  choices?: Readonly<Record<string, string>>;
}
