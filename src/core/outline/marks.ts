import { shorten } from '../sentence';
import type { Place } from '../workspace';
import { errorLine, frameName } from './frame-labels';
import type { AnalysisSoFar } from './outline';
import { crashFrame } from './stack-rows';

/** What the editor shows on one line of code. */
export interface Mark {
  kind: MarkKind;
  place: Place;
  /** Shown at the end of the line. */
  caption?: string;
  /** Shown on hover. */
  sentences: string[];
}

/** Strongest first: a line that is several of these is marked as the first. */
export const MARK_KINDS = ['crash', 'producer', 'step', 'caller'] as const;
export type MarkKind = (typeof MARK_KINDS)[number];

const MOST_MARKS = 500;
const LONGEST_CAPTION = 100;

/** One mark for each line that the trace or the trail passes through. */
export function marksOf(analysis: AnalysisSoFar): Mark[] {
  const strength = (mark: Mark) => MARK_KINDS.indexOf(mark.kind);
  const marks = [...frameMarks(analysis), ...trailMarks(analysis)].sort((a, b) => strength(a) - strength(b));
  const byLine = new Map<string, Mark>();
  for (const mark of marks) {
    const line = `${mark.place.path}:${mark.place.line}`;
    const stronger = byLine.get(line);
    if (stronger) stronger.sentences = [...new Set([...stronger.sentences, ...mark.sentences])].slice(0, 4);
    else if (byLine.size < MOST_MARKS) byLine.set(line, mark);
  }
  return [...byLine.values()];
}

function frameMarks({ failure }: AnalysisSoFar): Mark[] {
  return failure.exceptions.flatMap((exception) => {
    const { frames, relation } = exception;
    const error = shorten(errorLine(exception), 400);
    const crash = relation === 'thread' ? undefined : crashFrame(frames);
    return frames.flatMap((frame, index): Mark[] => {
      if (!frame.resolved) return [];
      const notes = frame.note ? [frame.note] : [];
      if (frame === crash) {
        const caption = shorten(error, LONGEST_CAPTION);
        return [{ kind: 'crash', place: frame.resolved, caption, sentences: [error, ...notes] }];
      }
      const callee = frames[index - 1];
      const call = callee ? `${frameName(frame)} called ${frameName(callee)}, on the way to ${error}` : error;
      return [{ kind: 'caller', place: frame.resolved, sentences: [call, ...notes] }];
    });
  });
}

function trailMarks({ trail }: AnalysisSoFar): Mark[] {
  if (!trail) return [];
  const foundSource = trail.end.kind === 'producer' || trail.end.kind === 'boundary';
  return trail.steps.map(({ place, sentence }, index) =>
    foundSource && index === trail.steps.length - 1
      ? { kind: 'producer', place, caption: shorten(sentence, LONGEST_CAPTION), sentences: [sentence] }
      : { kind: 'step', place, sentences: [sentence] },
  );
}
