import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseTraces } from '../../../src/core/parse/parse';
import type { Frame, Trace } from '../../../src/core/parse/trace';

export const FIXTURES = join(__dirname, '../../fixtures/parse');

/** Every sample: `recorded` ones come from real runs, `written` ones from knowledge of the format. */
export const samples = ['recorded', 'written'].flatMap((folder) =>
  readdirSync(join(FIXTURES, folder))
    .filter((file) => file.endsWith('.txt'))
    .map((file) => ({
      folder,
      name: file.replace(/\.txt$/, ''),
      text: readFileSync(join(FIXTURES, folder, file), 'utf8'),
    })),
);

export function parse(text: string) {
  return parseTraces(text.split('\n'));
}

/** Everything that was read, a line for each exception and each frame. */
export function outline(traces: Trace[]): string {
  const lines = traces.flatMap(({ language, exceptions }) => [
    language,
    ...exceptions.flatMap(({ relation, parent, thread, type, message, frames }, index) => [
      words(
        `  ${index} ${relation}`,
        parent !== undefined && `of ${parent}`,
        thread && `[${thread}]`,
        type,
        JSON.stringify(message),
      ),
      ...frames.map(outlineFrame),
    ]),
  ]);
  return lines.map((line) => `${line}\n`).join('');
}

function outlineFrame({
  function: name,
  parameters,
  file,
  line,
  column,
  module,
  source,
  underline,
  repeats,
  inferred,
}: Frame) {
  const marked = (span) => span && source.slice(span.start, span.end);
  return words(
    '   ',
    name,
    parameters !== undefined && `(${parameters})`,
    (file ?? line) && `@ ${[file, line, column].filter(Boolean).join(':')}`,
    module && `in ${module}`,
    repeats && `+${repeats}`,
    inferred && 'inferred',
    source && `| ${source}`,
    underline && `| ${marked(underline)}`,
    underline?.focus && `| ${marked(underline.focus)}`,
  );
}

function words(...parts) {
  return parts.filter(Boolean).join(' ');
}
