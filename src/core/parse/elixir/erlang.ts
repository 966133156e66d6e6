import { draftOf } from '../draft';
import { frameOf, matchFrame, matchGroups } from '../frame';
import { findHeader } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';

/** Erlang's shell, `escript` and crash reports. */
export const erlangException: Layout = { cue: /in (?:function|call from|operator) /, read };

/** A stack as a raw term, which is how Erlang logs a process that fails. */
export const erlangTerm: Layout = { cue: /\{file, ?"/, read: readTerm };

// in function  cart:total/1 (cart.erl, line 12)     in call from shop:main/0 (shop.erl:7)
const CALL =
  /^in (?:function|call from|operator) +(?<function>\S+\/\d+)(?: \((?<file>[^(),:]+)(?:, line |:)(?<line>\d+)\))?$/;

// called as maps:get(sku,#{})     *** argument 1: not present in map
const DETAIL = /^(?:called as |\*\*\* )/;

// ** exception error: no match of right hand side value []     escript: exception throw: empty
const HEADER = { certain: /exception (?<type>error|exit|throw): (?<message>.*)/ };

// no function clause matching cart:price_of(tea) (cart.erl, line 4)
const NO_CLAUSE =
  /^no function clause matching\s+(?<function>[\w:]+)\([^]*\((?<file>[^(),:]+)(?:, line |:)(?<line>\d+)\)$/;

function read(lines: Lines, at: number): Reading | undefined {
  const frames: Frame[] = [];
  let last = at;
  for (let index = at; index < lines.end; index = lines.next(last)) {
    const text = lines.text(index);
    const wrapped = lines.text(index + 1).startsWith('(')
      ? matchGroups(`${text} ${lines.text(index + 1)}`, CALL)
      : undefined;
    const call = wrapped ?? matchGroups(text, CALL);
    if (call) frames.push(frameOf(call));
    else if (index === at || !DETAIL.test(text)) break;
    last = wrapped ? index + 1 : index;
  }
  if (frames.length === 0) return undefined;
  const header = findHeader(lines, at, HEADER);
  // When no clause matches, the header has the crash site.
  const site = matchFrame(header?.message ?? '', NO_CLAUSE);
  if (site) frames.unshift(site);
  return { language: 'elixir', raised: draftOf(header, frames), first: header?.at ?? at, last };
}

// {cart,total,1,[{file,"cart.erl"},{line,12}]}
const TERM_FRAME =
  /\{(?<module>\w{1,80}|'[^']{1,80}'),(?<name>\w{1,80}|'[^']{1,80}'),(?:(?<arity>\d+)|\[[^"]{0,200}?\]),\[\{file,"(?<file>[^"]{1,300})"\},\{line,(?<line>\d+)\}/g;

// {badarith,[{     {{badmatch,[]},[{
const REASON = /\{\{?(?<type>[a-z_]{1,40}),/;

const TERM_LINE = /^(?:\*\* )?[[{]|[,[{]$/;
const LONGEST_TERM_HEAD = 10;

function readTerm(lines: Lines, at: number): Reading | undefined {
  let first = at;
  let last = at;
  while (at - first < LONGEST_TERM_HEAD && /[,[{]$/.test(lines.text(lines.previous(first))))
    first = lines.previous(first);
  while (/[,[{]$/.test(lines.text(last)) && TERM_LINE.test(lines.text(lines.next(last))))
    last = lines.next(last);
  const term = lines
    .slice(first, last)
    .map((line) => line.trim())
    .join('')
    .replaceAll(', ', ',');
  const frames = Array.from(term.matchAll(TERM_FRAME), ({ groups = {} }) =>
    frameOf({
      ...groups,
      module: undefined,
      function: `${groups.module ?? ''}:${groups.name ?? ''}${groups.arity ? `/${groups.arity}` : ''}`,
    }),
  );
  const reason = matchGroups(term.slice(0, Math.max(term.search(TERM_FRAME), 0)), REASON);
  return { language: 'elixir', raised: draftOf(reason, frames), first, last };
}
