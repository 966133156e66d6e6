import { groupBy } from '../group-by';
import { findLandmark } from '../intake/landmark';
import type { Hop, Moment } from '../parse/failure';
import { redact } from '../redact/redact';
import { counted, shorten } from '../sentence';
import { withoutAbsent } from '../sentry/lenient';
import { BlockReader, lineStart, nextLineStart } from './blocks';
import type { Facts } from './facts';
import { IdSearch } from './id-search';
import { LONGEST_TIMELINE, MOST_FOLLOWED_REQUESTS } from './limits';
import { lineFacts } from './line-facts';
import type { LogName } from './log-reader';
import { byHarm, type LoggedFailure, type LogReading, type Sighting } from './logged-failure';
import { isoTime } from './time';

type Entry = Facts & { message: string };

interface Request {
  failure: LoggedFailure;
  entries: Entry[];
  /** Entries before the failure that were let go, being too far from it. */
  dropped: number;
}

const LONGEST_MESSAGE = 300;

/** Gathers the records of the failures' requests, in a second pass over the logs. */
export class RequestFollower {
  private readonly requests: Request[];
  private readonly byId: Map<string, { request: Request }[]>;
  private readonly search: IdSearch;

  constructor(private readonly failures: readonly LoggedFailure[]) {
    this.requests = byHarm(failures.filter(hasRequest))
      .slice(0, MOST_FOLLOWED_REQUESTS)
      .map((failure) => ({ failure, entries: [], dropped: 0 }));
    const ids = this.requests.flatMap((request) =>
      request.failure.sighting.requestIds.map((id) => ({ id, request })),
    );
    this.byId = groupBy(ids, ({ id }) => id);
    this.search = new IdSearch([...this.byId.keys()]);
  }

  get isNeeded(): boolean {
    return this.requests.length > 0;
  }

  /** Takes the text of one log. */
  reader(name: LogName): BlockReader {
    return new BlockReader(({ text }) => {
      for (let at = this.search.indexIn(text, 0); at >= 0;) {
        const end = nextLineStart(text, at);
        this.readLine(text.slice(lineStart(text, at), end), name);
        at = this.search.indexIn(text, end);
      }
    });
  }

  /** The failures, with the timelines and hops that were found. */
  reading(): LogReading {
    const followed = new Map(this.requests.map((request) => [request.failure, withRequest(request)]));
    const unfollowed = this.failures.filter(hasRequest).length - this.requests.length;
    const shortened = this.requests.filter(({ dropped }) => dropped > 0).length;
    const notes = [
      unfollowed > 0 &&
        `The requests of the ${counted(unfollowed, 'least harmful failure')} were not followed.`,
      shortened > 0 &&
        `Only the last ${LONGEST_TIMELINE} records before the failure are kept, of ${counted(shortened, 'long request')}.`,
    ];
    return {
      failures: this.failures.map((failure) => followed.get(failure) ?? failure),
      notes: notes.filter((note) => note !== false),
    };
  }

  private readLine(line: string, { file, service }: LogName): void {
    const facts = lineFacts(line);
    // The frames of a trace can each carry the tag of their request.
    if (findLandmark(facts.message?.split('\n', 1)[0] ?? '')?.isFrame && !line.includes('{"')) return;
    const mentioned = this.search.allIn(line).filter(isUnique);
    const requests = [...(facts.requestIds ?? []), ...mentioned].flatMap((id) =>
      (this.byId.get(id) ?? []).flatMap(({ request }) =>
        isUnique(id) || isNear(request.failure.sighting, file, facts) ? request : [],
      ),
    );
    const message = shorten(
      redact((facts.message ?? line).slice(0, 10 * LONGEST_MESSAGE))
        .split('\n', 1)
        .join(''),
      LONGEST_MESSAGE,
    );
    const entry = structuredClone({
      time: facts.time,
      level: facts.level,
      service: facts.service ?? service,
      message,
    });
    for (const request of new Set(requests)) {
      if (request.entries.push(entry) > 4 * LONGEST_TIMELINE) prune(request);
    }
  }
}

function hasRequest({ sighting, production }: LoggedFailure): boolean {
  return sighting.requestIds.length > 0 && production?.source === 'log';
}

/** A counter such as `req-4` or `17` starts again with each process, and is another request in each service. */
function isUnique(id: string): boolean {
  return id.replace(/^req[-_]/, '').length >= 4 && !/^\d{1,8}$/.test(id);
}

const TEN_MINUTES = 600_000;

function isNear(sighting: Sighting, file: string, { time, service }: Facts): boolean {
  const isSameWriter = file === sighting.file && (service === undefined || service === sighting.service);
  return isSameWriter && !(Math.abs((time ?? NaN) - (sighting.time ?? NaN)) > TEN_MINUTES);
}

/** Sorts the entries, and keeps those nearest to the failure on each side. */
function prune(request: Request): { before: Entry[]; after: Entry[] } {
  const { time = Infinity } = request.failure.sighting;
  const isTimed = request.entries.every((entry) => entry.time !== undefined);
  const sorted = isTimed
    ? request.entries.toSorted((a, b) => (a.time ?? 0) - (b.time ?? 0))
    : request.entries;
  const earlier = sorted.filter((entry) => (entry.time ?? 0) <= time);
  const before = earlier.slice(-LONGEST_TIMELINE);
  const after = sorted.filter((entry) => (entry.time ?? 0) > time).slice(0, LONGEST_TIMELINE);
  request.dropped += earlier.length - before.length;
  request.entries = [...before, ...after];
  return { before, after };
}

function withRequest(request: Request): LoggedFailure {
  const { failure } = request;
  const { before, after } = prune(request);
  // The only record may be the failure's own.
  if (!failure.production || before.length + after.length < 2) return failure;
  const timeline = before.map(({ time, service, level, message }): Moment => ({
    ...withoutAbsent({ time: time === undefined ? undefined : isoTime(time), service, level }),
    message,
  }));
  const hops = hopsOf([...before, ...after], failure.sighting);
  return { ...failure, production: { ...failure.production, timeline, ...(hops.length > 1 && { hops }) } };
}

function hopsOf(entries: Entry[], sighting: Sighting): Hop[] {
  const services = [...new Set([...entries, sighting].flatMap(({ service }) => service ?? []))];
  const failures = [...entries.filter(({ level }) => level === 'error' || level === 'fatal'), sighting];
  const failedAt = services.map((service) =>
    Math.min(
      ...failures.filter((entry) => entry.service === service).map(({ time }) => time ?? Number.MAX_VALUE),
    ),
  );
  // Clocks are coarse. Of two services that failed at the same time, the one that was called failed first.
  const first = failedAt.lastIndexOf(Math.min(...failedAt));
  return services.map((service, index) => {
    const failed = failedAt[index] !== Infinity;
    return { service, failed, failedFirst: failed && index === first };
  });
}
