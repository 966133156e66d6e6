import { attach, draftOf, type Draft } from '../draft';
import { echo } from '../echo';
import { firstFrameLine, matchFrame, matchGroups, readFrames } from '../frame';
import { findHeader, messageOf, readHeading, type Header, type HeaderGrammar } from '../header';
import type { Layout, Reading } from '../layout';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { isLogRecord } from '../log-record';
import { readRubyFrame, SKIPPED_LEVELS } from './frames';

/** A header above a plain list of frames: Rails, Rake, RSpec, minitest, Sidekiq, Sinatra and Puma. */
export const rubyBacktrace: Layout = { cue: /:\d+:in |line \d+ of \S/, read };

/** A failed minitest assertion, which names one place and no stack. */
export const minitestFailure: Layout = { cue: /\.rb:\d+\]:/, read: readMinitestFailure };

const TYPE = String.raw`(?<type>[A-Z]\w*(?:::[A-Z]\w*)+|(?:[A-Z]\w{0,80})?(?:Error|Exception))`;

const HEADER: HeaderGrammar = {
  // NoMethodError (undefined method `x' for nil):     KeyError: no sku     KeyError - no sku:     #<KeyError: no sku>
  // KeyError in CartsController#show
  certain: new RegExp(String.raw`(?<![\w:])${TYPE}(?: in [\w:]+#\w+$|(?<message>:(?: .*)?$| \(.*| - .*))`),
  possible: /^(?<type>[A-Z][a-z]+[A-Z]\w*)(?<message>: .*| \(.*\):)$/,
};

// key not found: :sku (KeyError), as Cucumber prints it
const TYPE_LAST = new RegExp(String.raw`^(?![A-Z][\w:]*(?:: | \())(?<message>.+) \(${TYPE}\)$`);

// Caused by:     # --- Caused by: ---     Caused by KeyError: …     Information for cause: KeyError (…):
const CAUSE = /^(?:(?:--- )?Caused by|Information for cause)\b/;

// Failure/Error: expect(cart.total).to eq(3)
const RSPEC_FAILURE = /^Failure\/Error:(?<code>.*)/;

// … WARN: /srv/app/pay_job.rb:5:in `perform'
const LOGGED_FRAME = /(?<=\s)(?:(?:[A-Za-z]:[\\/]|\/)[^:]{1,400}|[^\s:]+):\d+:in .*/;

// RSpec prints causes as comments.
const COMMENT = /(?<=^\s{0,40})#(?: |$)/;

function read(commented: Lines, at: number): Reading | undefined {
  if (!readRubyFrame(commented.text(at))) return undefined;
  const lines = commented.without(COMMENT);
  const firstFrame = firstFrameLine(lines, at, readRubyFrame);
  const outermost = readException(lines, firstFrame);
  let { draft: raised, first, last } = outermost;
  // A single frame with nothing to introduce it is a mention, as in prose or a warning.
  if (first === firstFrame && raised.frames.length < 2)
    return { language: 'ruby', raised: undefined, first, last };

  // Rails lists the whole chain's headers above the frames of the outermost.
  const wrapper = lines.above(first + 1, 3, /^Causes:$/);
  const wrapped = wrapper === undefined ? undefined : findRubyHeader(lines, wrapper);
  if (wrapped) {
    raised = draftOf(wrapped, raised.frames);
    first = wrapped.at;
  }

  for (let effect = raised; ;) {
    const link = lines.below(last, 4, CAUSE, (text) => !/^-*$/.test(text));
    const frames = link === undefined ? undefined : lines.below(link, 40, readRubyFrame, isLogRecord);
    if (link === undefined || frames === undefined) break;
    const cause = readException(lines.from(link), frames);
    effect = attach(effect, 'cause', cause.draft);
    last = cause.last;
  }
  if (wrapped && raised.related.length === 0) attach(raised, 'cause', { ...outermost.draft, frames: [] });
  return { language: 'ruby', raised, first, last };
}

function readException(lines: Lines, listStart: number): { draft: Draft; first: number; last: number } {
  const { frames, last } = readFrames(lines, listStart, readRubyFrame, SKIPPED_LEVELS);
  // A logger that is given the whole backtrace puts its own text before the first frame only.
  const above = lines.preceding(listStart);
  const logged = isLogRecord(lines.text(above))
    ? readRubyFrame(LOGGED_FRAME.exec(lines.text(above))?.[0] ?? '')
    : undefined;
  if (logged) frames.unshift(logged);
  const firstFrame = logged ? above : listStart;

  const failure = lines.above(firstFrame, LONGEST_PASSAGE, RSPEC_FAILURE, isLogRecord);
  if (failure === undefined) {
    const header = findRubyHeader(lines, firstFrame);
    return { draft: draftOf(header, frames), first: header?.at ?? firstFrame, last };
  }

  // RSpec echoes the topmost line in `lib`, `app` or a spec, and gives a failed expectation no type.
  const code = matchGroups(lines.text(failure), RSPEC_FAILURE)?.code ?? '';
  const own = frames.find(({ file = '' }) => /^\.\/(?:lib|app|spec)\/|_spec\.rb$/.test(file));
  if (own && !code.includes('Unable to find')) echo(own, code);
  const typed = lines.below(failure, firstFrame - failure, /^[A-Z][\w:]*:$/);
  // Before version 3.4, no blank line stands between the code and the type.
  const isType = (at: number) =>
    (at === failure + 1 || lines.text(at - 1) === '') && !/^(?:Diff|Expected|Got):/.test(lines.text(at));
  const heading =
    typed !== undefined && isType(typed)
      ? { type: lines.text(typed).slice(0, -1), message: messageOf('', lines, typed, firstFrame - 1) }
      : { message: messageOf('', lines, failure, firstFrame - 1) || code.trim() };
  return { draft: draftOf(heading, frames), first: failure, last };
}

function findRubyHeader(lines: Lines, firstFrame: number): Header | undefined {
  const at = lines.previous(firstFrame);
  const typeLast = matchGroups(lines.text(at), TYPE_LAST);
  if (typeLast) return { at, type: typeLast.type, message: typeLast.message ?? '' };
  const header = findRakeHeader(lines, firstFrame) ?? findHeader(lines, firstFrame, HEADER);
  return header && { ...header, message: unwrap(header.message, lines.text(header.at)) };
}

/** A failed migration quotes its cause in a paragraph of its own, so the header is the one below `rake aborted!`. */
function findRakeHeader(lines: Lines, firstFrame: number): Header | undefined {
  const title = lines.above(firstFrame, 40, /^\S+ aborted!$/, isLogRecord);
  if (title === undefined) return undefined;
  const at = lines.next(title);
  const heading = readHeading(lines.text(at), HEADER);
  if (!heading) return undefined;
  return { at: title, type: heading.type, message: messageOf(heading.message, lines, at, firstFrame - 1) };
}

/** The message without the punctuation that its header put around it. */
function unwrap(message: string, headerLine: string): string {
  const closing = message.startsWith('(')
    ? /\):?$/m
    : message.startsWith('-')
      ? /:$/
      : headerLine.includes('#<')
        ? />$/m
        : '';
  return message
    .replace(/^[-:(]/, '')
    .replace(closing, '')
    .trim();
}

// CartTest#test_total [/srv/app/test/cart_test.rb:12]:
const MINITEST_PLACE = /^(?<function>[\w:]+#.*?) \[(?<file>[^[\]]+):(?<line>\d+)\]:$/;

function readMinitestFailure(lines: Lines, at: number): Reading | undefined {
  const frame = matchFrame(lines.text(at), MINITEST_PLACE);
  if (!frame) return undefined;
  const last = lines.paragraphEnd(at, 40);
  const raised = draftOf({ message: messageOf('', lines, at, last) }, [frame]);
  return { language: 'ruby', raised, first: at, last };
}
