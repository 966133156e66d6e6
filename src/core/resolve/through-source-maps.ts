import type { Codebase } from '../codebase';
import { groupBy } from '../group-by';
import type { Frame } from '../parse/trace';
import { functionAt } from '../syntax/queries';

import { check, type Match, type Matches } from './match-files';
import { innermostAt, outlineOf } from './outline';
import { packageOf } from './packages';
import type { Sighting } from './sighting';
import type { Original } from './source-map';

/** A frame in a built file, as it would have been printed had the source run. */
export interface Unmapped extends Sighting {
  original: Original;
}

export function unmapped(sighting: Sighting, { sourceMap, line, column }: Match): Unmapped | undefined {
  const original = sourceMap?.originalOf(line, column);
  if (!original) return undefined;
  const frame: Frame = { file: original.source, line: original.line, column: original.column };
  // The printed names may be minified, so only the source's own text can check the line.
  return {
    language: sighting.language,
    frame,
    original,
    line: original.line,
    column: original.column,
    echo: original.text,
    isNested: false,
    clues: [],
    isCaller: sighting.isCaller,
  };
}

/** The matches of those whose source is where the map says, relative to itself. */
export async function matchBesideMaps(
  sightings: readonly Unmapped[],
  codebase: Codebase,
): Promise<Map<Sighting, Matches>> {
  const found = new Map<Sighting, Matches>();
  const own = sightings.filter(({ frame }) => !packageOf(frame, 'javascript'));
  for (const [path, group] of groupBy(own, ({ original }) => original.path)) {
    const matches = path === undefined ? undefined : await check(path, group, codebase);
    group.forEach((sighting, index) => {
      const match = matches?.[index];
      if (match) found.set(sighting, { best: [match] });
    });
  }
  return found;
}

/** `Cart.total`, or nothing in an anonymous function and at the top level. */
export async function functionNameAt(
  { path, line, column }: Match,
  codebase: Codebase,
): Promise<string | undefined> {
  const file = await codebase.syntax(path);
  if (file) {
    const found = functionAt(file, line, column);
    if (found?.isConstructor && found.className) return `new ${found.className}`;
    return found?.name && [found.className, found.name].filter(Boolean).join('.');
  }
  const outline = await outlineOf(path, codebase);
  return outline && innermostAt(line, outline)?.name;
}
