import { code, counted } from '../sentence';
import { shortPlace } from '../workspace';
import type { Journal, Subject, TrackChoice } from './journal';
import { withStatus } from './progress';

const MOST_QUICK_FILES = 4;
export const REJECTIONS_BEFORE_DEEP = 2;

/** The track to be on now. Two rejected hypotheses end the quick one, whatever the file says. */
export function currentTrack(journal: Journal | undefined, subject?: Subject): TrackChoice | undefined {
  const choice = journal?.track ?? (subject && suggestTrack(subject));
  const rejected = journal ? withStatus(journal, 'Rejected') : [];
  if (choice?.track === 'deep' || rejected.length < REJECTIONS_BEFORE_DEEP) return choice;
  const names = new Intl.ListFormat('en').format(rejected.map(({ number }) => `H${number}`));
  return { track: 'deep', reason: `${names} were rejected.` };
}

/** Quick for one clear suspect in few files; deep for anything that reading the code cannot settle. */
export function suggestTrack(subject: Subject): TrackChoice {
  const deep = (reason: string): TrackChoice => ({ track: 'deep', reason });
  if ('symptom' in subject) return deep('There is no trace to start from.');
  const { trail, diagnosis } = subject;
  const { pattern, evidenceNeeded, suspects } = diagnosis;
  if (pattern?.class === 'concurrency') return deep(`${pattern.name}: the failure depends on timing.`);
  if (pattern?.intermittent) return deep(`${pattern.name}: such failures tend to be intermittent.`);
  if (evidenceNeeded) return deep('The trace alone does not decide; more evidence is needed.');
  if (pattern)
    return { track: 'quick', reason: `${pattern.name}: a known kind of failure, with known checks.` };
  const last = trail?.steps.at(-1);
  if (!trail || !last) return deep('There is no value trail, so no suspect stands out.');

  const value = code(trail.value.expression);
  const end = shortPlace(last.place);
  if (trail.end.kind === 'lost') return deep(`The trail of ${value} is lost at ${end}.`);
  if (trail.end.kind === 'boundary') return deep(`${value} enters from outside the process at ${end}.`);
  const files = new Set(trail.steps.map(({ place }) => place.path)).size;
  if (files > MOST_QUICK_FILES) return deep(`The trail of ${value} crosses ${files} files.`);
  const suspect = shortPlace(suspects[0] ?? last.place);
  return {
    track: 'quick',
    reason: `One clear suspect, ${suspect}, and a trail through ${counted(files, 'file')}.`,
  };
}
