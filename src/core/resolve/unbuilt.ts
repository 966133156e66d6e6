import type { Codebase } from '../codebase';
import { code } from '../sentence';
import { baseName } from '../workspace';
import { linesWithClue } from './clues';
import type { Match } from './match-files';
import { declarationLine, LONGEST_WRITTEN_LINE, outlineOf } from './outline';
import { plainPath, segmentsOf, sharedEnding } from './printed-path';
import type { Sighting } from './sighting';
import { EVIDENCE } from './verdict';

const MOST_SOURCES = 8;

export function looksMinified({ frame, language, line = 1, column = 1 }: Sighting): boolean {
  if (language !== 'javascript') return false;
  const name = baseName(plainPath(frame.file ?? ''));
  // app.min.js   index-4f2a9c1d.js   index-BqZ3x_9a.js
  const isBundleName =
    /\.min\.js$|[.-](?=[a-zA-Z_-]{0,31}\d|[a-z]{0,7}[A-Z])[\w-]{6,32}(\.chunk)?\.m?js$/.test(name);
  return column > LONGEST_WRITTEN_LINE / 2 || (isBundleName && (line <= 2 || name.endsWith('.min.js')));
}

/**
 * For a compiled file that is not built here, the TypeScript of the same name. The printed line
 * means nothing in it, so the frame is found by its function and the call that it makes.
 */
export async function matchUnbuilt(sighting: Sighting, codebase: Codebase): Promise<Match[]> {
  const printed = plainPath(sighting.frame.file ?? '');
  const [, stem, kind = ''] = /^(.+)\.([cm]?)js$/.exec(baseName(printed)) ?? [];
  if (!stem || !sighting.name || looksMinified(sighting)) return [];
  const sources = (
    await Promise.all([`${stem}.${kind}ts`, `${stem}.tsx`].map((name) => codebase.workspace.filesNamed(name)))
  ).flat();
  const fit = (path: string) => sharedEnding(segmentsOf(printed).slice(0, -1), segmentsOf(path).slice(0, -1));
  const best = Math.max(...sources.map(fit));

  const matches: Match[] = [];
  for (const path of sources.filter((source) => fit(source) === best).slice(0, MOST_SOURCES)) {
    const outline = await outlineOf(path, codebase);
    const spans = outline?.functions.filter(({ name }) => name === sighting.name) ?? [];
    if (!outline || !spans[0]) continue;
    const [line, ...others] = linesWithClue({ ...sighting, column: undefined }, outline.lines, spans).found;
    const cause = `${baseName(printed)} has no matching build with a source map here`;
    matches.push(
      line && others.length === 0
        ? {
            path,
            line,
            evidence: EVIDENCE.good,
            drift: 'moved',
            note: `${cause}; this is the line of ${code(sighting.name)} that fits.`,
          }
        : {
            path,
            line: declarationLine(spans[0], outline.lines),
            evidence: EVIDENCE.none,
            note: `${cause}, so the line is unknown.`,
          },
    );
  }
  return matches;
}
