import { inferTemplate } from '../intake/prefix-template';
import { isAside, isLogRecord } from '../parse/log-record';

/**
 * What a line near a trace is to it. A `record` of the same writer ends the trace, unless it is an
 * `aside`: a routine one, which another thread may have put in between. Any `other` line may belong to it.
 */
export type Role = 'record' | 'aside' | 'other';
export type RoleOf = (line: string) => Role;

function roleOfBare(line: string): Role {
  if (!isLogRecord(line)) return 'other';
  return isAside(line) ? 'aside' : 'record';
}

const LONGEST_PREFIX = 300;
const MOST_TEMPLATES = 200;

// The last indentation in a text, also as JSON writes a tab
const INDENTATION = /(?<!\s)(?:\s*\t|\\t| {2})\s*(?:(?!\t|\\t| {2}).)*$/;

/** Tells the lines around a frame apart, looking behind the prefix that a collector gave to them all. */
export class Surroundings {
  private readonly patterns = new Map<string, RegExp>();

  of(line: string, markerColumn: number): RoleOf {
    const indentation = line.slice(0, Math.min(markerColumn, LONGEST_PREFIX)).search(INDENTATION);
    if (indentation <= 0) return isLogRecord(line) ? () => 'other' : roleOfBare;
    const pattern = this.patternOf(line.slice(0, indentation));
    const writer = pattern.exec(line)?.slice(1).join();
    return (other) => {
      const match = pattern.exec(other);
      return match && match.slice(1).join() === writer
        ? roleOfBare(other.slice(match[0].length).replace(/^ /, ''))
        : 'other';
    };
  }

  private patternOf(prefix: string): RegExp {
    const shape = prefix.replace(/\d+/g, '0');
    const pattern = this.patterns.get(shape) ?? inferTemplate(prefix).pattern;
    if (this.patterns.size < MOST_TEMPLATES && !this.patterns.has(shape))
      this.patterns.set(structuredClone(shape), pattern);
    return pattern;
  }
}
