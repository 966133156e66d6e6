import * as z from 'zod';
import { listOf, maybe, text } from '../../../core/sentry/lenient';
import { hasStatus } from '../api-error';
import { issuePath } from '../issues';
import { request } from '../request';
import type { LoadedIssue, Part } from './part';

const findings = z.object({
  one_line_description: text,
  five_whys: listOf(z.string()),
  reproduction_steps: listOf(z.string()),
  one_line_summary: text,
  steps: listOf(z.object({ title: text, description: text })),
});
const block = z.object({ artifacts: listOf(z.object({ key: z.string(), data: findings })) });
const state = z.object({ autofix: maybe(z.object({ status: text, blocks: listOf(block) })) });

const UNFINISHED = new Map([
  ['processing', 'Seer is still working on this issue.'],
  ['awaiting_user_input', 'Seer is waiting for an answer in Sentry.'],
  ['error', "Seer's run ended in an error."],
]);

/** Reads an analysis that exists. It never starts one, which would cost the organization money. */
export async function loadSeerAnalysis({ connection, issue, options }: LoadedIssue): Promise<Part> {
  const call = {
    path: issuePath(connection, issue.id, 'autofix'),
    subject: "Seer's analysis",
    scope: 'event:read',
    schema: state,
  } as const;
  try {
    const { autofix } = (await request(connection, call, options)).data;
    return { lines: autofix ? linesOf(autofix.blocks, autofix.status) : [] };
  } catch (error) {
    // The token has just read the issue, so these mean that Seer is absent or switched off.
    if (hasStatus(error, 403, 404)) return { lines: [] };
    throw error;
  }
}

function linesOf(blocks: z.infer<typeof block>[], status = ''): string[] {
  const artifacts = blocks.flatMap(({ artifacts }) => artifacts);
  const latest = (name: string) => artifacts.findLast(({ key }) => key === name)?.data;
  const cause = latest('root_cause');
  const solution = latest('solution');
  const labelled = (label: string, texts: (string | undefined)[] = []) =>
    texts.flatMap((text) => (text ? `${label}${text}` : []));
  const steps = solution?.steps.map(({ title, description }) =>
    [title, description].filter(Boolean).join(': '),
  );
  return [
    ...labelled('Root cause: ', [cause?.one_line_description]),
    ...labelled('Why: ', cause?.five_whys),
    ...labelled('To reproduce: ', cause?.reproduction_steps),
    ...labelled('Proposed fix: ', [solution?.one_line_summary]),
    ...labelled('Step: ', steps),
    ...labelled('', [UNFINISHED.get(status)]),
  ];
}
