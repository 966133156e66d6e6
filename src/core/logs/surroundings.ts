import { findLandmark } from '../intake/landmark';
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

/** Tells the lines around a frame apart, looking behind the prefix that a collector gave to them all. */
export class Surroundings {
  private readonly patterns = new Map<string, RegExp>();

  of(line: string, markerColumn: number): RoleOf {
    const roleOf = this.behindPrefix(line, markerColumn);
    // Where each frame is a record of its own, no record shows where the trace ends.
    return roleOf(line) === 'other' ? roleOf : () => 'other';
  }

  private behindPrefix(line: string, markerColumn: number): RoleOf {
    const prefix = prefixOf(line, markerColumn);
    if (prefix === '') return roleOfBare;
    const pattern = this.patternOf(prefix);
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

// {"log":"   a record that holds one line, in its first field
const RECORD_START = /^\{"\w+":"/;

function prefixOf(line: string, markerColumn: number): string {
  if (/^\s/.test(line)) return '';
  const start = Math.min(findLandmark(line.trimEnd())?.start ?? 0, markerColumn);
  const prefix = RECORD_START.exec(line)?.[0] ?? line.slice(0, start).trimEnd();
  // Words alone are the start of a header.
  return prefix.length > LONGEST_PREFIX || /[a-z]$|(?:Error|Exception|error):/.test(prefix) ? '' : prefix;
}
