import { rankSuspects } from '../../src/core/diagnose/suspects';
import { readFailures } from '../../src/core/logs/read-failures';
import { resolveFailure } from '../../src/core/resolve/resolve';
import { followTrail } from '../../src/core/trail/follow';
import { codebaseOf } from './codebase';
import { parseProject } from './project';

/** Follows the trace that a project holds in its file `trace`. */
export async function follow(project, signal?) {
  const codebase = codebaseOf(project, signal);
  const { text } = parseProject(project).find(({ path }) => path === 'trace');
  const failure = await resolveFailure(readFailures(text).failures[0], codebase);
  const { trail, whyNoTrail } = await followTrail(failure, codebase);
  return { trail, whyNoTrail, suspects: await rankSuspects(failure, trail, codebase) };
}

/** The line that a comment `<- producer` marks, and the role that the comment names. */
export function markedSuspect(project) {
  for (const { path, text } of parseProject(project)) {
    const lines = text.split('\n');
    const index = lines.findIndex((line) => / <- \w+$/.test(line));
    if (index >= 0) return { path, line: index + 1, role: lines[index].split(' ').at(-1) };
  }
  throw new Error('No line is marked.');
}
