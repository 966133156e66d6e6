import type { Analysis, Diagnosis, Finding } from '../../diagnose/diagnosis';
import { framesFromRootCause } from '../../diagnose/own-frames';
import { whyLost } from '../../diagnose/wording';
import { frameLocation, frameName } from '../../outline/frame-labels';
import type { Production } from '../../parse/failure';
import { impactOf } from '../../outline/impact';
import { causeChain, type Exception, headline } from '../../parse/trace';
import { redactDeep } from '../../redact/redact';
import type { ResolvedFailure } from '../../resolve/resolved';
import type { Note, Subject, TrackChoice } from '../journal';
import type { Links } from '../links';
import { recordsNote } from '../notes';
import { suggestTrack } from '../track';
import type { Label } from '../vocabulary';
import { type FieldText, inline, link, literal, noteItem } from './markdown';

const MOST_CAUSES = 5;
const MOST_KEY_FRAMES = 6;

export function observationFields(subject: Subject, links: Links): FieldText[] {
  const { pattern, known, unknown, evidenceNeeded = [] } = subject.diagnosis;
  const analysis = 'failure' in subject ? subject : undefined;
  const [raised, ...causes] = analysis ? causeChain(analysis.failure) : [];
  const production = analysis?.failure.production;
  const value = (label: Label, sentence: string | undefined): FieldText[] =>
    sentence ? [{ label, value: inline(sentence) }] : [];
  const list = (label: Label, notes: Note[]): FieldText[] =>
    notes.length > 0 ? [{ label, items: notes.map((note) => noteItem(note, links)) }] : [];
  return [
    ...value('Symptom', 'symptom' in subject ? literal(subject.symptom) : undefined),
    ...value('Error', raised && errorText(raised)),
    ...list('Caused by', sentences(causes.slice(-MOST_CAUSES).map(errorText))),
    ...value('Impact', analysis && impact(analysis.failure)),
    ...value('Commit', literal(production?.commit ?? '')),
    ...sentryField(production),
    ...value('Pattern', pattern && `${pattern.name} (${pattern.class})`),
    trackField(suggestTrack(subject)),
    ...list('Key frames', analysis ? keyFrames(analysis.failure) : []),
    ...list('Value trail', analysis ? trailNotes(analysis) : []),
    ...list('Known', known),
    ...list('Unknown', sentences(unknown)),
    ...list('Evidence needed', [...sentences(evidenceNeeded), ...patternEvidence(pattern)]),
    ...list('Production', production ? productionNotes(production) : []),
  ];
}

export function trackField({ track, reason }: TrackChoice): FieldText {
  return { label: 'Track', value: inline(`${track === 'quick' ? 'Quick' : 'Deep'}. ${reason}`) };
}

function sentences(texts: readonly string[]): Finding[] {
  return texts.map((sentence) => ({ sentence }));
}

function errorText(exception: Exception): string {
  return literal(headline(exception));
}

/** The first own frames of the root cause, then of the exceptions that wrap it. */
function keyFrames(failure: ResolvedFailure): Note[] {
  const frames = framesFromRootCause(failure);
  const own = frames.filter(({ origin }) => origin === 'app');
  const distinct = new Map(
    (own.length > 0 ? own : frames).map((frame) => [frameName(frame) + frameLocation(frame), frame]),
  );
  return [...distinct.values()].slice(0, MOST_KEY_FRAMES).map((frame) => {
    const name = literal(frameName(frame));
    if (frame.resolved) return { sentence: name, place: frame.resolved };
    return { sentence: [name, literal(frameLocation(frame))].filter(Boolean).join(' at ') };
  });
}

/** In the order that things happened: from the producer down to the crash. */
function trailNotes({ trail, whyNoTrail }: Analysis): Note[] {
  if (!trail) return sentences(whyNoTrail ? [whyNoTrail] : []);
  const lost = sentences(trail.end.kind === 'lost' ? [whyLost(trail.end.reason)] : []);
  return [...lost, ...trail.steps.toReversed()];
}

function patternEvidence(pattern: Diagnosis['pattern']): Note[] {
  return pattern?.collect.map(({ what, command }) => ({ sentence: what, quote: command })) ?? [];
}

function impact({ count, production }: ResolvedFailure): string {
  const { firstSeen, lastSeen } = production ?? {};
  return [
    impactOf({ count, production }),
    firstSeen && `first seen ${firstSeen}`,
    lastSeen && `last seen ${lastSeen}`,
  ]
    .filter(Boolean)
    .join(', ');
}

// https://acme.sentry.io/issues/4509/
export const SENTRY_PERMALINK = /^https?:\/\/[\w.-]+(?::\d+)?(?:\/[\w.-]+)*\/issues\/\d+\/?$/;

function sentryField(production: Production | undefined): FieldText[] {
  if (!production?.sentryIssue) return [];
  const { shortId, permalink } = production.sentryIssue;
  return [
    { label: 'Sentry', value: link(shortId, SENTRY_PERMALINK.test(permalink) ? permalink : undefined) },
  ];
}

function productionNotes(production: Production): Note[] {
  const { services, releases, requestId, hops, timeline = [], details = [] } = redactDeep(production);
  const facts = Object.entries({
    Services: services?.map(literal).join(', '),
    Releases: releases?.map(literal).join(', '),
    Request: literal(requestId ?? ''),
    'Went through': hops
      ?.map(({ service, failedFirst }) => literal(service) + (failedFirst ? ' (failed first)' : ''))
      .join(' → '),
  });
  return [
    ...sentences(facts.flatMap(([name, fact]) => (fact ? `${name}: ${fact}` : []))),
    ...(timeline.length > 0 ? [recordsNote(timeline, 'Before the failure')] : []),
    ...details.map(({ title, lines }) => ({ sentence: title, quote: lines.join('\n') })),
  ];
}
