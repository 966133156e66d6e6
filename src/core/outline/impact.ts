import type { Failure } from '../parse/failure';
import { counted } from '../sentence';

/** The least users, or the least events, for each severity. Below the last it is low. */
const SEVERITIES = [
  { name: 'critical', users: 10_000, events: 1_000_000 },
  { name: 'high', users: 100, events: 10_000 },
  { name: 'medium', users: 10, events: 100 },
];

/** `high severity, 52,100 events, 340 users`. Empty for a failure that is known only from one trace. */
export function impactOf({ count, production }: Pick<Failure, 'count' | 'production'>): string {
  const { events = count > 1 ? count : 0, users = 0 } = production ?? {};
  // One event says nothing of how bad a failure is.
  const severity =
    SEVERITIES.find((least) => users >= least.users || events >= least.events)?.name ?? (events > 1 && 'low');
  return [
    severity && `${severity} severity`,
    events && counted(events, 'event'),
    users && counted(users, 'user'),
  ]
    .filter(Boolean)
    .join(', ');
}
