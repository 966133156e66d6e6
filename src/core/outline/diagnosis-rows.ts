import type {
  Analysis,
  Diagnosis,
  EntryPoint,
  Finding,
  MatchedPattern,
  Suspect,
} from '../diagnose/diagnosis';
import { code } from '../sentence';
import type { Decision, Trail } from '../trail/trail';
import { shortPlace } from '../workspace';
import { type Row, type RowKind, section } from './row';

/** What goes above the stack: where to look, and why. */
export function leadingRows({ diagnosis, trail, whyNoTrail }: Omit<Analysis, 'failure'>): Row[] {
  const first = diagnosis.suspects
    .slice(0, 1)
    .map((suspect) => ({ ...suspectRow(suspect), label: shortPlace(suspect), description: suspect.reason }));
  const noTrail = whyNoTrail && !diagnosis.pattern ? [findingRow('lost', { sentence: whyNoTrail })] : [];
  return [
    ...section('Look here first', first, { open: true }),
    ...section('Value trail', trail ? trailRows(trail) : noTrail, { open: true }),
    ...(diagnosis.pattern ? patternRows(diagnosis.pattern) : []),
    ...section('Evidence needed', sentenceRows('question', diagnosis.evidenceNeeded), { open: true }),
  ];
}

/** What goes below the stack, closed until asked for. */
export function trailingRows(diagnosis: Diagnosis): Row[] {
  const { suspects, entryPoint, handlers, guidance, known, unknown, evidenceNeeded } = diagnosis;
  const advice = findingRows('advice', guidance?.advice);
  if (guidance?.enrichment) advice.push({ kind: 'enrichment', label: guidance.enrichment.title });
  const facts = [...findingRows('note', known), ...sentenceRows('question', unknown)];
  return [
    ...section('How to fix', advice),
    ...section('Other suspects', suspects.slice(1).map(suspectRow)),
    ...(entryPoint ? entryRows(entryPoint) : []),
    ...section('Not handled by', findingRows('note', handlers)),
    ...section('Known and unknown', evidenceNeeded ? facts : [], { open: true }),
  ];
}

/** `branch` or `guard` as a sentence. */
function decisionRow({ condition, failsWhen, place }: Decision, outcome: string): Row {
  return findingRow('decision', {
    sentence: `${outcome} when ${code(condition)} is ${String(failsWhen)}`,
    place,
  });
}

function suspectRow({ role, reason, path, line, column }: Suspect): Row {
  return findingRow(role, { sentence: reason, place: { path, line, column } });
}

/** In the order that things happened: from the producer down to the crash. */
function trailRows({ steps, end, guard, branch }: Trail): Row[] {
  const kindAt = (index: number): RowKind => {
    if (index === steps.length - 1 && end.kind !== 'lost') return end.kind;
    return index === 0 ? 'crash' : 'step';
  };
  return [
    ...(end.kind === 'lost' ? [findingRow('lost', { sentence: end.reason })] : []),
    ...(branch ? [decisionRow(branch, 'Reached')] : []),
    ...steps.map((step, index) => findingRow(kindAt(index), step)).reverse(),
    ...(guard && !steps.some(({ sentence }) => sentence.includes(code(guard.condition)))
      ? [decisionRow(guard, 'Thrown')]
      : []),
  ];
}

function patternRows(pattern: MatchedPattern): Row[] {
  const collect = pattern.collect.map(({ what, command }): Row => {
    const row = findingRow(command ? 'command' : 'question', { sentence: what });
    return command ? { ...row, description: command, command } : row;
  });
  const rows = [
    ...findingRows('cycle', pattern.cycle),
    ...collect,
    ...sentenceRows('advice', [pattern.prevention]),
  ];
  const description = pattern.intermittent ? `${pattern.class}, often intermittent` : pattern.class;
  return section(pattern.name, rows, { description, open: true });
}

function entryRows({ label, place, triggers, question }: EntryPoint): Row[] {
  const rows = [
    findingRow('entry', { sentence: label, place }),
    ...findingRows('caller', triggers),
    ...sentenceRows('question', question ? [question] : []),
  ];
  return section('Entry point', rows, { description: label });
}

function findingRow(kind: RowKind, { sentence, place }: Finding): Row {
  return { kind, label: sentence, description: place && shortPlace(place), details: [sentence], place };
}

function findingRows(kind: RowKind, findings: readonly Finding[] = []): Row[] {
  return findings.map((finding) => findingRow(kind, finding));
}

function sentenceRows(kind: RowKind, sentences: readonly string[] = []): Row[] {
  return sentences.map((sentence) => findingRow(kind, { sentence }));
}
