import type { Place } from '../workspace';

export function isSameLine(one: Place, other: Place): boolean {
  return one.path === other.path && one.line === other.line;
}
