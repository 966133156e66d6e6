import { type Entry, type Journal, type JournalHypothesis, type Problem, STATUSES } from './journal';
import type { Links } from './links';
import { entriesOf, type Field, fieldEntries, fieldNamed, fieldsOf } from './read/fields';
import { JournalError } from './read/journal-error';
import { type Block, type Layout, readLayout, sectionBlock } from './read/layout';
import { readFix, readReproduction } from './read/proof';
import { linksOf, parseInline, sentenceOf } from './read/sentences';
import { findWord, firstWord, isEmptyValue, type Label, type SectionName } from './vocabulary';
import { SENTRY_PERMALINK } from './write/observations';

export type ParsedJournal = { journal: Journal; problem?: never } | { journal?: never; problem: Problem };

/** Reads a journal, however it was edited by hand, or says why that cannot be done with certainty. */
export function parseJournal(text: string, links: Links): ParsedJournal {
  try {
    return { journal: journalOf(readLayout(text), links) };
  } catch (error) {
    if (error instanceof JournalError) return { problem: error.problem };
    throw error;
  }
}

export function journalOf(layout: Layout, links: Links): Journal {
  const warnings: Problem[] = [];
  const entries = (name: SectionName) =>
    layout.blocks.flatMap((block) =>
      block.section === name && !block.hypothesis ? entriesOf(block.nodes, links) : [],
    );
  const quoted = (name: SectionName) => entries(name).find(({ quote }) => quote)?.quote;
  const title = layout.blocks.find(({ depth, startsSection }) => depth === 1 && !startsSection)?.heading;
  return {
    title: title?.replace(/^hypothesis journal[\s:–—-]*/i, '') || 'Untitled journal',
    fingerprint: layout.frontMatter.fingerprint,
    fingerprintVersion: layout.frontMatter.fingerprintVersion,
    trace: quoted('Trace'),
    symptom: quoted('Symptom'),
    ...readObservations(fieldsOf(layout.text, sectionBlock(layout, 'Observations')), links),
    hypotheses: readHypotheses(layout, links, warnings),
    entryPoint: entries('Entry point'),
    fiveWhys: entries('Five whys'),
    ...readReproduction(layout, links),
    ...readFix(layout, links),
    followUps: entries('Follow-ups'),
    lessons: entries('Lessons'),
    warnings,
  };
}

// Deep. The trail was lost
const TRACK = /^(quick|deep)\b(?: track)?[\s:.,–—-]*(.*)/i;

function readObservations(fields: Field[], links: Links) {
  const entries = (label: Label) => fieldEntries(fieldNamed(fields, label), links);
  const [, track, reason = ''] = TRACK.exec(joined(entries('Track'))) ?? [];
  const known = findWord(['quick', 'deep'], track ?? '');
  return {
    errors: [...entries('Error'), ...entries('Caused by')],
    impact: joined(entries('Impact')) || undefined,
    commit: /^`?([\da-f]{7,64})`?$/i.exec(joined(entries('Commit')))?.[1],
    sentryIssue: readSentryIssue(fieldNamed(fields, 'Sentry')),
    track: known && { track: known, reason },
    notes: entries('Notes'),
  };
}

/** Both parts end up in a branch's name and a commit's message, so each must be exactly what it claims. */
function readSentryIssue(field: Field | undefined): Journal['sentryIssue'] {
  const [link] = linksOf(parseInline(field?.value ?? ''));
  const shortId = sentenceOf(link?.children ?? []);
  const isValid = link && SENTRY_PERMALINK.test(link.url) && /^[A-Z\d][A-Z\d_-]{2,80}$/.test(shortId);
  return isValid ? { shortId, permalink: link.url } : undefined;
}

function readHypotheses({ text, blocks }: Layout, links: Links, warnings: Problem[]): JournalHypothesis[] {
  const numbers = new Set<number>();
  return blocks.flatMap((block) => {
    const { hypothesis, line } = block;
    if (!hypothesis) {
      if (block.section === 'Hypotheses' && block.depth === 3) {
        warnings.push({
          line,
          message: 'To count as a hypothesis, this heading must start with a number such as `H4:`.',
        });
      }
      return [];
    }
    if (numbers.has(hypothesis.number)) {
      warnings.push({
        line,
        message: `Two hypotheses are called H${hypothesis.number}. Give one another number.`,
      });
    }
    numbers.add(hypothesis.number);
    return { ...hypothesis, line, ...readHypothesisFields(text, block, links, warnings) };
  });
}

function readHypothesisFields(text: string, block: Block, links: Links, warnings: Problem[]) {
  const fields = fieldsOf(text, block);
  const entries = (label: Label) =>
    fields.flatMap((field) => (field.label === label ? fieldEntries(field, links) : []));
  const [written, second] = fields.filter(({ label }) => label === 'Status');
  if (second) {
    warnings.push({ line: second.line, message: 'This is a second status. Is a heading missing above it?' });
  }
  const status = findWord(STATUSES, firstWord(written?.value ?? '').word);
  if (written && !status && !isEmptyValue(written.value)) {
    warnings.push({
      line: written.line,
      message: `This status counts as Pending. Use one of ${STATUSES.join(', ')}.`,
    });
  }
  const statement = entries('Hypothesis');
  const notes = joined(entries('Notes'));
  return {
    status: status ?? 'Pending',
    statement: joined(statement),
    place: statement.find(({ place }) => place)?.place,
    evidenceFor: entries('Evidence for'),
    evidenceAgainst: entries('Evidence against'),
    testPlan: joined(entries('Test plan')),
    notes,
    speculative: /^speculative\b/i.test(notes),
  };
}

function joined(entries: readonly Entry[]): string {
  return entries.map(({ sentence }) => sentence).join(' ');
}
