import { draftOf, wrap, type Draft } from '../draft';
import { echo } from '../echo';
import { firstFrameLine, frameOf, matchGroups, readFrames } from '../frame';
import { messageOf, type Header } from '../header';
import type { Layout, Reading } from '../layout';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { isLogRecord } from '../log-record';
import type { Frame } from '../trace';

/** Elixir's exceptions and exits, as the shell, Logger and ExUnit print them. */
export const elixirException: Layout = { cue: /\.(?:exs?|erl|h?eex):\d+: /, read };

// (shop 0.4.2) lib/shop/cart.ex:58: Shop.Cart.total/2     cart_test.exs:7: (test)     (stdlib 5.2) :maps.get(:a, %{})
const FRAME =
  /^(?:\((?<module>\w+)(?: \d[\w.+-]*)?\) )?(?:(?<file>[^\s:]+\.(?:exs?|erl|[lh]?eex)|iex|nofile):(?:(?<line>\d+):(?:(?<column>\d+):)?)? )?(?:expanding macro: )?(?<call>\((?:file|module|test)\)$|(?:anonymous fn(?:\/\d+|\(.{0,200}?\)) in )?(?::\w+|[A-Z]\w*)(?:\.(?:[\w?!]+|"[^"]*"|[-+*/<>=|&!]{1,3}))+(?:\/\d+$|(?=\(.*\)$)))/;

// ** (KeyError) key :sku not found in: %{}     ** (exit) exited in: GenServer.call(…)
const HEADER = /\*\* \((?!EXIT\))(?<type>[\w.]+)(?: from [^)]*)?\) ?(?<message>.*)/;

const EXITED = /\*\* \((?:exit|stop)\) exited in: /;

// 1) test adds up (Shop.CartTest)
const EXUNIT_TITLE = /^\d+\) (?:test|doctest|property) /;

// code:  assert total(cart) == 3
const EXUNIT_CODE = /^code: +(?<code>.*)/;

function read(lines: Lines, at: number): Reading | undefined {
  if (!readFrame(lines.text(at))) return undefined;
  const firstFrame = firstFrameLine(lines, at, readFrame);
  const { frames, last } = readFrames(lines, firstFrame, readFrame);
  const hasLabel = lines.text(lines.previous(firstFrame)) === 'stacktrace:';
  const title = hasLabel ? lines.above(firstFrame, LONGEST_PASSAGE, EXUNIT_TITLE) : undefined;
  const code = hasLabel
    ? lines.above(firstFrame, firstFrame - (title ?? firstFrame - 3), EXUNIT_CODE)
    : undefined;
  const test = frames.find((frame) => frame.function === '(test)');
  if (test && code !== undefined) echo(test, matchGroups(lines.text(code), EXUNIT_CODE)?.code ?? '');

  const messageEnd = code ?? (hasLabel ? lines.previous(firstFrame) : firstFrame);
  const header = findInnermostHeader(lines.from(title ?? lines.start), messageEnd);
  // The compiler lists the places of a warning in the same form.
  if (!header && !hasLabel && (frames.length < 2 || lines.above(firstFrame, 6, /^warning: /) !== undefined)) {
    return { language: 'elixir', raised: undefined, first: firstFrame, last };
  }
  const exit = header && lines.above(header.at, 4, EXITED);
  if (header && exit !== undefined) return readExit(lines, exit, draftOf(header, frames), firstFrame, last);
  // A failed assertion has no type. Its message starts below the test's own place.
  const message =
    title === undefined ? '' : messageOf('', lines, lines.next(title), lines.previous(firstFrame) - 1);
  return {
    language: 'elixir',
    raised: draftOf(header ?? { message }, frames),
    first: title ?? header?.at ?? code ?? (hasLabel ? messageEnd : firstFrame),
    last,
  };
}

/** An exit quotes the exception behind it, and the first frames are that exception's. */
function findInnermostHeader(lines: Lines, messageEnd: number): Header | undefined {
  const at = lines.above(messageEnd, LONGEST_PASSAGE, HEADER, isLogRecord);
  if (at === undefined) return undefined;
  const { type, message = '' } = matchGroups(lines.text(at), HEADER) ?? {};
  return { at, type, message: messageOf(message, lines, at, messageEnd - 1) };
}

/** A call fails with the exception of the process that it called. The caller's frames come last, further left. */
function readExit(lines: Lines, first: number, cause: Draft, firstFrame: number, last: number): Reading {
  const isCallers = (text: string, at: number) => text !== '' && lines.indent(at) < lines.indent(firstFrame);
  const callers = lines.below(firstFrame, last - firstFrame, isCallers);
  const { frames } = readFrames(lines, callers ?? lines.end, readFrame);
  cause.frames.splice(cause.frames.length - frames.length);
  const raised = wrap(cause, 'cause', draftOf(matchGroups(lines.text(first), HEADER), frames));
  return { language: 'elixir', raised, first, last };
}

function readFrame(text: string): Frame | undefined {
  const groups = matchGroups(text, FRAME);
  // With neither an application nor a file, only a call into Erlang is a frame, and not a line of a message.
  const isFrame = groups && (groups.module ?? groups.file ?? /^:|\/\d+$/.test(groups.call ?? ''));
  return isFrame ? frameOf({ ...groups, function: groups.call }) : undefined;
}
