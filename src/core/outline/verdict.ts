import { shorten } from '../sentence';
import type { Row } from './row';

/**
 * The one sentence that must be read whole, since a row is cut off at the sidebar's edge:
 * a warning if there is one, else the first thing that the first open section says.
 */
export function verdictOf(rows: readonly Row[]): string {
  const warning = rows.find(({ kind }) => kind === 'warning');
  const finding = rows.find(({ kind }) => kind === 'section')?.children?.[0];
  const isSentence = finding && !finding.frame && !finding.children;
  return shorten((warning ?? (isSentence ? finding : undefined))?.details?.[0] ?? '', 240);
}
