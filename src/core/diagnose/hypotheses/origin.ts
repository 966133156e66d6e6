import { code, counted } from '../../sentence';
import type { BoundarySource, Making, Step, Trail } from '../../trail/trail';
import { shortPlace } from '../../workspace';
import type { Finding } from '../diagnosis';
import { SOURCES, stateOf, whyLost } from '../wording';
import type { Theory } from './theory';

/** The fault is where the trail ends. */
export function originTheory(trail: Trail, last: Step, error: string): Theory {
  const { end, value, branch } = trail;
  if (end.kind === 'boundary') return boundaryTheory(trail, last, end.source);
  if (end.kind === 'lost') return upstreamTheory(trail, last, end.reason);

  const maker = last.owner;
  const title = titleOf(end.how, last);
  const isTold = branch && last.sentence.includes(code(branch.condition));
  return {
    title,
    statement:
      end.kind === 'crash'
        ? `${maker} makes the bad value itself, at line ${last.place.line}, so ${error} needs no mistake by a caller.`
        : `The value made at ${shortPlace(last.place)} ${journeyOf(trail)}, where ${stateOf(value)}.`,
    evidenceFor: [
      last,
      branch &&
        !isTold && {
          sentence: `That point is reached only when ${code(branch.condition)} is ${String(branch.failsWhen)}`,
          place: branch.place,
        },
      ...routeOf(trail),
      end.isCertain &&
        end.kind === 'producer' && {
          sentence: `No other line on the trail of ${code(value.expression)} can give such a value`,
        },
    ],
    evidenceAgainst: [
      expectedElsewhere(trail),
      ...(end.isCertain ? [] : rivalsOf(trail)),
      !last.onStack &&
        last.function !== undefined &&
        !end.isCertain && {
          sentence: `${maker} is not in the trace, so only the code says that the value came from it`,
          place: last.place,
        },
    ],
    ...testOf(end.how, trail, last),
  };
}

function titleOf(how: Making | undefined, last: Step): string {
  const maker = last.owner;
  const expression = code(last.expression);
  if (how === 'off-by-one') return `${maker} is off by one in ${expression}`;
  if (how === 'lookup-miss') return `${expression} finds nothing in ${maker}`;
  if (how === 'computed') return `${maker} gets the wrong value from ${expression}`;
  return last.sentence;
}

function testOf(
  how: Making | undefined,
  { value, steps }: Trail,
  last: Step,
): Pick<Theory, 'test' | 'refutedIf'> {
  const at = shortPlace(last.place);
  const look = `On a failing run, evaluate ${code(last.expression)} at ${at}.`;
  const correction = {
    test: `Correct ${at} alone, and run the same input.`,
    refutedIf: `${(steps[0] ?? last).owner} still fails on ${code(value.expression)}`,
  };
  switch (how) {
    case 'lookup-miss':
      return { test: look, refutedIf: 'it finds something every time' };
    case 'computed':
      return { test: look, refutedIf: 'the result is right for its inputs' };
    case 'never-set':
      return {
        test: `Log each write to ${code(value.expression)}, and bring the failure about.`,
        refutedIf: 'this object gets a value before the failure',
      };
    case 'literal':
    case 'mix-up':
    case 'missing-key':
      // The trace already shows that a function on the stack ran.
      if (last.onStack) return correction;
      return {
        test: `Set a breakpoint at ${at}, and bring the failure about.`,
        refutedIf: 'the failure comes without that line having run',
      };
    case 'no-return':
      return {
        test: `On a failing run, log what ${last.owner} returns.`,
        refutedIf: 'it returns a value every time',
      };
    default:
      return correction;
  }
}

function boundaryTheory(trail: Trail, last: Step, source: BoundarySource): Theory {
  const { noun } = SOURCES[source];
  const { value, guard } = trail;
  const field = fieldOf(trail);
  const at = shortPlace(last.place);
  const condition = guard && `${code(guard.condition)} is ${String(guard.failsWhen)}`;
  const isAbsent = ['null', 'undefined', 'missing-key', 'missing-attribute'].includes(value.problem);
  const arrival = `the ${noun} that ${last.owner} reads`;
  const titles = [
    condition && `${condition} for ${arrival}`,
    field &&
      source !== 'environment' &&
      `${code(field)} is ${isAbsent ? 'missing from' : 'bad in'} ${arrival}`,
  ];
  return {
    title:
      titles.find(Boolean) ||
      `${code(last.expression)} gives ${isAbsent ? 'nothing' : 'bad data'} in ${last.owner}`,
    statement: `The value enters the process at ${at} and ${journeyOf(trail)}, where ${condition ?? stateOf(value)}.`,
    evidenceFor: [last, ...routeOf(trail)],
    evidenceAgainst: rivalsOf(trail),
    test: `On a failing run, look at the ${noun} as it is read at ${at}.`,
    refutedIf: `${field ? code(field) : 'the value'} is good there`,
  };
}

// order.shipTo   $row['total']   params[:id]
const FIELD = /^[\w$@]+(?:(?:\??\.|->)[\w$]+|\[[^[\]]+\])+$/;

/** The data's own name for the value: a parameter may call it something else. */
function fieldOf({ value, steps }: Trail): string | undefined {
  if (value.problem === 'missing-key' || value.problem === 'missing-attribute') return value.detail;
  return steps
    .filter(({ isCarrier }) => !isCarrier)
    .map(({ expression }) => expression)
    .find((each) => FIELD.test(each) && !/^(?:this|self|\$this)\b/.test(each));
}

function upstreamTheory(trail: Trail, last: Step, reason: string): Theory {
  const expression = code(last.expression);
  return {
    title: `${last.owner} gets a bad value from ${expression}`,
    statement: `From ${shortPlace(last.place)} the value ${journeyOf(trail)}. ${whyLost(reason)}`,
    evidenceFor: [last, ...routeOf(trail)],
    test: `On a failing run, evaluate ${expression} at ${shortPlace(last.place)}.`,
    refutedIf: 'it is good there',
  };
}

const MOST_NAMED_CARRIERS = 3;

/** "goes through renderReceipt and row to money". */
function journeyOf({ steps }: Trail): string {
  const [consumer = '', ...others] = new Set(steps.map(({ owner }) => owner));
  const carriers = others.slice(0, -1).reverse();
  const shown = carriers.length > MOST_NAMED_CARRIERS ? [`${carriers.length} functions`] : carriers;
  if (others.length === 0) return `stays in ${consumer}`;
  return shown.length > 0
    ? `goes through ${new Intl.ListFormat('en-GB').format(shown)} to ${consumer}`
    : `reaches ${consumer}`;
}

/** The trail has a view of its own; as evidence, its first hand-over and its crash are enough. */
function routeOf({ steps }: Trail): Finding[] {
  return [...steps.slice(1, -1).slice(-1), ...steps.slice(0, 1)];
}

/** Where other code is ready for such a value, it is part of the contract. */
export function expectedElsewhere({ end, steps }: Trail): Finding | undefined {
  const last = steps.at(-1);
  if (!last || end.kind !== 'producer' || !end.checkedElsewhere) return undefined;
  const sentence = `Such a value from ${last.owner} looks expected: it is tested for in ${counted(end.checkedElsewhere, 'other place')}`;
  return { sentence, place: last.place };
}

function rivalsOf({ leads = [] }: Trail): Finding[] {
  return leads
    .filter(({ kind }) => kind === 'origin')
    .slice(0, 2)
    .map(({ sentence, place }) => ({ sentence: `Another possible source: ${sentence}`, place }));
}
