import { analyzeFailures } from '../../src/core/analyze';
import { codebaseOf } from './codebase';
import { parseProject } from './project';

const LANGUAGES = { py: 'python', java: 'jvm', go: 'go', cs: 'dotnet', rb: 'ruby', php: 'php' };

/** Analyses `Type: message` in a project where «1» marks the crash site, «2» its caller, and so on. */
export async function markedFailure(marked, error) {
  const frames = [];
  for (const { path, text } of parseProject(marked)) {
    text.split('\n').forEach((line, index) => {
      const mark = /«(\d)»/.exec(line);
      const column = /\.[jt]s$/.test(path) && mark ? { column: mark.index + 1 } : {};
      if (mark) frames[mark[1] - 1] = { file: `/app/${path}`, line: index + 1, ...column };
    });
  }
  const [, type, message] = /^(.*?): (.*)/.exec(error);
  const failure = {
    language: LANGUAGES[frames[0].file.split('.').at(-1)] ?? 'javascript',
    exceptions: [{ type, message, frames, relation: 'raised' }],
    text: error,
    fingerprint: '',
    count: 1,
  };
  const project = marked.replace(/«\d»/g, '');
  const codebase = codebaseOf(project);
  const [analysis] = await analyzeFailures([failure], codebase);
  return { analysis, codebase, project };
}

export const reading = (member) => `TypeError: Cannot read properties of undefined (reading '${member}')`;
