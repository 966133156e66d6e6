import type { Codebase } from '../../../core/codebase';
import { diagnose, diagnoseSymptom } from '../../../core/diagnose/diagnose';
import type { Analysis } from '../../../core/diagnose/diagnosis';
import { type Diagram, drawDiagram } from '../../../core/diagram/diagram';
import { fingerprintOf } from '../../../core/journal/create';
import type { Symptom } from '../../../core/journal/journal';
import { type Mark, marksOf } from '../../../core/outline/marks';
import { type AnalysisSoFar, outline, symptomOutline } from '../../../core/outline/outline';
import type { Row } from '../../../core/outline/row';
import type { Failure } from '../../../core/parse/failure';
import { redactDeep } from '../../../core/redact/redact';
import { resolveFailure } from '../../../core/resolve/resolve';
import type { ResolvedFailure, ResolveOptions } from '../../../core/resolve/resolved';
import { resolveFromRevision } from '../../git/revision';
import { bundledGrammars } from '../../grammars';
import type { JobContext } from '../protocol';

/** What the user asked about: a failure, or a symptom described in words. */
export type Question = { failure: Failure } | { symptom: string };

/** One stage of an analysis, ready to show. What is shown is masked; `finding` is not. */
export interface Presentation {
  fingerprint: string;
  rows: Row[];
  marks: Mark[];
  diagram?: Diagram;
  /** The files that the rows point into, as they were when analysed. */
  texts: Map<string, string>;
  /** Absent while only the frames are known. */
  finding?: Analysis | Symptom;
}

const MOST_FOLLOWED_FILES = 60;

export const analysisJobs = {
  async locate(
    input: { failure: Failure; options: ResolveOptions },
    { workspace, codebase, isTrusted, signal }: JobContext,
  ) {
    const { failure, revision, note } = isTrusted
      ? await resolveFromRevision(input.failure, workspace, {
          grammars: bundledGrammars,
          options: input.options,
          signal,
        })
      : { failure: await resolveFailure(input.failure, codebase, input.options) };
    return { failure, revision, note, presentation: await present({ failure }, codebase) };
  },

  async diagnose(failure: ResolvedFailure, { codebase }: JobContext): Promise<Presentation> {
    const analysis = await diagnose(failure, codebase);
    return { ...(await present(analysis, codebase)), finding: analysis };
  },

  async diagnoseSymptom(symptom: string, { codebase }: JobContext): Promise<Presentation> {
    const finding = { symptom, diagnosis: await diagnoseSymptom(symptom, codebase) };
    const masked = redactDeep(finding);
    const rows = symptomOutline(masked.symptom, masked.diagnosis);
    return {
      fingerprint: fingerprintOf(finding),
      rows,
      marks: [],
      texts: await textsOf(rows, codebase),
      finding,
    };
  },
};

async function present(analysis: AnalysisSoFar, codebase: Codebase): Promise<Presentation> {
  const masked = redactDeep(analysis);
  const rows = outline(masked);
  return {
    fingerprint: analysis.failure.fingerprint,
    rows,
    marks: marksOf(masked),
    diagram: drawDiagram(masked),
    texts: await textsOf(rows, codebase),
  };
}

async function textsOf(rows: readonly Row[], codebase: Codebase): Promise<Map<string, string>> {
  const pathsIn = (row: Row): string[] => [
    ...(row.place ? [row.place.path] : []),
    ...(row.children ?? []).flatMap(pathsIn),
  ];
  const paths = [...new Set(rows.flatMap(pathsIn))].slice(0, MOST_FOLLOWED_FILES);
  const texts = await Promise.all(paths.map(async (path) => [path, await codebase.read(path)] as const));
  return new Map(texts.flatMap(([path, text]) => (text === undefined ? [] : [[path, text]])));
}
