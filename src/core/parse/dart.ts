import { draftOf } from './draft';
import { firstFrameLine, matchFrame, matchGroups, readFrames } from './frame';
import { findHeader, messageOf, type Header, type HeaderGrammar } from './header';
import type { Layout, Reading } from './layout';
import type { Lines } from './lines';
import { isLogRecord } from './log-record';
import type { Frame } from './trace';

/** The Dart VM, `package:stack_trace`, and the reports of Flutter and `dart test` around them. */
export const dartStack: Layout = { cue: /\.dart(?::\d|\)| \d)|\(dart:/, read };

const FRAMES = [
  // #1      Cart.total.<anonymous closure> (package:shop/cart.dart:88:27)
  /^#\d+ +(?<function>\S[^(]*) \((?<file>dart:[^:)]+|.+?\.dart)(?::(?<line>\d+)(?::(?<column>\d+))?)?\)$/,
  // package:shop/cart.dart 88:27  Cart.total
  /^(?<file>\S+\.dart(?:\.js)?|\S+dart_sdk\.js) (?<line>\d+)(?::(?<column>\d+))? +(?<function>\S.*)/,
  // at Cart.total(cart.dart:88), in Crashlytics
  /^at (?<function>[^\s(][^(]*?) ?\((?<file>[^()]+\.dart)(?::(?<line>\d+))?\)$/,
  // dart:core                     List.first
  /^(?<file>(?:dart|package):[\w/.-]+) +(?<function>(?:new )?\S+)$/,
];

// <asynchronous suspension>     ===== asynchronous gap ====     ...     Normal element mounting (24 frames)
const FILLER =
  /^(?:<asynchronous suspension>|=+ asynchronous gap|\.\.\. .*\(\d+ frames\)|\(elided \w+ frames?)/;

// The following StateError was thrown building Album(dirty):
const FLUTTER_NOTICE = /^The following (?<type>.{1,80}?) (?:object )?was thrown\b/;

// Unhandled exception:     [ERROR:flutter/runtime/dart_vm_initializer.cc(41)] Unhandled Exception: Bad state: …
const UNHANDLED = /Unhandled [Ee]xception:(?<rest>.*)/;

// 00:01 +0 -1: Cart adds up [E]
const FAILED_TEST = / \[E\]$/;

const HEADER: HeaderGrammar = {
  // FormatException: Unexpected character     RangeError (index): Invalid value     PlatformException(denied, …)
  // Fatal Exception: io.flutter.plugins.firebase.crashlytics.FlutterError: …
  certain:
    /^(?:(?:Non-f|F)atal Exception: (?:\w+\.){0,9})?(?<type>\w{0,80}(?:Exception|Error))(?: \([^()]*\))?(?:: |(?=\()|$)(?<message>.*)/,
};

function read(lines: Lines, at: number): Reading | undefined {
  if (!readFrame(lines.text(at))) return undefined;
  const firstFrame = firstFrameLine(lines, at, readFrame);
  const { frames, last } = readFrames(lines, firstFrame, readFrame, FILLER);
  const header =
    findFlutterHeader(lines, firstFrame) ??
    findAnnouncedHeader(lines, firstFrame) ??
    findHeader(lines, firstFrame, HEADER) ??
    findPrintedError(lines, firstFrame);
  return { language: 'dart', raised: draftOf(header, frames), first: header?.at ?? firstFrame, last };
}

function readFrame(text: string): Frame | undefined {
  return matchFrame(text, ...FRAMES);
}

/** The notice may wrap; it ends in a colon outside brackets, and the message is the paragraph below it. */
function findFlutterHeader(lines: Lines, firstFrame: number): Header | undefined {
  const at = lines.above(firstFrame, 80, FLUTTER_NOTICE);
  if (at === undefined) return undefined;
  const endsNotice = (text: string, row: number) => {
    const notice = lines.slice(at, row).join('');
    return text.endsWith(':') && notice.split('(').length <= notice.split(')').length;
  };
  const noticeEnd = lines.below(at - 1, Math.min(12, firstFrame - at), endsNotice) ?? at;
  const after = lines.below(
    lines.next(noticeEnd),
    firstFrame - noticeEnd,
    /^(?:$|The relevant|When the exception|#\d)/,
  );
  const type = matchGroups(lines.text(at), FLUTTER_NOTICE)?.type;
  return {
    at,
    type,
    message: messageOf('', lines, noticeEnd, Math.min(after ?? firstFrame, firstFrame) - 1),
  };
}

/** Many of Dart's errors print no type, as in `Bad state: No element`, so the line above them marks their start. */
function findAnnouncedHeader(lines: Lines, firstFrame: number): Header | undefined {
  const at = lines.above(firstFrame, 40, (text) => UNHANDLED.test(text) || FAILED_TEST.test(text));
  if (at === undefined) return undefined;
  const opening = matchGroups(lines.text(at), UNHANDLED)?.rest ?? '';
  const [firstLine = '', ...rest] = messageOf(opening.trim(), lines, at, firstFrame - 1).split('\n');
  const { type, message = firstLine } = matchGroups(firstLine, HEADER.certain) ?? {};
  return { at, type, message: [message, ...rest].join('\n').trim() };
}

/** `print(error); print(stack);` leaves such an error right above the frames. What ends in a colon only introduces them. */
function findPrintedError(lines: Lines, firstFrame: number): Header | undefined {
  const at = lines.preceding(firstFrame);
  const message = lines.text(at);
  const isError = /^\p{L}.*[^:]$/u.test(message) && !isLogRecord(message);
  return isError ? { at, message } : undefined;
}
