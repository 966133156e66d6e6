import { createHash } from 'node:crypto';
import { stringify } from 'yaml';
import { framesFromRootCause } from '../diagnose/own-frames';
import { FINGERPRINT_VERSION } from '../logs/fingerprint';
import { readFailures } from '../logs/read-failures';
import { frameName, shortType } from '../outline/frame-labels';
import { causeChain, headline } from '../parse/trace';
import { redact } from '../redact/redact';
import { counted, shorten } from '../sentence';
import { FORMAT_VERSION, type Journal, type Subject } from './journal';
import type { Links } from './links';
import { TITLE_PREFIX } from './vocabulary';
import { hypothesisLines } from './write/hypothesis';
import { fence, fieldList, inline } from './write/markdown';
import { observationFields } from './write/observations';

const LONGEST_TRACE = 100_000;
const LONGEST_TITLE = 80;
const LONGEST_NAME = 50;
const LONGEST_SLUG = 48;

/** The text of a new journal. `mermaid` is the diagram, which a symptom does not have. */
export function createJournal(subject: Subject, links: Links, mermaid?: string): string {
  const frontMatter = stringify({
    backtrail: FORMAT_VERSION,
    fingerprint: fingerprintOf(subject),
    'fingerprint-version': FINGERPRINT_VERSION,
  });
  const [section, text] =
    'failure' in subject ? ['Trace', subject.failure.text] : ['Symptom', subject.symptom];
  const blocks = [
    [`---\n${frontMatter}---`],
    [`# ${TITLE_PREFIX}${inline(titleOf(subject))}`],
    ['## Observations'],
    fieldList(observationFields(subject, links)),
    ...(mermaid ? [fence(mermaid, 'mermaid')] : []),
    ['## Hypotheses'],
    ...subject.diagnosis.hypotheses.map((hypothesis, index) => hypothesisLines(index + 1, hypothesis, links)),
    [`## ${section}`],
    fence(bothEnds(redact(text).trimEnd())),
  ];
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** `typeerror-in-money-9f2c41d07ab3.md`: readable, and valid on every file system. */
export function journalFileName(subject: Subject): string {
  const words = titleOf(subject)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+/g);
  const slug = (words?.join('-') ?? 'failure').slice(0, LONGEST_SLUG).replace(/-$/, '');
  return `${slug}-${fingerprintOf(subject)}.md`;
}

export function fingerprintOf(subject: Subject): string {
  if ('failure' in subject) return subject.failure.fingerprint;
  const words = redact(subject.symptom).toLowerCase().replace(/\s+/g, ' ').trim();
  return createHash('sha256').update(words).digest('hex').slice(0, 12);
}

/** The fingerprint to find a journal by. One of another version, or none, is made again from the trace. */
export function currentFingerprint({ fingerprint, fingerprintVersion, trace }: Journal): string | undefined {
  if (!trace || (fingerprint && fingerprintVersion === FINGERPRINT_VERSION)) return fingerprint;
  return readFailures(trace).failures[0]?.fingerprint ?? fingerprint;
}

/** `TypeError in money`: the root cause, and the own function nearest to it. */
function titleOf(subject: Subject): string {
  if ('symptom' in subject) return shorten(redact(subject.symptom), LONGEST_TITLE);
  const chain = causeChain(subject.failure).toReversed();
  const cause = chain.find(({ type }) => type) ?? chain[0];
  const error = cause?.type ? shortType(cause.type) : cause ? headline(cause) : 'Failure';
  const frame = framesFromRootCause(subject.failure).find((each) => each.origin === 'app' && each.function);
  const title = [error, frame && frameName(frame)].map((part) => shorten(redact(part ?? ''), LONGEST_NAME));
  return title.filter(Boolean).join(' in ');
}

/** Some runtimes print the crash first and others last, so a huge trace loses its middle. */
function bothEnds(text: string): string {
  if (text.length <= LONGEST_TRACE) return text;
  const half = LONGEST_TRACE / 2;
  const head = text.slice(0, half);
  const tail = text.slice(-half);
  const headEnd = head.includes('\n') ? head.lastIndexOf('\n') : half;
  const tailStart = text.length - half + tail.indexOf('\n') + 1;
  const leftOut = counted(Math.max(1, text.slice(headEnd, tailStart).split('\n').length - 2), 'line');
  return `${text.slice(0, headEnd)}\n    ... ${leftOut} omitted ...\n${text.slice(tailStart)}`;
}
