import type { Production } from '../parse/failure';
import type { Trace } from '../parse/trace';
import { redactDeep } from '../redact/redact';
import { withoutAbsent } from './lenient';
import { readReportText, writeReportText, type ReportContent } from './report-text';

/** A trace that came as data, not as a runtime's print, with the facts that came with it. */
export type Report = Trace & { production?: Production };

export function makeReport(content: ReportContent): Report {
  const text = writeReportText(content);
  // The exceptions are those of the text, so that a journal restores exactly what was analysed.
  const { exceptions } = readReportText(text) ?? content;
  const trace = { language: content.language, exceptions, text };
  if (!content.production) return trace;
  const { timeline, details, ...facts } = content.production;
  return { ...trace, production: withoutAbsent({ ...facts, ...redactDeep({ timeline, details }) }) };
}
