import type { Analysis } from '../core/diagnose/diagnosis';
import { drawDiagram } from '../core/diagram/diagram';
import type { Exception } from '../core/parse/trace';
import { redactDeep } from '../core/redact/redact';
import type { ResolvedFrame } from '../core/resolve/resolved';
import type { TrailEnd } from '../core/trail/trail';

/** What `analyze --json` prints. Fields are picked by name here, because each is a promise to its readers. */
export function analysisJson(analyses: readonly Analysis[], notes: readonly string[]): string {
  return JSON.stringify(redactDeep({ schemaVersion: 1, traces: analyses.map(traceJson), notes }), null, 2);
}

function traceJson(analysis: Analysis) {
  const { failure, diagnosis, trail, whyNoTrail } = analysis;
  return {
    language: failure.language,
    fingerprint: failure.fingerprint,
    count: failure.count,
    exceptions: failure.exceptions.map(exceptionJson),
    warnings: failure.warnings,
    suspects: diagnosis.suspects.map((suspect) =>
      pick(suspect, 'path', 'line', 'function', 'role', 'reason'),
    ),
    trail: trail && {
      value: pick(trail.value, 'expression', 'problem'),
      steps: trail.steps.map(({ place, sentence }) => ({ ...pick(place, 'path', 'line'), sentence })),
      end: endJson(trail.end),
    },
    whyNoTrail,
    hypotheses: diagnosis.hypotheses.map((hypothesis) =>
      pick(hypothesis, 'title', 'statement', 'evidenceFor', 'evidenceAgainst', 'testPlan', 'speculative'),
    ),
    entryPoint: diagnosis.entryPoint && pick(diagnosis.entryPoint, 'kind', 'label', 'place', 'triggers'),
    pattern:
      diagnosis.pattern &&
      pick(diagnosis.pattern, 'id', 'name', 'class', 'intermittent', 'collect', 'prevention'),
    advice: diagnosis.guidance?.advice,
    production: failure.production,
    diagram: drawDiagram(analysis).mermaid,
  };
}

function endJson(end: TrailEnd) {
  if (end.kind === 'lost') return pick(end, 'kind', 'reason');
  return end.kind === 'boundary' ? pick(end, 'kind', 'source') : pick(end, 'kind');
}

const PRINTED_FIELDS = ['function', 'file', 'line', 'column', 'repeats', 'inferred'] as const;
const RESOLVED_FIELDS = ['origin', 'resolved', 'candidates', 'originalFunction', 'drift', 'note'] as const;

function exceptionJson(exception: Exception<ResolvedFrame>) {
  return {
    ...pick(exception, 'type', 'message', 'relation', 'parent', 'thread'),
    frames: exception.frames.map((frame) => pick(frame, ...PRINTED_FIELDS, ...RESOLVED_FIELDS)),
  };
}

function pick<T extends object>(source: T, ...keys: (keyof T)[]): Partial<T> {
  const picked: Partial<T> = {};
  for (const key of keys) if (source[key] !== undefined) picked[key] = source[key];
  return picked;
}
