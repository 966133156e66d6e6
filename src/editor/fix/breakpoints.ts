import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { counted } from '../../core/sentence';
import { UserError } from '../../core/user-error';
import type { Backtrail } from '../backtrail';
import { type HypothesisArgument, pickHypothesis } from '../journal/hypotheses';
import { setContext } from '../support/commands';
import { uriOf } from '../support/folders';
import { inform } from '../support/notify';

/** The ids of the breakpoints that Backtrail set. The editor keeps them over a reload. */
const OURS_KEY = 'breakpointIds';
const idsSchema = z.catch(z.array(z.string()), []);

/** Sets breakpoints along a hypothesis's trail, in place of those of the last one. */
export async function testHypothesis(backtrail: Backtrail, argument: HypothesisArgument): Promise<void> {
  const { triage, engine, navigator, context } = backtrail;
  const analysis = await triage.analysis();
  const hypothesis = await pickHypothesis(backtrail, argument, 'Test This Hypothesis');
  if (!hypothesis) return;
  const plan = await engine.run('planBreakpoints', { analysis, hypothesis });
  const { number, testPlan } = hypothesis;
  if (plan.length === 0) throw new UserError(`H${number} names no line of this workspace to stop at.`);

  await clearBreakpoints(backtrail);
  const breakpoints = [];
  for (const { place, condition, logMessage } of plan) {
    const document = await vscode.workspace.openTextDocument(uriOf(place.path));
    const line = navigator.linesOf(document)(place.line);
    const location = line && new vscode.Location(document.uri, new vscode.Position(line - 1, 0));
    if (location && !hasBreakpoint(location)) {
      breakpoints.push(new vscode.SourceBreakpoint(location, true, condition, undefined, logMessage));
    }
  }
  vscode.debug.addBreakpoints(breakpoints);
  await context.workspaceState.update(
    OURS_KEY,
    breakpoints.map(({ id }) => id),
  );
  showWhetherSet(backtrail);
  inform(`${counted(breakpoints.length, 'breakpoint')} set for H${number}. ${testPlan}`, {
    'Start Debugging': () => vscode.commands.executeCommand('workbench.action.debug.start'),
    'Set Status': () => vscode.commands.executeCommand('backtrail.setStatus', number),
  });
}

export async function clearBreakpoints(backtrail: Backtrail): Promise<void> {
  const ours = ourIds(backtrail);
  vscode.debug.removeBreakpoints(vscode.debug.breakpoints.filter(({ id }) => ours.includes(id)));
  await backtrail.context.workspaceState.update(OURS_KEY, undefined);
  showWhetherSet(backtrail);
}

export function showWhetherSet(backtrail: Backtrail): void {
  setContext('hasBreakpoints', ourIds(backtrail).length > 0);
}

function ourIds({ context }: Backtrail): string[] {
  return idsSchema.parse(context.workspaceState.get(OURS_KEY));
}

/** A line that has a breakpoint of the user's keeps it. */
function hasBreakpoint({ uri, range }: vscode.Location): boolean {
  return vscode.debug.breakpoints.some(
    (breakpoint) =>
      breakpoint instanceof vscode.SourceBreakpoint &&
      breakpoint.location.uri.toString() === uri.toString() &&
      breakpoint.location.range.start.line === range.start.line,
  );
}
