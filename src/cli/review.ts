import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import type { Review } from '../core/fix/review/review';
import { decode } from '../core/intake/decode';
import { readFailures } from '../core/logs/read-failures';
import { redactDeep } from '../core/redact/redact';
import { counted, printable } from '../core/sentence';
import { UserError } from '../core/user-error';
import { reviewFix } from '../services/fix/review-fix';
import { bundledGrammars } from '../services/grammars';
import { openWorkspace } from './open-workspace';

/** Each failure of a log costs a pass over the diff. */
const MOST_FAILURES = 20;

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { workspace: { type: 'string' }, base: { type: 'string' }, json: { type: 'boolean' } },
  });
  const [file, extra] = positionals;
  if (file === undefined || extra !== undefined) throw new UserError('Name one file that holds the trace.');
  const { workspace } = await openWorkspace(values.workspace);
  const { failures } = readFailures(decode(await (file === '-' ? buffer(process.stdin) : readFile(file))));
  if (failures.length === 0) throw new UserError(`There is no stack trace in ${file}.`);
  if (failures.length > MOST_FAILURES) {
    throw new UserError(
      `${file} holds ${counted(failures.length, 'failure')}. Give the one that the fix is for.`,
    );
  }

  const reviews: Review[] = [];
  for (const failure of failures)
    reviews.push(await reviewFix(failure, workspace, bundledGrammars, { base: values.base }));
  const review = redactDeep(merged(reviews));
  console.log(values.json ? reviewJson(review) : reviewText(review));
  return review.findings.length > 0 ? 1 : 0;
}

type Report = Pick<Review, 'findings' | 'notes' | 'samePattern'>;

function merged(reviews: readonly Review[]): Report {
  const findings = reviews.flatMap((review) => review.findings);
  return {
    findings: [...new Map(findings.map((each) => [`${each.rule} ${each.line} ${each.path}`, each])).values()],
    notes: [...new Set(reviews.flatMap((review) => review.notes))],
    samePattern: reviews.flatMap((review) => review.samePattern),
  };
}

function reviewJson(review: Report): string {
  const findings = review.findings.map(({ rule, path, line, message }) => ({ rule, path, line, message }));
  return JSON.stringify({ schemaVersion: 1, findings }, null, 2);
}

function reviewText({ findings, notes, samePattern }: Report): string {
  const others = samePattern.map(({ place, sentence }) => `  ${place.path}:${place.line}  ${sentence}`);
  const lines = [
    ...findings.map(({ rule, path, line, message }) => `${path}:${line}  ${rule}  ${message}`),
    findings.length > 0 ? `${counted(findings.length, 'finding')}.` : 'No findings.',
    ...notes.map((note) => `Note: ${note}`),
    ...(others.length > 0 ? ['The same pattern:', ...others] : []),
  ];
  return lines.map(printable).join('\n');
}
