import { cpSync, readFileSync } from 'node:fs';
import { repository } from './repository';

export const EXAMPLE_TRACE = readFileSync('examples/trace.txt', 'utf8');

/** A copy of the example that a test may change, with one commit. */
export function exampleProject() {
  const { root, commit } = repository();
  cpSync('examples', root, { recursive: true });
  commit('Print receipts for sales and refunds', '', { daysAgo: 3 });
  return root;
}
