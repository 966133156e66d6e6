import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { diagnose } from '../core/diagnose/diagnose';
import { byHarm } from '../core/logs/logged-failure';
import type { Failure } from '../core/parse/failure';
import { redact } from '../core/redact/redact';
import { resolveFailure } from '../core/resolve/resolve';
import { counted, printable } from '../core/sentence';
import { readIssueReference } from '../core/sentry/issue-reference';
import { UserError } from '../core/user-error';
import { revisionNames } from '../services/git/find-revision';
import { resolveFromRevision } from '../services/git/revision';
import { bundledGrammars } from '../services/grammars';
import { readLogs } from '../services/logs/read-logs';
import { analysisJson } from './analysis-json';
import { analysisText } from './analysis-text';
import { openWorkspace } from './open-workspace';

/** More than this is no longer read by a person. The JSON has them all. */
const MOST_PRINTED = 20;

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { workspace: { type: 'string' }, json: { type: 'boolean', default: false } },
  });
  const { workspace, codebase } = await openWorkspace(values.workspace);
  // Git lists the files while the input is read. If that fails, it fails again where they are needed.
  workspace.files().catch(() => undefined);
  const { failures, notes } = await read(positionals, values.json);
  const shown = values.json ? failures : failures.slice(0, MOST_PRINTED);
  if (shown.length < failures.length)
    notes.push(`${counted(failures.length - shown.length, 'more failure')}: use --json for all.`);

  const analyses = [];
  for (const failure of shown) {
    // Failures that name no revision share one codebase, so that each file is read and parsed once.
    const resolved =
      revisionNames(failure.production).length > 0
        ? (await resolveFromRevision(failure, workspace, { grammars: bundledGrammars })).failure
        : await resolveFailure(failure, codebase);
    analyses.push(await diagnose(resolved, codebase));
  }
  if (values.json) {
    console.log(analysisJson(analyses, notes));
  } else {
    const texts = analyses.length > 0 ? analyses.map(analysisText) : ['No stack trace found.'];
    console.log([...texts, ...notes.map((note) => printable(redact(note)))].join('\n\n'));
  }
  return analyses.length > 0 ? 0 : 1;
}

/** In order of first appearance for the JSON, and the most harmful first for a person. */
async function read(
  inputs: string[],
  keepsOrder: boolean,
): Promise<{ failures: Failure[]; notes: string[] }> {
  const [first = '-', ...others] = inputs;
  if (inputs.length === 0 && process.stdin.isTTY) throw new UserError('Name a file, or pipe a trace in.');
  const reference = others.length === 0 && !existsSync(first) ? readIssueReference(first) : undefined;
  // A mistyped `my-log` has the shape of a short id, but not its capitals.
  if (reference && (reference.origin ?? first === reference.issue)) {
    const { loadIssueFromEnvironment } = await import('../services/sentry/from-environment');
    return { failures: [await loadIssueFromEnvironment(reference, process.env)], notes: [] };
  }
  const logs = [first, ...others].map((name) =>
    name === '-' ? { name: 'standard input', bytes: process.stdin } : name,
  );
  const { failures, notes } = await readLogs(logs, { followsRequests: true });
  return { failures: keepsOrder ? failures : byHarm(failures), notes };
}
