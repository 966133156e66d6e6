import type { Production } from '../parse/failure';
import type { Trace } from '../parse/trace';
import { counted } from '../sentence';
import { withoutAbsent } from '../sentry/lenient';
import { abridge } from './abridge';
import { LEVELS, type Facts, type Level } from './facts';
import { MOST_EXCEPTIONS, MOST_FRAMES, MOST_GROUPS, MOST_KEPT_TEXT, MOST_USERS } from './limits';
import type { LoggedFailure, LogPlace, LogReading, Sighting } from './logged-failure';
import { LEFT_OUT, type Occurrence } from './occurrences';
import { isoTime } from './time';
import { Trend } from './trend';

interface Group {
  /** With `production` if it came from Sentry or a telemetry issue. */
  trace: Trace & { production?: Production };
  sighting: Sighting;
  count: number;
  level?: Level;
  first: number;
  last: number;
  trend: Trend;
  services: Set<string>;
  releases: Set<string>;
  users: Set<string>;
}

const MOST_NAMES = 50;

/** A longer trace is most of the text that it was cut from, so a copy would free nothing. */
const LONGEST_COPIED = 2 ** 21;

/**
 * The failures of any number of logs, by fingerprint. Everything that it keeps is a copy: a slice of
 * a string would keep the whole block of the log that it came from alive.
 */
export class Groups {
  private readonly groups = new Map<string, Group>();
  private keptText = 0;
  private users = 0;
  private leftOut = 0;
  private readonly abridged = new Set<string>();
  private hasTooManyNames = false;

  get size(): number {
    return this.groups.size;
  }

  add(occurrence: Occurrence, place: LogPlace): void {
    const { fingerprint, facts } = occurrence;
    let group = this.groups.get(fingerprint);
    const isBetter = group
      ? facts.requestIds && group.sighting.requestIds.length === 0
      : fingerprint !== LEFT_OUT && this.hasRoom();
    const whole = isBetter ? occurrence.trace() : undefined;
    if (whole) {
      const trace = abridge(whole);
      if (trace !== whole) this.abridged.add(fingerprint);
      const { time, service, requestIds = [] } = facts;
      const sighting = { ...place, ...withoutAbsent({ time, service }), requestIds };
      this.keptText += trace.text.length - (group?.trace.text.length ?? 0);
      const copy = trace.text.length < LONGEST_COPIED ? structuredClone(trace) : trace;
      group = { ...(group ?? emptyGroup()), trace: copy, sighting: structuredClone(sighting) };
      this.groups.set(fingerprint, group);
    }
    if (group) this.count(group, facts);
    else this.leftOut++;
  }

  reading(): LogReading {
    const all = [...this.groups.values()];
    const start = Math.min(...all.map(({ first }) => first));
    const end = Math.max(...all.map(({ last }) => last));
    const failures = [...this.groups].map(([fingerprint, group]): LoggedFailure => {
      const { trace, count, sighting, level } = group;
      const trend = group.first <= group.last ? group.trend.steps(start, end) : [];
      const production = trace.production ?? productionOf(group);
      return { ...trace, fingerprint, count, sighting, trend, ...withoutAbsent({ level, production }) };
    });
    return { failures, notes: this.notes() };
  }

  private hasRoom(): boolean {
    return this.groups.size < MOST_GROUPS && this.keptText < MOST_KEPT_TEXT;
  }

  private count(group: Group, { time, level, service, release, user }: Facts): void {
    group.count++;
    if (level && (!group.level || LEVELS.indexOf(level) > LEVELS.indexOf(group.level))) group.level = level;
    if (time !== undefined) {
      group.first = Math.min(group.first, time);
      group.last = Math.max(group.last, time);
      group.trend.add(time);
    }
    this.addName(group.services, service);
    this.addName(group.releases, release);
    if (user && !group.users.has(user) && this.users++ < MOST_USERS) group.users.add(detached(user));
  }

  private addName(names: Set<string>, name: string | undefined): void {
    if (!name || names.has(name)) return;
    if (names.size < MOST_NAMES) names.add(detached(name));
    else this.hasTooManyNames = true;
  }

  private notes(): string[] {
    const notes = [
      this.leftOut > 0 &&
        `Only the first ${counted(this.size, 'distinct failure')} are shown; ${counted(this.leftOut, 'occurrence')} of others are left out. Analyse a shorter period to see them.`,
      this.abridged.size > 0 &&
        `Left out the middle of ${counted(this.abridged.size, 'trace')}, as one keeps at most ${counted(MOST_FRAMES, 'frame')} and ${counted(MOST_EXCEPTIONS, 'exception')}.`,
      this.users > MOST_USERS &&
        `Users were counted up to ${counted(MOST_USERS, 'user')} in all, so some counts are too low.`,
      this.hasTooManyNames && `A failure lists at most ${MOST_NAMES} services and ${MOST_NAMES} releases.`,
    ];
    return notes.filter((note) => note !== false);
  }
}

/** As `structuredClone`, and much quicker for one short string: to slice a joined string, V8 copies it. */
function detached(text: string): string {
  return ` ${text}`.slice(1);
}

function emptyGroup(): Omit<Group, 'trace' | 'sighting'> {
  const [services, releases, users] = [new Set<string>(), new Set<string>(), new Set<string>()];
  return { count: 0, first: Infinity, last: -Infinity, trend: new Trend(), services, releases, users };
}

/** Nothing, for a bare trace: someone who pastes one is not shown facts about production. */
function productionOf({
  count,
  first,
  last,
  services,
  releases,
  users,
  sighting,
}: Group): Production | undefined {
  const known = withoutAbsent({
    users: users.size || undefined,
    firstSeen: first <= last ? isoTime(first) : undefined,
    lastSeen: first <= last ? isoTime(last) : undefined,
    services: services.size > 0 ? [...services] : undefined,
    releases: releases.size > 0 ? [...releases] : undefined,
    requestId: sighting.requestIds[0],
  });
  return Object.keys(known).length > 0 ? { source: 'log', events: count, ...known } : undefined;
}
