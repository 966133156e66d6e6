import * as z from 'zod';
import { reviewRecord } from '../fix/journal-records';
import type { JournalChange } from '../journal/change';
import { type Journal, STATUSES, type Subject } from '../journal/journal';
import { isWorkspacePath } from '../journal/links';
import { withStatus } from '../journal/progress';
import { readFailures } from '../logs/read-failures';
import { counted } from '../sentence';
import { UserError } from '../user-error';
import type { Place } from '../workspace';
import { orderOfWork } from './brief';
import { describeHypotheses, describeRecords, describeReview, describeSubject } from './describe';
import { defineTool, type Tool } from './tool';
import { untrusted } from './untrusted';

const MOST_FAILURES = 3;
const MOST_LISTED = 50;

const sentence = z.string().trim().min(1).max(2000);
const journalName = z
  .string()
  .max(255)
  .describe("The journal's file name, as backtrail_analyze_trace gives it.");
const placeInput = {
  path: z.string().max(1000).optional().describe('The file that this is about, relative to the workspace.'),
  line: z.int().min(1).max(10_000_000).optional().describe('The line in that file, from 1.'),
};

/** The one table behind `backtrail mcp` and the editor's language-model tools. Names and inputs are a promise. */
export const TOOLS: readonly Tool[] = [
  defineTool({
    name: 'backtrail_analyze_trace',
    title: 'Analyze a stack trace',
    description:
      'Use this first when given a stack trace, a crash log or an error message. It maps the frames to workspace files, ' +
      'follows the bad value back to the line that made it, and gives ranked suspects, hypotheses and the order of work. It writes nothing.',
    writes: false,
    input: {
      trace: z
        .string()
        .regex(/\S/, 'must not be empty')
        .max(5_000_000)
        .describe('The whole trace or log as it was printed, or the error message.'),
    },
    async run({ trace }, session, signal) {
      const { host } = session;
      const analyses = await host.analyze(trace, signal);
      const subjects: Subject[] =
        analyses.length > 0
          ? analyses.slice(0, MOST_FAILURES)
          : [{ symptom: trace, diagnosis: await host.diagnoseSymptom(trace, signal) }];
      const lines = (await session.remember(subjects)).flatMap(({ subject, name, journal }) => [
        `Journal: ${name}`,
        ...describeSubject(subject),
        ...(journal ? describeRecords(journal) : describeHypotheses(subject.diagnosis.hypotheses)),
      ]);
      const found =
        analyses.length > 0
          ? `Found ${counted(analyses.length, 'failure')}.`
          : 'Found no stack trace, only a symptom.';
      const rest =
        analyses.length > MOST_FAILURES
          ? ` These are the first ${MOST_FAILURES}; pass another on its own.`
          : '';
      return [
        found + rest,
        untrusted(lines),
        orderOfWork(subjects.length === 1 ? subjects[0] : undefined),
      ].join('\n');
    },
  }),

  defineTool({
    name: 'backtrail_read_journal',
    title: 'Read a hypothesis journal',
    description:
      "Reads a failure's journal: its analysis against today's code, the hypotheses with their status and evidence, test runs and review findings. " +
      'Use it to go on with an investigation. With no name, it lists the journals.',
    writes: false,
    input: { journal: journalName.optional() },
    async run({ journal: name }, session, signal) {
      if (name === undefined) {
        const all = await session.list();
        const lines = all
          .slice(0, MOST_LISTED)
          .map(
            (each) =>
              `${each.name}: ${each.journal ? summary(each.journal) : `unreadable. ${each.problem.message}`}`,
          );
        const rest = all.length > MOST_LISTED ? ` These are the first ${MOST_LISTED}.` : '';
        return all.length > 0
          ? `Found ${counted(all.length, 'journal')}.${rest}\n${untrusted(lines)}`
          : 'There are no journals yet.';
      }
      const journal = await session.read(name);
      const [analysis] = journal.trace ? await session.host.analyze(journal.trace, signal) : [];
      return untrusted([
        ...(analysis ? describeSubject(analysis) : [journal.title]),
        ...describeRecords(journal),
      ]);
    },
  }),

  defineTool({
    name: 'backtrail_record_hypothesis',
    title: 'Record a hypothesis',
    description:
      "Adds a hypothesis to a failure's journal, which the user sees. Use it for a cause that none of the journal's hypotheses covers.",
    writes: true,
    input: {
      journal: journalName,
      title: z.string().trim().min(1).max(200).describe('One line that names the function and its fault.'),
      statement: sentence.describe('What would have to be true, and why that fits the failure.'),
      testPlan: sentence.describe('What to try, and the result that would refute the hypothesis.'),
      ...placeInput,
    },
    async run({ journal: name, title, statement, testPlan, ...where }, session) {
      const hypothesis = { title, statement: byAgent(statement), testPlan, place: placeOf(where) };
      const { hypotheses } = await session.record(name, { kind: 'add-hypothesis', hypothesis });
      return `Recorded as H${Math.max(...hypotheses.map(({ number }) => number))}.`;
    },
  }),

  defineTool({
    name: 'backtrail_record_evidence',
    title: 'Record evidence',
    description:
      "Adds evidence for or against a hypothesis in a failure's journal, and sets its status if the evidence decides it. " +
      'Record only what you saw in the code or in a run.',
    writes: true,
    input: {
      journal: journalName,
      hypothesis: z.int().min(1).max(999_999).describe('The number of the hypothesis: 2 for H2.'),
      side: z.enum(['for', 'against']).describe('Whether the evidence supports the hypothesis.'),
      evidence: sentence.describe('What you saw, with code between backticks.'),
      ...placeInput,
      status: z.enum(STATUSES).optional().describe('The new status, if this evidence decides it.'),
    },
    async run({ journal: name, hypothesis: number, side, evidence, status, ...where }, session) {
      const note = { sentence: byAgent(evidence), place: placeOf(where) };
      const changes: JournalChange[] = [{ kind: 'add-evidence', number, side, note }];
      if (status) changes.push({ kind: 'set-status', number, status });
      await session.record(name, ...changes);
      return `Recorded ${side} H${number}${status ? `, which is now ${status}` : ''}.`;
    },
  }),

  defineTool({
    name: 'backtrail_review_fix',
    title: 'Review a fix',
    description:
      "Use this before you call a fix done. It reads the working diff against the failure's trail, and reports a swallowed error, a guard that only hides " +
      'the bad value, a change to a shared utility, values pasted from the trace, and a missing regression test. The result is recorded in the journal.',
    writes: true,
    input: {
      journal: journalName,
      base: z
        .string()
        .max(255)
        .regex(/^[^-\s]\S*$/, 'must be a git revision')
        .optional()
        .describe('The git revision before the fix. By default, HEAD.'),
    },
    async run({ journal: name, base }, session, signal) {
      const [failure] = readFailures((await session.read(name)).trace ?? '').failures;
      if (!failure)
        throw new UserError('That journal has no trace, so there is no trail to review a fix against.');
      const review = await session.host.review(failure, base, signal);
      if (review.changedFiles.length === 0)
        return 'Nothing has changed. If the fix is committed, give the revision before it as `base`.';
      await session.record(name, {
        kind: 'add-review',
        review: reviewRecord(review, new Date().toISOString()),
      });
      const verdict =
        review.findings.length > 0
          ? `${counted(review.findings.length, 'finding')}. Resolve each, then review again.`
          : 'No findings. The review runs no test: verify the fix by running it.';
      return `${verdict}\n${untrusted(describeReview(review))}`;
    },
  }),
];

function summary(journal: Journal): string {
  const counts = STATUSES.flatMap((status) => {
    const { length } = withStatus(journal, status);
    return length > 0 ? `${length} ${status.toLowerCase()}` : [];
  });
  return `${journal.title} (${counts.join(', ') || 'no hypotheses'})`;
}

/** Whoever reads the journal or its report should know which words are a model's. */
function byAgent(text: string): string {
  return `Agent: ${text}`;
}

function placeOf({ path, line = 1 }: { path?: string; line?: number }): Place | undefined {
  if (path === undefined) return undefined;
  const relative = path.replaceAll('\\', '/').replace(/^\.\//, '');
  if (!isWorkspacePath(relative))
    throw new UserError('`path` must be relative to the workspace, and inside it.');
  return { path: relative, line };
}
