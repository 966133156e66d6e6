import picomatch from 'picomatch';
import type { Frame, Language, Origin } from '../parse/trace';
import { ORIGIN_RULES } from './origin-rules';
import { packageOf } from './packages';
import { plainPath } from './printed-path';
import type { ResolvedFrame, ResolveOptions } from './resolved';

export interface OriginGuess {
  origin: Origin;
  /** False when it rests on a name that the user's own code could have too. */
  isCertain: boolean;
}

/** Whose code a frame is, by what the trace alone says. */
export function guessOrigin(frame: Frame, language: Language): OriginGuess {
  const rules = ORIGIN_RULES[language];
  const file = frame.file?.replaceAll('\\', '/');
  const { function: name, module } = frame;
  const fits = (rule: RegExp | undefined, text: string | undefined) => text !== undefined && rule?.test(text);
  const isInstalled = packageOf(frame, language)?.isInstalled;

  // Go keeps a downloaded toolchain among the installed modules.
  if (fits(rules.runtimeFile, file) && (!isInstalled || language === 'go')) return certain('runtime');
  if (isInstalled || fits(rules.libraryFile, file)) return certain('library');
  if (fits(rules.runtimeModule, module)) return certain('runtime');
  if (fits(rules.runtimeFunction, name)) return { origin: 'runtime', isCertain: !file || language === 'jvm' };
  if (!file && ALWAYS_PRINTS_OWN_FILES.has(language)) return certain('runtime');
  if (fits(rules.likelyRuntimeFile, file)) return { origin: 'runtime', isCertain: false };
  const isLikelyLibrary =
    frame.statedOrigin === undefined &&
    (fits(rules.likelyLibraryFile, file) ||
      fits(rules.likelyLibraryFunction, name) ||
      fits(rules.likelyLibraryModule, module));
  return { origin: isLikelyLibrary ? 'library' : (frame.statedOrigin ?? 'app'), isCertain: false };
}

/** In these, a frame with no file is built into the runtime. */
const ALWAYS_PRINTS_OWN_FILES = new Set<Language>(['javascript', 'php', 'ruby', 'go']);

function certain(origin: Origin): OriginGuess {
  return { origin, isCertain: true };
}

/** The origin that the user's settings give a frame, if any. `ownCode` wins over `libraryCode`. */
export function originSetting({ ownCode, libraryCode }: ResolveOptions) {
  const [isOwn, isLibrary] = [matcher(ownCode), matcher(libraryCode)];
  return (frame: Frame & Partial<Pick<ResolvedFrame, 'resolved'>>): Origin | undefined => {
    if (!ownCode?.length && !libraryCode?.length) return undefined;
    const names = [frame.file && plainPath(frame.file), frame.resolved?.path, frame.function].flatMap(
      (name) => name ?? [],
    );
    if (names.some(isOwn)) return 'app';
    return names.some(isLibrary) ? 'library' : undefined;
  };
}

function matcher(globs: readonly string[] = []): (name: string) => boolean {
  const isMatch = picomatch(globs.filter(Boolean), { dot: true });
  return (name) => isMatch(name);
}
