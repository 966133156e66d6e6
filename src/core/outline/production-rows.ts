import type { Moment, Production } from '../parse/failure';
import { ago, shorten } from '../sentence';
import { impactOf } from './impact';
import { type Row, section } from './row';

const TITLES = { log: 'In the log', telemetry: 'Telemetry', sentry: 'Sentry' };

/** What a log, a telemetry issue or Sentry adds to the trace. */
export function productionRows(production: Production, count: number): Row[] {
  const { source, hops, timeline = [], details = [], sentryIssue } = production;
  const facts = Object.entries({
    Issue: sentryIssue?.shortId,
    'First seen': when(production.firstSeen),
    'Last seen': when(production.lastSeen),
    Services: production.services?.join(', '),
    Releases: production.releases?.join(', '),
    Commit: production.commit,
    Request: production.requestId,
    'Went through': hops?.map(({ service }) => service).join(' → '),
    'Failed first': hops?.find(({ failedFirst }) => failedFirst)?.service,
  }).flatMap(([label, value]): Row[] =>
    value ? [{ kind: 'note', label, description: value, details: [value] }] : [],
  );
  const rows = [
    ...facts,
    ...section('Before the failure', timeline.map(momentRow), { kind: 'timeline' }),
    ...details.flatMap(({ title, lines }) => section(title, lines.map(textRow))),
  ];
  return section(TITLES[source], rows, {
    description: impactOf({ count, production }),
    open: Boolean(hops?.length),
  });
}

function when(time: string | undefined): string | undefined {
  return time && `${ago(time)}, ${time}`;
}

function momentRow({ time, service, level, message }: Moment): Row {
  const clock = time?.slice('2026-01-01T'.length, '2026-01-01T00:00:00'.length);
  const label = [clock, service].filter(Boolean).join(' ');
  const details = [[time, service, level].filter(Boolean).join(' '), message].filter(Boolean);
  return label ? { kind: 'note', label, description: shorten(message, 200), details } : textRow(message);
}

function textRow(text: string): Row {
  return { kind: 'note', label: shorten(text, 200), details: [text] };
}
