import { type Exception, headline } from '../../parse/trace';
import type { Dialect, Site } from '../languages/dialect';
import type { Problem } from '../trail';
import { typeFamily } from '../walk/types';

/** What a runtime's own error says about the bad value. The optional parts are those of `SymptomRule`. */
export interface Symptom {
  problem: Problem;
  site: Site;
  actual?: string;
  other?: string;
  member?: string;
  expression?: string;
  key?: string;
  callee?: string;
  position?: string;
  cause?: RegExp;
}

const LONGEST_HEADLINE = 400;

export function readSymptom(exception: Exception, dialect: Dialect): Symptom | undefined {
  const line = headline(exception).slice(0, LONGEST_HEADLINE);
  for (const { pattern, problem, site, cause } of dialect.symptoms) {
    const match = pattern.exec(line);
    if (!match) continue;
    const { actual, other, ...parts } = match.groups ?? {};
    return {
      problem,
      site,
      cause,
      ...parts,
      actual: actual && typeFamily(actual),
      other: other && typeFamily(other),
    };
  }
  return undefined;
}

/** Failures of the surroundings or of the program's structure, for which no argument is to blame. */
export function isAboutSurroundings(exception: Exception): boolean {
  const line = headline(exception).slice(0, LONGEST_HEADLINE);
  // connect ECONNREFUSED 127.0.0.1:5432
  if (/\bE(?!NOENT|RROR)[A-Z_]{4,}\b/.test(line)) return true;
  return SURROUNDINGS.test(line);
}

const SURROUNDINGS =
  /time[d ]*out|connection|socket|unknownhost|ssl|certificate|memory|stack ?(?:size|overflow|level)|recursion|deadlock|concurren|changed size|closed file|interrupt|permission|denied|ImportError|ModuleNotFound|find module|NoClassDef|ClassNotFound|NoSuchMethodError|too many (?:open|requests)|rate limit|fetch failed/i;
