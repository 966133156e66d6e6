import { counted } from '../../sentence';
import type { Node } from '../../syntax/model';
import { ancestorsOf, namedFunctionOf } from '../../syntax/queries';
import { Definitions } from '../definitions';
import { reportsError } from './effects';
import { changedStatements } from './origin-change';
import type { ReviewFinding } from './review';
import { callsTo } from './same-pattern';
import { betterPlace, type Scene } from './scene';

/** With fewer callers than this beside the failing one, a function is a helper, not a shared utility. */
const FEWEST_OTHER_CALLERS = 2;

/** Changes to what a widely used function on the trail does, while the bad value is still made. */
export async function sharedUtilityChanges(scene: Scene): Promise<ReviewFinding[]> {
  const { origin, stops } = scene;
  if (!origin || origin.kind === 'crash' || origin.isChanged) return [];
  const findings: ReviewFinding[] = [];
  for (const { scope, now } of stops.filter((stop) => stop !== origin.stop)) {
    if (scope.kind !== 'function' || !now?.scope) continue;
    if (changedStatements(scope, now.scope).every(isPartOfError)) continue;
    const calls = (await callsTo(scope, new Definitions(scene.before))).filter(
      (call) => !stops.some((stop) => stop.scope === namedFunctionOf(call)),
    );
    const callers = new Set(calls.map((call) => namedFunctionOf(call) ?? call.file));
    if (callers.size < FEWEST_OTHER_CALLERS || calls.every(({ file }) => file === scope.file)) continue;
    const fault = `${scope.name ?? 'This function'} is shared, so this change also reaches ${counted(callers.size, 'other caller')}.`;
    const line = now.change.firstAddedLine(now.scope) ?? now.scope.line;
    findings.push({ rule: 'shared-utility', path: now.change.path, line, ...betterPlace(scene, fault) });
  }
  return findings;
}

/** A better error takes nothing from the callers that pass good values. */
function isPartOfError(statement: Node): boolean {
  const refuses = (node: Node) =>
    node.kind === 'if' && (reportsError(node.then) || reportsError(node.otherwise));
  return reportsError(statement) || ancestorsOf(statement).slice(0, 2).some(refuses);
}
