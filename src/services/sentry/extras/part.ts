import type { Hop } from '../../../core/parse/failure';
import type { SentryEvent } from '../../../core/sentry/event';
import type { Connection } from '../connection';
import type { Issue } from '../issues';
import type { CallOptions } from '../request';

/** What the optional parts of an issue are loaded for. */
export interface LoadedIssue {
  connection: Connection;
  issue: Issue;
  event: SentryEvent;
  options?: CallOptions;
}

/** No lines means that Sentry has nothing of this kind. */
export interface Part {
  lines: string[];
  hops?: Hop[];
}
