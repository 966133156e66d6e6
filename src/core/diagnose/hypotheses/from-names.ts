import type { Exception } from '../../parse/trace';
import type { ResolvedFrame } from '../../resolve/resolved';
import { code } from '../../sentence';
import { shortPlace } from '../../workspace';
import type { Finding, Hypothesis } from '../diagnosis';
import { errorOf, functionNameOf } from '../wording';
import { hypothesisOf, type Theory } from './theory';

/** With no code to read, the names of the frames are all that a hypothesis can stand on. */
export function guessFromNames({ type, message, frames }: Exception<ResolvedFrame>): Hypothesis[] {
  // A thread dump has frames, but no error to explain.
  if (!(type ?? message)) return [];
  const guess = frames.some(({ origin }) => origin === 'app') ? guessAtOwnCode : guessAtLibrary;
  const written = frames.filter(({ origin }) => origin !== 'runtime');
  return guess(written, errorOf({ type, message })).map((theory) => hypothesisOf(theory, undefined, true));
}

/** Only a direct call says who gave the value. */
function guessAtOwnCode(frames: readonly ResolvedFrame[], error: string): Theory[] {
  const fromOwn = frames.slice(frames.findIndex(({ origin }) => origin === 'app'));
  const name = functionNameOf(fromOwn[0]);
  const caller = fromOwn.find((frame) => frame.origin !== 'app' || functionNameOf(frame) !== name);
  if (!name || caller?.origin !== 'app') return [];
  const inner = code(name);
  const call = callAt(caller);
  const title = call && `${call} gives ${inner} a value that it cannot use`;
  return title
    ? [{ title, ...badArgument(error, inner, inner), evidenceFor: [innermost(inner, 'own')] }]
    : [];
}

function callAt(frame: ResolvedFrame): string | undefined {
  const { file, line } = frame;
  if (file && line) return `The call at ${shortPlace({ path: file, line })}`;
  const name = functionNameOf(frame);
  return name && code(name);
}

function guessAtLibrary(frames: readonly ResolvedFrame[], error: string): Theory[] {
  const names = [...new Set(frames.flatMap((frame) => functionNameOf(frame) ?? []))].map(code);
  const [inner, outer] = [names[0], names.at(-1)];
  if (!inner || !outer) return [];
  const evidenceFor = [innermost(inner, 'library')];
  return [
    {
      title: `${outer} was given a bad argument or option`,
      ...badArgument(error, inner, outer),
      evidenceFor,
    },
    {
      title: `This version of the library has a bug in ${inner}`,
      statement: `None of your code is on the stack between ${outer} and the error.`,
      evidenceFor,
      test: 'Run the same input with the version from before the failures began.',
      refutedIf: 'it fails in the same way',
    },
  ];
}

function badArgument(error: string, inner: string, taker: string): Omit<Theory, 'title'> {
  return {
    statement: `${error} comes from ${inner}, which may only be where a value from further out is first used.`,
    test: `On a failing run, log the arguments of ${taker}.`,
    refutedIf: 'they are all valid',
  };
}

function innermost(name: string, whose: 'own' | 'library'): Finding {
  return { sentence: `${name} is the innermost ${whose} frame` };
}
