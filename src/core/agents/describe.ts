import type { Hypothesis } from '../diagnose/diagnosis';
import type { Review } from '../fix/review/review';
import {
  type Journal,
  type JournalHypothesis,
  type Note,
  outcomeWords,
  type Subject,
} from '../journal/journal';
import { leadingRows, trailingRows } from '../outline/diagnosis-rows';
import { outline } from '../outline/outline';
import type { Row } from '../outline/row';
import { redact, redactDeep } from '../redact/redact';
import { shorten } from '../sentence';
import type { Place } from '../workspace';

/** Analyses, journals and reviews as short indented lines, with paths that an agent can open. */

const MOST_ITEMS = 15;
const LONGEST_LINE = 500;

/** The sidebar's outline. */
export function describeSubject(subject: Subject): string[] {
  const masked = redactDeep(subject);
  if ('failure' in masked) return outline(masked).flatMap(rowLines);
  const rows = [...leadingRows(masked), ...trailingRows(masked.diagnosis)];
  return [line(`Symptom: ${masked.symptom}`), ...rows.flatMap(rowLines)];
}

function rowLines({ kind, label, description, details, place, frame, children = [] }: Row): string[] {
  if (kind === 'enrichment') return [];
  if (kind === 'fold') return [line(`… ${label}`)];
  const remarks = description?.split(' · ').slice(1) ?? [];
  const located = frame ? [label, ...remarks].join(', ') : (details?.[0] ?? label);
  const role = /^(?:producer|boundary|crash)$/.test(kind) ? ` (${kind})` : '';
  const text = place ? `${pathOf(place)}${role} ${located}` : [label, description].filter(Boolean).join(': ');
  return [line(text), ...indented(children.map(rowLines))];
}

export function describeHypotheses(
  hypotheses: readonly (Hypothesis & Partial<Pick<JournalHypothesis, 'number' | 'status' | 'notes'>>)[],
): string[] {
  return titled(
    'Hypotheses',
    hypotheses.map((each, index) => [
      line(
        `H${each.number ?? index + 1} [${each.status ?? 'Pending'}${each.speculative ? ', speculative' : ''}] ${each.title}`,
      ),
      ...indented([
        each.statement === each.title ? [] : noteLines({ sentence: each.statement, place: each.place }),
        titled('For', each.evidenceFor.map(noteLines)),
        titled('Against', each.evidenceAgainst.map(noteLines)),
        each.testPlan ? [line(`Test plan: ${each.testPlan}`)] : [],
        each.notes ? [line(`Notes: ${each.notes}`)] : [],
      ]),
    ]),
    Infinity,
  );
}

/** What has been recorded, without the observations that the analysis gives again. */
export function describeRecords(journal: Journal): string[] {
  const notes = (title: string, entries: readonly Note[] = []) => titled(title, entries.map(noteLines));
  const runs = journal.runs.map(({ outcome, sentence }) => ({
    sentence: `${outcomeWords(outcome)}: ${sentence}`,
  }));
  return [
    ...(journal.impact ? [line(`Impact: ${journal.impact}`)] : []),
    ...notes('Notes', journal.notes),
    ...describeHypotheses(journal.hypotheses),
    ...notes('Entry point notes', journal.entryPoint),
    ...notes('Five whys', journal.fiveWhys),
    ...(journal.test ? [line(`Reproduction test: ${journal.test.path}`)] : []),
    ...notes('Latest runs', runs.slice(-3)),
    ...notes('Bisect', journal.bisects),
    ...notes('Findings of the last review', journal.reviews.at(-1)?.findings),
    ...notes('Follow-ups', journal.followUps),
    ...notes('Lessons', journal.lessons),
    ...titled(
      'Not understood',
      journal.warnings.map((each) => [`Line ${each.line}: ${each.message}`]),
    ),
  ];
}

export function describeReview({ findings, notes, samePattern, changedFiles }: Review): string[] {
  const findingLines = findings.map(({ rule, message, betterPlace, ...place }) => [
    line(`${pathOf(place)} (${rule}) ${message}`),
    ...indented(betterPlace ? [[line(`Better place: ${pathOf(betterPlace)}`)]] : []),
  ]);
  return [
    ...titled('Findings', findingLines),
    ...titled(
      'Notes',
      notes.map((note) => [line(note)]),
    ),
    ...titled('The same pattern elsewhere', samePattern.map(noteLines)),
    ...titled(
      'Changed files',
      changedFiles.map((path) => [line(path)]),
    ),
  ];
}

function noteLines({ sentence, place, quote }: Note): string[] {
  const quoted = quote ? redact(quote).split(/\r\n|\r|\n/) : [];
  const text = line(place ? `${pathOf(place)} ${sentence}` : sentence);
  return [...(text ? [text] : []), ...indented(quoted.map((each) => [`| ${each.slice(0, LONGEST_LINE)}`]))];
}

function titled(title: string, items: string[][], most = MOST_ITEMS): string[] {
  return items.length > 0 ? [title, ...indented(items, most)] : [];
}

function indented(items: string[][], most = MOST_ITEMS): string[] {
  const rest = items.length > most ? [`… and ${items.length - most} more`] : [];
  return [...items.slice(0, most).flat(), ...rest].map((each) => `  ${each}`);
}

function line(text: string): string {
  return shorten(redact(text), LONGEST_LINE);
}

function pathOf(place: Place): string {
  return `${place.path}:${place.line}`;
}
