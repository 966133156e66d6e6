import type { LoggedFailure } from '../logs/logged-failure';
import type { Failure } from '../parse/failure';
import { redact } from '../redact/redact';
import { ago, counted, shorten } from '../sentence';
import { errorLine } from './frame-labels';
import type { Row } from './row';

const BARS = '▁▂▃▄▅▆▇█';

/** One of several failures on a line: how often, when, and what. */
export function failureRow({
  exceptions,
  count,
  production,
  trend = [],
}: Failure & Partial<LoggedFailure>): Row {
  const error = redact(exceptions.slice(0, 1).map(errorLine).join('').slice(0, 2000));
  const { users, firstSeen, lastSeen, services = [], releases = [] } = production ?? {};
  const impact = [counted(count, 'time'), users && counted(users, 'user')].filter(Boolean).join(', ');
  const facts = [
    `Seen ${impact} ${sparkline(trend)}`,
    firstSeen && `First seen ${ago(firstSeen)}, ${firstSeen}`,
    lastSeen && `Last seen ${ago(lastSeen)}, ${lastSeen}`,
    services.length > 0 && `Services: ${services.join(', ')}`,
    releases.length > 0 && `Releases: ${releases.join(', ')}`,
  ].flatMap((fact) => (fact ? redact(fact) : []));
  return {
    kind: 'exception',
    label: `${count.toLocaleString('en-US')}×  ${shorten(error, 160)}`,
    details: [error, ...facts],
    children: facts.map((label) => ({ kind: 'note', label })),
  };
}

/** Any occurrence at all raises a step above the floor. */
function sparkline(counts: readonly number[]): string {
  const highest = Math.max(...counts, 1);
  return counts.map((count) => BARS.charAt(Math.ceil((count / highest) * (BARS.length - 1)))).join('');
}
