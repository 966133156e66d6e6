import type { Analysis, Diagnosis } from '../diagnose/diagnosis';
import { shorten } from '../sentence';
import { leadingRows, trailingRows } from './diagnosis-rows';
import { productionRows } from './production-rows';
import type { Row } from './row';
import { exceptionRow, stackRows } from './stack-rows';

/** A failure whose frames are resolved. Its trail and diagnosis may still be on their way. */
export type AnalysisSoFar = Pick<Analysis, 'failure'> & Partial<Analysis>;

/** A failure as a tree of rows, the most useful first. */
export function outline({ failure, diagnosis, trail, whyNoTrail }: AnalysisSoFar): Row[] {
  return [
    ...failure.exceptions.slice(0, 1).map(exceptionRow),
    ...failure.warnings.map((warning): Row => ({ kind: 'warning', label: warning, details: [warning] })),
    ...(diagnosis ? leadingRows({ diagnosis, trail, whyNoTrail }) : []),
    ...stackRows(failure),
    ...(failure.production ? productionRows(failure.production, failure.count) : []),
    ...(diagnosis ? trailingRows(diagnosis) : []),
  ];
}

/** The same for a symptom that came with no trace. */
export function symptomOutline(symptom: string, diagnosis: Diagnosis): Row[] {
  return [
    { kind: 'question', label: shorten(symptom, 200), details: [symptom] },
    ...leadingRows({ diagnosis }),
    ...trailingRows(diagnosis),
  ];
}
