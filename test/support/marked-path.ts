import { readCallPath } from '../../src/core/diagnose/call-path';
import { codebaseOf } from './codebase';
import { parseProject } from './project';

/** The call path of a project in which «1» marks the crash site, «2» its caller, and so on. */
export async function markedPath(project, type = 'Error') {
  const frames = [];
  for (const { path, text } of parseProject(project)) {
    text.split('\n').forEach((line, index) => {
      const mark = /«(\d+)»/.exec(line);
      if (!mark) return;
      frames[mark[1] - 1] = { origin: 'app', resolved: { path, line: index + 1, column: mark.index + 1 } };
    });
  }
  const codebase = codebaseOf(project.replace(/«\d+»/g, ''));
  const exceptions = [{ type, message: '', frames, relation: 'raised' }];
  return { path: await readCallPath({ exceptions }, codebase), codebase };
}
