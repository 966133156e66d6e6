import type { Frame, Trace } from './trace';

/** A distinct failure: one trace that stands for all its occurrences. */
export interface Failure<F extends Frame = Frame> extends Trace<F> {
  fingerprint: string;
  count: number;
  production?: Production;
}

/** What a log, a telemetry issue or Sentry knows beyond the trace. Times are ISO 8601. */
export interface Production {
  source: 'log' | 'telemetry' | 'sentry';
  events?: number;
  users?: number;
  firstSeen?: string;
  lastSeen?: string;
  services?: string[];
  releases?: string[];
  commit?: string;
  /** The trace, request or correlation id of this occurrence. */
  requestId?: string;
  /** What happened before the failure, oldest first: the request's log records, or breadcrumbs. */
  timeline?: Moment[];
  /** The services that the request went through, in order. */
  hops?: Hop[];
  /** Further titled facts, shown as they are: the request, tags, attachments, Seer's analysis. */
  details?: Detail[];
  sentryIssue?: { id: string; shortId: string; permalink: string };
}

export interface Moment {
  time?: string;
  service?: string;
  level?: string;
  message: string;
}

export interface Hop {
  service: string;
  failed: boolean;
  failedFirst: boolean;
}

export interface Detail {
  title: string;
  lines: string[];
}
