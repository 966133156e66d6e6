import * as z from 'zod';
import { parseJson } from '../intake/json-values';
import { readEvent, type SentryEvent } from './event';
import { eventProduction } from './event-production';
import { eventTrace } from './event-trace';
import { makeReport, type Report } from './report';
import { readReportText } from './report-text';
import { readTelemetryIssue } from './telemetry-issue';

/** Reads Sentry event JSON, a telemetry issue, or the text of either. Undefined for all other text. */
export function readReport(text: string): Report[] | undefined {
  const stored = readReportText(text);
  if (stored) return [makeReport(stored)];

  const events = readEvents(text).map((event) => ({
    ...eventTrace(event),
    production: eventProduction(event),
  }));
  const reports = events.length > 0 ? events.map(makeReport) : readTelemetryIssue(text);
  return reports.length > 0 ? reports : undefined;
}

/** One event or a list, in a code fence or not; or one a line, as in an envelope or an export. */
function readEvents(text: string): SentryEvent[] {
  // ```json
  const start = /^\s*(?:```\w*\s*)?(?=[{[])/.exec(text)?.[0].length;
  if (start === undefined || !/"(?:event_id|eventID|stacktrace|values)"/.test(text)) return [];
  const json = text.slice(start, Math.max(text.lastIndexOf('}'), text.lastIndexOf(']')) + 1);

  const whole = parseJson(json);
  if (whole !== undefined) return eventsIn(whole);
  // An envelope has two header lines. A log that starts with no event is not read any further.
  const eventsOn = (lines: string[]) => lines.flatMap((line) => eventsIn(parseJson(line)));
  return eventsOn(json.split('\n', 3)).length > 0 ? eventsOn(json.split('\n')) : [];
}

/** Webhooks put the event under `event`, `data.event` or `data.error`. */
const webhook = z.lazy(() => {
  const holder = z.object({ event: z.unknown().optional(), error: z.unknown().optional() });
  return holder.extend({ data: holder.optional() });
});

function eventsIn(json: unknown): SentryEvent[] {
  const eventOf = (value: unknown) => {
    const { event, data } = webhook.safeParse(value).data ?? {};
    return readEvent(value) ?? readEvent(event ?? data?.event ?? data?.error);
  };
  const values: unknown[] = Array.isArray(json) ? json : [json];
  return eventOf(values[0]) ? values.flatMap((value) => eventOf(value) ?? []) : [];
}
