import { draftOf } from '../draft';
import { matchGroups, readFrames } from '../frame';
import type { Layout, Reading } from '../layout';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { readV8Frame } from './frames';

/** The YAML block that `node --test` and node-tap print below `not ok`. Its frames have no `at`. */
export const tapDiagnostic: Layout = { cue: /stack: [|>]/, read };

// error: 'no tea left'     name: 'TypeError'     error: |-
const FIELD = /^(?<key>\w+):(?: (?<value>.*))?$/;

function read(lines: Lines, at: number): Reading | undefined {
  if (!/^stack: [|>]-?$/.test(lines.text(at))) return undefined;
  const { frames, last } = readFrames(lines, lines.next(at), readV8Frame);
  if (!frames.some(({ line }) => line)) return undefined;
  const first = lines.above(at, LONGEST_PASSAGE, /^---$/) ?? at;
  const field = (key: string) => readField(lines, key, first, at);
  const raised = draftOf({ type: field('name') ?? field('type'), message: field('error') }, frames);
  return { language: 'javascript', raised, first, last };
}

function readField(lines: Lines, key: string, first: number, stack: number): string | undefined {
  const at = lines.below(first, stack - first, (text) => matchGroups(text, FIELD)?.key === key);
  if (at === undefined) return undefined;
  const value = matchGroups(lines.text(at), FIELD)?.value ?? '';
  if (!/^[|>]-?$/.test(value)) return value.replace(/^(['"`])(.*)\1$/, '$2');
  const isSibling = (text: string, row: number) => FIELD.test(text) && lines.indent(row) <= lines.indent(at);
  const end = lines.below(at, stack - at, isSibling) ?? stack;
  return lines
    .slice(at + 1, end - 1)
    .map((line) => line.trim())
    .join('\n')
    .trim();
}
