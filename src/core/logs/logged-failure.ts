import type { Failure } from '../parse/failure';
import type { Level } from './facts';

/** A failure, with what only its log knows. */
export interface LoggedFailure extends Failure {
  /** The occurrence that the trace was read from: the first, or else the first with a request id. */
  sighting: Sighting;
  /** The most severe level that it was logged at. */
  level?: Level;
  /** Its occurrences in equal steps of time, over the same span for all failures. Empty if none has a time. */
  trend: number[];
}

export interface LogPlace {
  /** The path as it was given. */
  file: string;
  line: number;
  /** Set in an export, where a line can hold any number of records: which one it is, from 1. */
  record?: number;
}

export interface Sighting extends LogPlace {
  /** Milliseconds since 1970. */
  time?: number;
  service?: string;
  requestIds: string[];
}

export interface LogReading {
  /** In order of first appearance. */
  failures: LoggedFailure[];
  /** Sentences on what was skipped or cut short. */
  notes: string[];
}

const LEVEL_WEIGHTS: Record<Level, number> = { debug: -3, info: -3, warn: -2, error: 0, fatal: 4 };

/** The most harmful first. Doubling the users hit weighs twice as much as doubling the occurrences. */
export function byHarm(failures: readonly LoggedFailure[]): LoggedFailure[] {
  return failures.toSorted((a, b) => harm(b) - harm(a));
}

function harm({ count, production, level = 'error', trend }: LoggedFailure): number {
  const { events = count, users = 0, services = [] } = production ?? {};
  const isStillHappening = trend.slice(-2).some((occurrences) => occurrences > 0);
  return (
    Math.log2(Math.max(events, 1)) +
    2 * Math.log2(1 + users) +
    Math.log2(Math.max(services.length, 1)) +
    LEVEL_WEIGHTS[level] +
    (isStillHappening ? 0.5 : 0)
  );
}
