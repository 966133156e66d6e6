/**
 * The text that stands in a journal for a trace that no runtime printed. It is lines, not JSON, so
 * that it reads well and no redaction can break it. Two spaces part the fields of a line.
 *
 *     Sentry event (python)
 *     Issue: BILLING-7  5102  https://acme.sentry.io/issues/5102/
 *     Release: billing@2.1.0
 *
 *     #1 raised  type InvoiceError
 *       | no invoice for customer 17
 *       at build_invoice  in /srv/billing/invoices.py  line 18  [app]
 *           raise InvoiceError(f"no invoice for customer {customer_id}") from error
 *     #2 cause  of #1  type KeyError
 */
import type { Production } from '../parse/failure';
import type { Exception, Frame, Language, Origin, Relation } from '../parse/trace';
import { isShortId } from './issue-reference';
import { count, isoTime, withoutAbsent } from './lenient';
import { isLanguage } from './platforms';

export interface ReportContent {
  language: Language;
  exceptions: Exception[];
  /** Absent for an exception that was read from a debug session. */
  production?: Production;
}

const TITLES: readonly { title: string; source?: Production['source'] }[] = [
  { title: 'Sentry event', source: 'sentry' },
  { title: 'Telemetry issue', source: 'telemetry' },
  { title: 'Stopped in the debugger' },
];
const RELATIONS: readonly Relation[] = ['raised', 'cause', 'context', 'suppressed', 'member', 'thread'];
const ORIGINS: readonly Origin[] = ['app', 'library', 'runtime'];

export function writeReportText({ language, exceptions, production }: ReportContent): string {
  const title = TITLES.find(({ source }) => source === production?.source)?.title ?? '';
  const facts = production ? factLines(production) : [];
  return [`${title} (${language})`, ...facts, '', ...exceptions.flatMap(exceptionLines)].join('\n');
}

function factLines({ sentryIssue: issue, ...production }: Production): string[] {
  return [
    fields(['Issue:', issue?.shortId], ['', issue?.id], ['', issue?.permalink]),
    fields(['Service:', production.services?.[0]]),
    fields(['Release:', production.releases?.[0]]),
    fields(['Commit:', production.commit]),
    fields(['Events:', production.events]),
    fields(['Users:', production.users]),
    fields(['First seen:', production.firstSeen]),
    fields(['Last seen:', production.lastSeen]),
  ].filter(Boolean);
}

function exceptionLines(
  { type, message, frames, relation, parent, thread }: Exception,
  index: number,
): string[] {
  const of = parent === undefined ? undefined : `#${parent + 1}`;
  return [
    fields([`#${index + 1}`, relation], ['of', of], ['type', type], ['thread', thread]),
    ...(message.trim() ? message.trim().split(/\r\n|\r|\n/) : []).map((line) => `  | ${line}`.trimEnd()),
    ...frames.flatMap(frameLines),
  ];
}

function frameLines({
  function: name = '?',
  file,
  line,
  column,
  module,
  statedOrigin,
  source,
}: Frame): string[] {
  const position = line && column ? `${line}:${column}` : line;
  const origin = statedOrigin && `[${statedOrigin}]`;
  const place = fields(
    ['at', name.trim() || '?'],
    ['in', file],
    ['line', position],
    ['from', module],
    ['', origin],
  );
  const code = source?.replace(/[\r\n]/g, ' ').trim();
  return code ? [`  ${place}`, `      ${code}`] : [`  ${place}`];
}

function fields(...labelled: [label: string, value: string | number | undefined][]): string {
  return labelled
    .flatMap(([label, value = '']) => {
      const field = String(value).replace(/\s+/g, ' ').trim();
      return field ? `${label} ${field}`.trimStart() : [];
    })
    .join('  ');
}

/** Reads what `writeReportText` wrote. Lines that someone has damaged are passed over. */
export function readReportText(text: string): ReportContent | undefined {
  // Sentry event (python)
  const [, title, language = ''] = /^\s*(\w[\w ]{0,30}) \((\w+)\)/.exec(text) ?? [];
  const kind = TITLES.find((kind) => kind.title === title);
  if (!kind || !isLanguage(language)) return undefined;

  const facts = new Map<string, string>();
  const exceptions: Exception[] = [];
  for (const line of text.split(/\r?\n/)) {
    const exception = exceptions.at(-1);
    const frame = exception?.frames.at(-1);
    if (/^#\d/.test(line)) exceptions.push(readException(line, exceptions.length));
    else if (!exception) facts.set(line.split(':', 1)[0] ?? '', line.slice(line.indexOf(':') + 1).trim());
    else if (line.startsWith('  |')) exception.message += `${exception.message && '\n'}${line.slice(4)}`;
    else if (line.startsWith('  at ')) exception.frames.push(readFrame(line));
    else if (frame && line.startsWith('      ')) frame.source = line.trim();
  }
  const production = kind.source && readFacts(kind.source, facts);
  return exceptions.length > 0 ? { language, exceptions, production } : undefined;
}

function readException(line: string, index: number): Exception {
  const field = fieldReader(line);
  const stated = RELATIONS.find((relation) => line.split(' ', 2)[1] === relation) ?? 'cause';
  const relation = index === 0 ? 'raised' : stated;
  const parent = count.parse(field('of #'));
  const details = { type: field('type '), thread: field('thread ') };
  return {
    ...withoutAbsent({ ...details, parent: parent && parent <= index ? parent - 1 : undefined }),
    message: '',
    frames: [],
    relation,
  };
}

function readFrame(text: string): Frame {
  const field = fieldReader(text);
  const name = field('at ');
  const [line, column] = field('line ')?.split(':') ?? [];
  return withoutAbsent({
    function: name === '?' ? undefined : name,
    file: field('in '),
    line: count.parse(line),
    column: count.parse(column),
    module: field('from '),
    statedOrigin: ORIGINS.find((origin) => text.trimEnd().endsWith(`  [${origin}]`)),
  });
}

function fieldReader(line: string): (label: string) => string | undefined {
  const parts = line.trim().split('  ');
  return (label) => parts.find((part) => part.startsWith(label))?.slice(label.length);
}

/** A journal may come from anyone's commit, so what ends up in git or a link is checked. */
function readFacts(source: Production['source'], facts: ReadonlyMap<string, string>): Production {
  const [shortId = '', id = '', permalink = ''] = facts.get('Issue')?.split('  ') ?? [];
  const isIssue = isShortId(shortId) && /^\d+$/.test(id) && /^https?:\/\/\S+$/.test(permalink);
  const listed = (name: string) => [facts.get(name)].filter((value) => value !== undefined);
  return withoutAbsent({
    source,
    sentryIssue: isIssue ? { id, shortId, permalink } : undefined,
    services: listed('Service'),
    releases: listed('Release'),
    commit: /^[\da-f]{7,40}$/.exec(facts.get('Commit') ?? '')?.[0],
    events: count.parse(facts.get('Events')),
    users: count.parse(facts.get('Users')),
    firstSeen: isoTime(facts.get('First seen') ?? ''),
    lastSeen: isoTime(facts.get('Last seen') ?? ''),
  });
}
