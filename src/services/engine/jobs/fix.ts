import type { Analysis, Hypothesis } from '../../../core/diagnose/diagnosis';
import { planBreakpoints } from '../../../core/fix/breakpoints';
import { writeReproduction } from '../../../core/fix/reproduction/write';
import { commitNote } from '../../../core/journal/notes';
import type { Failure } from '../../../core/parse/failure';
import { redactDeep } from '../../../core/redact/redact';
import type { ResolveOptions } from '../../../core/resolve/resolved';
import { counted } from '../../../core/sentence';
import { reviewFix } from '../../fix/review-fix';
import { bisectReproduction, type Reproduction, runReproduction } from '../../fix/run-tests';
import { bundledGrammars } from '../../grammars';
import type { JobContext } from '../protocol';

export const fixJobs = {
  planBreakpoints: (input: { analysis: Analysis; hypothesis: Hypothesis }, { codebase }: JobContext) =>
    planBreakpoints(input.analysis, input.hypothesis, codebase),

  writeTest: (analysis: Analysis, { codebase, workspace }: JobContext) =>
    writeReproduction(analysis, codebase, { hasSeveralRoots: workspace.paths.roots.length > 1 }),

  /** Its progress is the command's output. */
  runTest: (reproduction: Reproduction, { workspace, signal, report }: JobContext) =>
    runReproduction(reproduction, workspace, bundledGrammars, { signal, onOutput: report }),

  async bisect(
    { good, ...reproduction }: Reproduction & { good: string },
    { workspace, signal, report }: JobContext,
  ) {
    const { firstBad } = await bisectReproduction(reproduction, workspace, bundledGrammars, {
      good,
      signal,
      onProgress: ({ commit, runsLeft }) =>
        report(`testing ${commit.hash.slice(0, 7)}, about ${counted(runsLeft, 'run')} left`),
    });
    const lead = firstBad.length > 1 ? 'The first bad commit may be' : 'The first bad commit is';
    return redactDeep(firstBad).map((commit) => commitNote({ ...commit, time: commit.date }, lead));
  },

  async reviewFix(input: { failure: Failure; options: ResolveOptions }, { workspace, signal }: JobContext) {
    return redactDeep(
      await reviewFix(input.failure, workspace, bundledGrammars, { resolve: input.options, signal }),
    );
  },
};
