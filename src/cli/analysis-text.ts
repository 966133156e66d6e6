import type { Analysis } from '../core/diagnose/diagnosis';
import { outline } from '../core/outline/outline';
import type { Row } from '../core/outline/row';
import { redactDeep } from '../core/redact/redact';
import { counted, printable } from '../core/sentence';

/** What `analyze` prints for a person: the sidebar's outline, with paths that a terminal can open. */
export function analysisText(analysis: Analysis): string {
  // The text of the trace is not printed, and can be megabytes.
  const masked = redactDeep({ ...analysis, failure: { ...analysis.failure, text: '' } });
  const [error, ...rows] = outline(masked);
  const { count } = masked.failure;
  const hypotheses = masked.diagnosis.hypotheses.map(({ title }, index) => `  H${index + 1}  ${title}`);
  const lines = [
    `FAILURE  ${[error?.label, error?.description].filter(Boolean).join(': ')}`,
    ...(count > 1 ? [`  Seen ${counted(count, 'time')}`] : []),
    ...rows.flatMap((row) => rowLines(row, '  ')),
    ...(hypotheses.length > 0 ? ['HYPOTHESES', ...hypotheses] : []),
  ];
  return lines.map(printable).join('\n');
}

function rowLines(row: Row, indent: string): string[] {
  if (row.kind === 'fold') return [`${indent}⋯ ${row.label}`];
  if (row.kind === 'enrichment') return [];
  const children = row.children?.flatMap((child) => rowLines(child, `${indent}    `)) ?? [];
  const bullet = row.children ? '▸ ' : row.kind === 'warning' ? '! ' : '';
  return [`${indent}${bullet}${rowText(row)}`, ...children];
}

/** A finding leads with its place; a frame's description starts with its place already. */
function rowText({ kind, label, description, details, place, frame }: Row): string {
  const folder = place?.path.slice(0, place.path.lastIndexOf('/') + 1) ?? '';
  if (frame) return `${label}  ${folder}${description ?? ''}`.trimEnd();
  if (place) return `${place.path}:${place.line}  ${details?.[0] ?? label}`;
  return kind === 'section' || !description ? label : `${label}  ${description}`;
}
