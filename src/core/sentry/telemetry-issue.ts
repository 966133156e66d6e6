/** The issues that VS Code's error telemetry files, as Markdown or as copied from the rendered page. */
import { splitLines } from '../intake/line';
import { unwrap } from '../intake/unwrap';
import type { Production } from '../parse/failure';
import { parseTraces } from '../parse/parse';
import type { Exception, Trace } from '../parse/trace';
import { isoTime } from './lenient';
import { makeReport, type Report } from './report';

/** Anything longer is a log that happens to use the same words. */
const LONGEST_ISSUE = 500_000;

const SIGNATURE = /Error Bucket|Bucket ID|Total Hits|Affected Users|errors\.code\.visualstudio\.com/i;

// ## Stack Trace   **Error Message**   <summary>Raw Stack Trace (minified)</summary>   ## Comments
const HEADING =
  /^(?:<details>)?(?:<summary>|[#* ]{0,8})(Error Bucket|Error Message|Stack Trace|Raw Stack Trace|Details|Comments)(?: \(minified\))?[*: ]{0,8}(?:<\/summary>)?$/i;

// | Total Hits | 2.2M |   or, from the rendered page, the same with a tab   or   - **Version:** 1.107.1
const ROW =
  /^[|*\s-]{0,8}(Version|Commit|First Seen|Last Seen|Total Hits|Affected Users|Platforms|Product|Bucket ID)\b[|*:\s]{1,40}(.*)/i;

// [Go to Errors Site](https://errors.code.visualstudio.com/card?ch=618725e6…&bH=7453c991-…)
const CARD_LINK = /errors\.code\.visualstudio\.com\/card\?ch=([\da-f]{40})/;

export function readTelemetryIssue(text: string): Report[] {
  if (text.length > LONGEST_ISSUE || !SIGNATURE.test(text)) return [];
  // An issue that is quoted in a pull request has `> ` before every line.
  const lines = splitLines(text).map((line) => line.replace(/^> ?/, ''));
  const sections = splitSections(lines);
  const isDashboardIssue = sections.has('stack trace') && (sections.has('error bucket') || hasCounts(lines));
  if (isDashboardIssue) return readDashboardIssue(sections);
  return CARD_LINK.test(text) ? readCardIssue(text) : [];
}

function hasCounts(lines: readonly string[]): boolean {
  const rows = readRows(lines);
  return ['total hits', 'affected users', 'bucket id'].some((name) => rows.has(name));
}

/** The lines under each heading, by its name in lower case. A heading that comes again starts the comments. */
function splitSections(lines: readonly string[]): Map<string, string[]> {
  let current: string[] = [];
  const sections = new Map([['', current]]);
  for (const line of lines) {
    const heading = sections.has('comments') ? undefined : HEADING.exec(line.trim())?.[1]?.toLowerCase();
    if (heading) sections.set(sections.has(heading) ? 'comments' : heading, (current = []));
    else current.push(line);
  }
  return sections;
}

/** The layout since late 2025: a message, the stack, perhaps the same stack minified, and a table. */
function readDashboardIssue(sections: ReadonlyMap<string, string[]>): Report[] {
  const section = (name: string) => sections.get(name) ?? [];
  const [mapped, ...others] = tracesIn(section('stack trace'));
  const [minified] = tracesIn(section('raw stack trace'));
  const trace = mapped ?? minified;
  const [first, ...rest] = trace?.exceptions ?? [];

  // The mapped stack often has no header. The message has no type, but the minified stack has.
  const stated = plainText(section('error message')).replace(/^unhandlederror-/, '');
  const header = minified?.exceptions[0];
  const raised: Exception = {
    frames: first?.frames ?? [],
    relation: 'raised',
    type: first?.type ?? header?.type,
    message: [first?.message, stated, header?.message].find(Boolean) ?? '',
  };
  if (!trace && !raised.message) return [];

  const production = readFacts(readRows([...sections.values()].flat()), plainText(section('error bucket')));
  const report = makeReport({
    language: trace?.language ?? 'javascript',
    exceptions: [raised, ...rest],
    production,
  });
  return [report, ...others, ...tracesIn([...section('details'), ...section('comments')])];
}

/** The earlier layout: each stack is followed by a link that names its commit. */
function readCardIssue(text: string): Report[] {
  const parts = text.split(CARD_LINK);
  return parts.flatMap((part, index) => {
    const traces = index % 2 === 0 ? tracesIn(splitLines(part)) : [];
    const commit = parts[index + 1];
    return traces.map((trace) =>
      commit ? makeReport({ ...trace, production: { source: 'telemetry', commit } }) : trace,
    );
  });
}

function tracesIn(lines: readonly string[]): Trace[] {
  return unwrap(lines)
    .flatMap((passage) => parseTraces(passage.map(({ text }) => text)))
    .map(({ language, exceptions, text }) => ({ language, exceptions, text }));
}

function plainText(lines: readonly string[]): string {
  const text = lines
    .filter((line) => !line.trimStart().startsWith('```'))
    .join('\n')
    .trim();
  return /^`[^`]+`$/.test(text) ? text.slice(1, -1) : text;
}

/** The first value of each row, by its name in lower case. */
function readRows(lines: readonly string[]): Map<string, string> {
  const rows = lines.flatMap((line) => {
    const [, name, value = ''] = ROW.exec(line) ?? [];
    return name ? [[name.toLowerCase(), value.split('|', 1)[0]?.trim() ?? ''] as const] : [];
  });
  return new Map(rows.reverse());
}

function readFacts(rows: ReadonlyMap<string, string>, bucketSection: string): Production {
  const row = (name: string) => rows.get(name) ?? '';
  const version = /\d[\w.+-]*/.exec(row('version'))?.[0];
  const bucket = /[\da-f-]{36}/.exec(bucketSection + row('bucket id'))?.[0];
  const lines = Object.entries({
    Product: row('product'),
    Platforms: row('platforms'),
    Bucket: bucket,
  }).flatMap(([name, value]) => (value ? `${name}: ${value}` : []));
  return {
    source: 'telemetry',
    events: readAmount(row('total hits')),
    users: readAmount(row('affected users')),
    firstSeen: isoTime(row('first seen')),
    lastSeen: isoTime(row('last seen')),
    releases: version ? [version] : undefined,
    // Only the link has the whole hash: [994fd12f](https://github.com/microsoft/vscode/commit/994fd12f8d3a…)
    commit: (/\b[\da-f]{40}\b/.exec(row('commit')) ?? /\b[\da-f]{7,39}\b/.exec(row('commit')))?.[0],
    details: lines.length > 0 ? [{ title: 'Telemetry', lines }] : undefined,
  };
}

function readAmount(text: string): number | undefined {
  // 3,374,303   52.1K   2.2M
  const [, digits, unit = ''] = /^(\d[\d,]*(?:\.\d+)?) ?([KMB])?\b/i.exec(text) ?? [];
  const power = unit ? 'KMB'.indexOf(unit.toUpperCase()) + 1 : 0;
  return digits ? Math.round(Number(digits.replaceAll(',', '')) * 1000 ** power) : undefined;
}
