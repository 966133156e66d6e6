import type { Codebase } from '../codebase';
import type { Failure } from '../parse/failure';
import type { Frame, Language } from '../parse/trace';
import { counted } from '../sentence';
import { dotnetName, jvmName } from './function-name';
import { type Gap, Mapper, type Mapping } from './mapper';
import { packageOf } from './packages';
import type { ResolvedFailure, ResolvedFrame, ResolveOptions } from './resolved';
import { type Sighting, sightingOf } from './sighting';

/** Repeats of a frame count once, so a stack overflow is far below this. */
const MOST_FRAMES = 1000;
/** No real file or function has a longer name. */
const LONGEST_NAME = 2000;

/** Finds each frame's place in the workspace, and whose code it is. */
export async function resolveFailure(
  failure: Failure,
  codebase: Codebase,
  options: ResolveOptions = {},
): Promise<ResolvedFailure> {
  const mapper = new Mapper(failure, codebase, options);
  const sightings = new Map<string, Sighting>();
  const keys = failure.exceptions.map((exception) =>
    exception.frames.map((frame, index) => {
      const key = [frame.file, frame.line, frame.column, frame.function, frame.parameters, frame.module].join(
        '\n',
      );
      if (!sightings.has(key) && sightings.size < MOST_FRAMES && key.length <= LONGEST_NAME) {
        sightings.set(key, sightingOf(exception, index, frame, failure.language));
      }
      return key;
    }),
  );

  const mappings = await mapper.map([...sightings.values()]);
  const hasWorkspace = (await codebase.workspace.files()).length > 0;
  markUnlistedLibraries(mappings);

  let unmappedCount = 0;
  const resolveFrame = (frame: Frame, key = ''): ResolvedFrame => {
    const sighting = sightings.get(key);
    const mapping = sighting && mappings.get(sighting);
    if (!mapping) {
      unmappedCount++;
      return {
        ...frame,
        origin: key.length > LONGEST_NAME ? 'app' : mapper.guess(frame).origin,
        resolved: null,
      };
    }
    const { gap, note, ...rest } = mapping;
    return { ...frame, ...rest, ...(note && (hasWorkspace || gap !== 'missing') && { note }) };
  };
  const exceptions = failure.exceptions.map((exception, at) => ({
    ...exception,
    frames: exception.frames.map((frame, index) => resolveFrame(frame, keys[at]?.[index])),
  }));

  const own = [...mappings.values()].filter(({ origin }) => origin === 'app');
  const drift = hasWorkspace ? driftWarning(own) : undefined;
  const warnings = [drift, ...gapWarnings(own)].flatMap((warning) => warning ?? []);
  if (unmappedCount > 0)
    warnings.push(`The trace is too large to map in full: ${counted(unmappedCount, 'frame')} left out.`);
  return { ...failure, exceptions, drifted: drift !== undefined, warnings };
}

/**
 * No table lists every library. Once some frames are known to be the user's, one that is not in the
 * workspace and has another vendor's package is a library's.
 */
function markUnlistedLibraries(mappings: Map<Sighting, Mapping>): void {
  const isFound = ({ origin, resolved, candidates }: Mapping) => origin === 'app' && (resolved ?? candidates);
  const ownVendors = new Set(
    [...mappings]
      .filter(([, mapping]) => isFound(mapping))
      .map(([{ frame, language }]) => vendorOf(frame, language)),
  );
  if (ownVendors.size === 0) return;
  for (const [sighting, mapping] of mappings) {
    const { frame, language } = sighting;
    const vendor =
      mapping.origin === 'app' && !isFound(mapping) && !frame.statedOrigin
        ? vendorOf(frame, language)
        : undefined;
    if (vendor && !ownVendors.has(vendor)) mappings.set(sighting, { origin: 'library', resolved: null });
  }
}

function vendorOf(frame: Frame, language: Language): string | undefined {
  if (language === 'jvm')
    return jvmName(frame.function ?? '')
      .packageName.split('.')
      .slice(0, 2)
      .join('.');
  if (language === 'dotnet') return dotnetName(frame.function ?? '').owners[0];
  return packageOf(frame, language)?.name.split('/').slice(0, 2).join('/');
}

function driftWarning(own: Mapping[]): string | undefined {
  const placed = own.filter(({ resolved, candidates }) => resolved ?? candidates);
  if (
    placed.length === 0 &&
    own.some(({ gap }) => gap === 'missing') &&
    own.every(({ gap }) => gap === 'missing' || !gap)
  ) {
    return "None of the trace's own frames fits this workspace: it is probably from another project or version.";
  }
  const diverged = placed.filter(({ drift }) => drift === 'diverged').length;
  if (diverged * 2 <= placed.length) return undefined;
  return `The code no longer matches ${diverged} of ${counted(placed.length, 'own frame')}: the trace is probably from another version or project.`;
}

const REMEDIES: Partial<Record<Gap, string>> = {
  minified:
    'Some frames are minified and have no source map. Build the commit that ran with source maps on, or copy its `.map` files into the workspace, and analyze again.',
  'other-build':
    'The local build is not the one that ran. Build the commit that ran, with source maps on, and analyze again.',
  unbuilt:
    'Some frames are in compiled files that are not built here. Build with source maps on, and analyze again.',
};

function gapWarnings(own: Mapping[]): string[] {
  return [...new Set(own.flatMap(({ gap }) => (gap && REMEDIES[gap]) ?? []))];
}
