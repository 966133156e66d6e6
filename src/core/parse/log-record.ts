// 2025-03-01 10:00:00 …     [10:00:00] …     Mar  1 10:00:00 …     I0301 10:00:00.1 …     I, [2025-03-01T…
const TIME_FIRST =
  /^(?:[A-Z], )?\[?(?:\d{2,4}[-/]\w{2,3}[-/T ]\d|\d\d:\d\d:\d\d|[A-Z][a-z]{2} [ \d]?\d,? \d\d|[IWEF]\d{4} \d\d:)/;

// INFO: started     [warn] slow     level=info …     {"level":30, …     GET /health 200     10.0.0.1 - - [
const LEVEL_FIRST =
  /^(?:\[?(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL|CRITICAL|SEVERE)\b(?! ?=|\.)|\[(?:debug|info|warn|error)\]|(?:debug|info|warn|dbug):|(?:level|time|ts)=|\{"\w+":|(?:GET|POST|PUT|PATCH|DELETE) \/|[\d.]{7,15} - )/;

// ...     [...]     <snip>     ... (12 lines omitted) ...
const ELISION =
  /^[[(<]?(?:\.{3,6}|…|snip)(?:[ (]{1,2}(?!\d+ common)[\w ]{0,30}(?:omitted|truncated|snip)[\w ]{0,20}\)?(?: \.{3})?)?[\])>]?$|^\(\d+ additional frame/;

const ALARM = /error|exception|fatal|panic|severe|critical|traceback|fail/i;

/** Whether the trimmed line starts a record of a log, and so is not part of the message above it. */
export function isLogRecord(text: string): boolean {
  return TIME_FIRST.test(text) || LEVEL_FIRST.test(text);
}

/** Whether the trimmed line can fall amid a trace and not end it: a routine log record, or a cut. */
export function isAside(text: string): boolean {
  return !text.startsWith('at ') && (isLogRecord(text) ? !ALARM.test(text) : ELISION.test(text));
}
