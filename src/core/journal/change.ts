import type { TextEdit } from '../text-edit';
import { UserError } from '../user-error';
import { type Journal, type Note, type Status, STATUSES } from './journal';
import type { Links } from './links';
import { journalOf } from './parse';
import { fieldNamed, fieldsOf } from './read/fields';
import { type Block, type Layout, readLayout } from './read/layout';
import { currentTrack } from './track';
import { findWord, firstWord, isEmptyValue, type SectionName } from './vocabulary';
import { appendItems, appendToSection, setFields, setSectionFields } from './write/edits';
import { hypothesisLines, type NewHypothesis } from './write/hypothesis';
import { type FieldText, inline, literal, noteItem } from './write/markdown';
import { trackField } from './write/observations';
import { type NewReview, type NewRun, type NewTest, reviewLines, runItem, testFields } from './write/proof';

/** Everything that can be recorded. `notes.ts` makes notes of code, commits and log records. */
export type JournalChange =
  | { kind: 'add-hypothesis'; hypothesis: NewHypothesis }
  | { kind: 'set-status'; number: number; status: Status }
  | { kind: 'add-evidence'; number: number; side: 'for' | 'against'; note: Note }
  | { kind: 'add-notes'; section: NotesSection; notes: Note[] }
  | { kind: 'set-test'; test: NewTest }
  | { kind: 'add-run'; run: NewRun }
  /** With a `number`, the result is also evidence for that hypothesis. */
  | { kind: 'add-bisect'; note: Note; number?: number }
  | { kind: 'add-review'; review: NewReview }
  | { kind: 'set-branch'; branch: string };

export type NotesSection = Extract<
  SectionName,
  'Observations' | 'Entry point' | 'Five whys' | 'Follow-ups' | 'Lessons'
>;

/**
 * The smallest edits that record a change; none when there is nothing to record. Throws a `UserError`
 * for a journal that is mangled or too new, and for a change that does not fit it.
 */
export function journalEdits(text: string, change: JournalChange, links: Links): TextEdit[] {
  const layout = readLayout(text);
  const journal = journalOf(layout, links);
  switch (change.kind) {
    case 'add-hypothesis':
      return addHypothesis(layout, journal, change.hypothesis, links);
    case 'set-status':
      return [...setStatus(layout, change.number, change.status), ...followTrack(layout, journal, change)];
    case 'add-evidence':
      return addEvidence(layout, change, links);
    case 'add-notes':
      return addNotes(layout, change.section, change.notes, links);
    case 'set-test':
      return setSectionFields(layout, 'Reproduction', testFields(change.test, journal, links));
    case 'add-run':
      return addRun(layout, journal, change.run, links);
    case 'add-bisect': {
      const { note, number } = change;
      return [
        ...(number === undefined ? [] : addEvidence(layout, { number, side: 'for', note }, links)),
        ...setSectionFields(layout, 'Reproduction', [{ label: 'Bisect', items: [noteItem(note, links)] }]),
      ];
    }
    case 'add-review':
      return appendToSection(layout, 'Fix', reviewLines(change.review, links));
    case 'set-branch':
      return setSectionFields(layout, 'Fix', [{ label: 'Branch', value: inline(literal(change.branch)) }]);
  }
}

function addHypothesis(
  layout: Layout,
  journal: Journal,
  hypothesis: NewHypothesis,
  links: Links,
): TextEdit[] {
  if (inline(hypothesis.title) === '') throw new UserError('A hypothesis needs a title.');
  const number = journal.hypotheses.reduce((highest, each) => Math.max(highest, each.number), 0) + 1;
  return appendToSection(layout, 'Hypotheses', hypothesisLines(number, hypothesis, links));
}

/** Only the status word is replaced: a remark beside it stays. */
function setStatus(layout: Layout, number: number, status: Status): TextEdit[] {
  const block = hypothesisBlock(layout, number);
  const field = fieldNamed(fieldsOf(layout.text, block), 'Status');
  if (!field || isEmptyValue(field.value))
    return setFields(layout, block, [{ label: 'Status', value: status }]);
  const { word, at } = firstWord(field.value);
  const old = findWord(STATUSES, word);
  if (old === status) return [];
  if (!old) return [{ start: field.valueStart, end: field.valueStart, text: `${status} — ` }];
  return [{ start: field.valueStart + at, end: field.valueStart + at + word.length, text: status }];
}

/** Keeps the recorded track true when a rejection moves the investigation to the deep one. */
function followTrack(
  layout: Layout,
  journal: Journal,
  changed: { number: number; status: Status },
): TextEdit[] {
  const hypotheses = journal.hypotheses.map((each) =>
    each.number === changed.number ? { ...each, status: changed.status } : each,
  );
  const choice = currentTrack({ ...journal, hypotheses });
  const moves = changed.status === 'Rejected' && journal.track?.track === 'quick' && choice?.track === 'deep';
  return moves ? setSectionFields(layout, 'Observations', [trackField(choice)]) : [];
}

function addEvidence(
  layout: Layout,
  { number, side, note }: { number: number; side: 'for' | 'against'; note: Note },
  links: Links,
): TextEdit[] {
  if (isEmpty(note)) throw new UserError('The evidence is empty.');
  const field: FieldText = { label: `Evidence ${side}`, items: [noteItem(note, links)] };
  return setFields(layout, hypothesisBlock(layout, number), [field]);
}

function addNotes(layout: Layout, section: NotesSection, notes: Note[], links: Links): TextEdit[] {
  const items = notes.filter((note) => !isEmpty(note)).map((note) => noteItem(note, links));
  if (items.length === 0) return [];
  if (section === 'Observations') return setSectionFields(layout, section, [{ label: 'Notes', items }]);
  return appendItems(layout, section, items, section === 'Five whys' ? '1. ' : '- ');
}

/** A journal with no test yet takes the one that was run. */
function addRun(layout: Layout, journal: Journal, run: NewRun, links: Links): TextEdit[] {
  const test = journal.test ? [] : testFields({ path: run.path }, journal, links);
  return setSectionFields(layout, 'Reproduction', [
    ...test,
    { label: 'Runs', items: [runItem(run, journal, links)] },
  ]);
}

function isEmpty({ sentence, place, quote }: Note): boolean {
  return inline(sentence) === '' && !place && !quote?.trim();
}

function hypothesisBlock({ blocks }: Layout, number: number): Block {
  const [block, twin] = blocks.filter(({ hypothesis }) => hypothesis?.number === number);
  if (!block) throw new UserError(`The journal has no hypothesis H${number}.`);
  if (twin)
    throw new UserError(
      `Lines ${block.line} and ${twin.line} of the journal both start an H${number}. Give one another number.`,
    );
  return block;
}
