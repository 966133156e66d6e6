import { counted } from '../sentence';
import type { Journal, JournalHypothesis, Note } from './journal';
import { proofOf, withStatus } from './progress';
import { bullet, fence, inline, link, literal } from './write/markdown';

/** Markdown for a pull request. It says what the journal records, and names what it does not. */
export function longReport(journal: Journal): string {
  const confirmed = withStatus(journal, 'Confirmed');
  const review = journal.reviews.at(-1);
  const { verified, notVerified } = verification(journal);
  const sections: Record<string, string[]> = {
    Error: errorLines(journal).flatMap((line) => bullet([line])),
    'Root cause': confirmed.length > 0 ? list(confirmed.map(causeNote)) : [noCause(journal)],
    Evidence: list(evidence(journal, confirmed)),
    'Five whys': list(journal.fiveWhys.filter(({ sentence }) => !sentence.endsWith('?'))),
    Fix: list([
      ...(review?.files ?? []).map((path) => ({ sentence: literal(path) })),
      ...(journal.branch ? [{ sentence: `On the branch ${literal(journal.branch)}` }] : []),
    ]),
    Verified: list(verified),
    'Not verified': list(notVerified),
    'Rejected hypotheses': withStatus(journal, 'Rejected').flatMap(({ title, evidenceAgainst }) =>
      bullet([inline(title), ...list(evidenceAgainst)]),
    ),
    'Follow-ups': list(journal.followUps),
    Lessons: list(journal.lessons),
  };
  const filled = Object.entries(sections).filter(([, lines]) => lines.length > 0);
  const body = filled.flatMap(([heading, lines]) => ['', `### ${heading}`, '', ...lines]);
  return [`## ${inline(journal.title)}`, ...body, ''].join('\n');
}

/** A few lines for an incident update. */
export function shortReport(journal: Journal): string {
  const causes = withStatus(journal, 'Confirmed').map(({ title, place }) =>
    sentenceAt({ sentence: title, place }),
  );
  const followUps = journal.followUps.map(sentenceAt);
  const lines = [
    ...errorLines(journal),
    `**Cause:** ${causes.join('; ') || noCause(journal)}`,
    `**Status:** ${status(journal)}`,
    ...(followUps.length > 0 ? [`**Follow-ups:** ${followUps.join('; ')}`] : []),
  ];
  return [`**${inline(journal.title)}**`, '', ...lines.flatMap((line) => bullet([line])), ''].join('\n');
}

function errorLines({ errors, symptom, impact, sentryIssue }: Journal): string[] {
  return [
    ...errors.map(({ sentence }, index) => `**${index === 0 ? 'Error' : 'Caused by'}:** ${inline(sentence)}`),
    ...(symptom ? [`**Symptom:** ${inline(literal(symptom))}`] : []),
    ...(impact ? [`**Impact:** ${inline(impact)}`] : []),
    ...(sentryIssue ? [`**Sentry:** ${link(sentryIssue.shortId, sentryIssue.permalink)}`] : []),
  ];
}

function causeNote({ title, statement, place }: JournalHypothesis): Note {
  const isSaidOnce = statement === '' || statement === title;
  return { sentence: isSaidOnce ? title : `${title.replace(/\.$/, '')}. ${statement}`, place };
}

function noCause({ hypotheses }: Journal): string {
  const open = hypotheses.filter(({ status }) => status !== 'Rejected').length;
  return `Not confirmed.${open > 0 ? ` Still open: ${counted(open, 'hypothesis', 'hypotheses')}.` : ''}`;
}

function evidence({ bisects, notes }: Journal, confirmed: JournalHypothesis[]): Note[] {
  const recorded = confirmed.flatMap(({ evidenceFor, evidenceAgainst }) => [
    ...evidenceFor,
    ...evidenceAgainst.map((note) => ({ ...note, sentence: `Against: ${note.sentence}` })),
  ]);
  const others = bisects.filter(({ sentence }) => !recorded.some((note) => note.sentence === sentence));
  return [...recorded, ...others, ...notes];
}

function verification(journal: Journal): { verified: Note[]; notVerified: Note[] } {
  const proof = proofOf(journal);
  const review = journal.reviews.at(-1);
  const test = literal(journal.test?.path ?? '') || 'A test';
  const verified: Note[] = [];
  const notVerified: Note[] = [];
  const say = (notes: Note[], sentence: string) => notes.push({ sentence });

  if (proof.reproduced) say(verified, `${test} reproduced the failure.`);
  else say(notVerified, 'No test has reproduced the failure.');

  if (proof.verified) say(verified, proof.verified.sentence || 'That test now passes.');
  else if (proof.reproduced && proof.isStale)
    say(notVerified, 'That test has not been run since the fix last changed.');
  else if (proof.last && proof.last.outcome !== 'reproduced')
    say(notVerified, `Last run of ${test}: ${proof.last.sentence}`);
  else if (proof.reproduced)
    say(notVerified, 'No passing run of that test is recorded since it last failed.');

  if (!review || review.files.length === 0) say(notVerified, 'No fix has been reviewed.');
  else if (review.findings.length === 0)
    say(verified, 'The review of the change against the trail had no findings.');
  for (const finding of review?.findings ?? []) {
    notVerified.push({ ...finding, sentence: `Open finding: ${finding.sentence}` });
  }
  if (review?.lacksRegressionTest) say(notVerified, 'The change has no regression test.');
  return { verified, notVerified };
}

function status(journal: Journal): string {
  const { reproduced, verified } = proofOf(journal);
  const review = journal.reviews.at(-1);
  const findings = review?.findings.length ?? 0;
  const open = findings > 0 ? ` Its review has ${counted(findings, 'open finding')}.` : '';
  if (verified) return `A fix is verified by a test that failed before it.${open}`;
  if (review?.files.length) return `A fix is written, but not verified.${open}`;
  return reproduced
    ? 'Reproduced by a test. No fix is verified yet.'
    : 'Under investigation. Not reproduced yet.';
}

function list(notes: readonly Note[]): string[] {
  return notes.flatMap((note) =>
    bullet([sentenceAt(note) || 'Quoted:', ...(note.quote ? fence(note.quote) : [])]),
  );
}

/** A relative link leads nowhere in a pull request, so the place is spelled out. */
function sentenceAt({ sentence, place }: Note): string {
  return inline(place ? `${sentence} (${literal(`${place.path}:${place.line}`)})` : sentence);
}
