import { frameOf, matchFrame, matchGroups } from '../frame';
import type { Frame } from '../trace';

/** A frame in any of the forms that stand by themselves, with no header to vouch for them. */
export function readJavaScriptFrame(text: string): Frame | undefined {
  if (text.startsWith('at ')) return readV8Frame(text.slice('at '.length).trimStart());
  const frame =
    matchFrame(text, GECKO, GECKO_WITHOUT_URL, VITEST, TELEMETRY, REACT_LEGACY, BARE_URL) ??
    (text.startsWith('› ') ? readV8Frame(text.slice('› '.length)) : undefined);
  return frame && (frame.file === undefined || isScript(frame)) ? frame : matchFrame(text, NATIVE_CODE);
}

/** Safari's engine prints an anonymous function as its place alone, which is a frame only beside another. */
export function readFrameBeside(neighbour: string, text: string): Frame | undefined {
  const named = readJavaScriptFrame(text);
  if (named) return named;
  const frame = matchFrame(text, BARE_PATH);
  return frame && isScript(frame) && (/@|\[native code\]/.test(neighbour) || BARE_PATH.test(neighbour))
    ? frame
    : undefined;
}

// main.jsbundle:9:1733
const BARE_PATH = /^(?<file>[^\s:]+):(?<line>\d+):(?<column>\d+)$/;

// async*mount@http://localhost:5173/src/map.ts:35:11     run@http://host/app.js line 2 > eval:1:1
// ./node_modules/@shop/ui/index.js/Card@http://host/vendor.js:9:4, where webpack named a function by its module
const GECKO =
  /^(?:[\w .]{1,40}\*)?(?<function>\S{0,400}?|(?:global|module|eval) code|[gs]et \w+)@(?<file>[\w-]+:\/\/.+?|debugger eval code)(?::| line )(?<line>\d+)(?::(?<column>\d+)| > \S.*)?$/;

// mount@main.jsbundle:35:11, but not a path with a scope or a version: node_modules/@shop/ui.js:3   .pnpm/pg@8.1.0/pg.js:3
const GECKO_WITHOUT_URL =
  /^(?![/\\]|[\w-]+:[/\\])(?:[\w .]{1,40}\*)?(?<function>[^@\s]*|(?:global|module|eval) code|[gs]et \w+)(?<![/\\])@(?!\d+\.\d+\.\d)(?<file>\S+?)(?::| line )(?<line>\d+)(?::(?<column>\d+)| > \S.*)?$/;

// forEach@[native code]
const NATIVE_CODE = /^(?:(?<function>[^@]*)@)?\[(?:native|wasm) code\]$/;

// https://shop.example/app.js:9:1733
export const BARE_URL =
  /^(?<file>(?:https?|file|webpack[\w-]*|[\w-]+-extension|app|capacitor):\/\/\S+):(?<line>\d+):(?<column>\d+)$/;

// ❯ Module.quote src/postage.ts:27:16
const VITEST =
  /^❯ (?:(?<function>(?:new |async |[gs]et )?[^\s/\\]+(?: \[as \w+\])?) )?(?<file>\S.*):(?<line>\d+):(?<column>\d+)$/;

// /vs/base/common/event.ts#311:24 (fire)
const TELEMETRY = /^(?<file>[^\s#[]+)#L?(?<line>\d+):(?<column>\d+)(?: \((?<function>.*)\))?$/;

// in Card (at List.js:12)     in List (created by App)
const REACT_LEGACY = /^in (?<function>\S+) \((?:at (?<file>[^()]+):(?<line>\d+)|created by \S+)\)$/;

// /srv/app/cart.js:12:5)     address at index.android.bundle:1:731204)
const BRACKETED_PLACE = /^(?:address at )?(.*?):(\d+)(?::(\d+))?\)/;

// /srv/app/cart.js:12:5 {
const BARE_PLACE = /^(.*?):(\d+)(?::(\d+)(?![^\s,'"`\]}])|$)/;

// k.restore in src/tabs.ts     Tab.get label in src/tabs.ts
const TELEMETRY_NAME =
  /^(?<function>(?:new |async |(?:[\w$]+\.)?[gs]et )?[^\s/\\]+(?: \[as \w+\])?) in (?<file>.+)/;

// Array.map (<anonymous>)     Promise.all (index 0)     li     <Jasmine>
const UNLOCATED =
  /^(?<function>(?:new )?[^\s(]\S*(?: \[as \S+\])?)(?: \((?:<anonymous>|native|unknown(?: location)?|index \d+|\[native code\]|(?<file>\S*[/\\.]\S*))\))?(?: \{|,)?$/;

/** What V8 prints after `at`; Deno, Bun and Hermes follow it. A path may hold spaces and brackets. */
export function readV8Frame(printed: string): Frame | undefined {
  // Evaluated code has no file, so its frame is the place that called `eval`.
  const evalAt = printed.lastIndexOf('(eval at ');
  const call =
    evalAt >= 0
      ? printed.slice(evalAt + '(eval at '.length)
      : printed.slice(printed.startsWith('async ') ? 'async '.length : 0);

  const bracket = call.startsWith('(') ? 0 : call.indexOf(' (') + 1;
  const bracketed = call[bracket] === '(' ? BRACKETED_PLACE.exec(call.slice(bracket + 1)) : null;
  const place = bracketed ?? BARE_PLACE.exec(call);
  if (!place) return matchFrame(call, UNLOCATED);

  const [, file = '', line, column] = place;
  const named = bracketed
    ? { function: call.slice(0, bracket).trimEnd() }
    : matchGroups(file, TELEMETRY_NAME);
  const frame = frameOf({ file, line, column, ...named });
  return isScript(frame) || (bracketed && column && /^[a-z]/i.test(file)) ? frame : undefined;
}

const SCRIPT_FILE = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|html?|coffee|bundle|jsbundle)(?:[?#]|$)/;

// 10     2025/03/01 10     Mon. 10     http://localhost     src/main.rs
const NOT_SCRIPT = /(?:^|[\sT])\d{1,2}$|^\w+:\/\/[^/]*$|\.(?:rs|php|c|cc|cpp|h|hpp|go|py|rb|java|dart)$/;

/** Tells a place in a script from a time of day, a host and port, or another language's frame. */
export function isScript({ file = '', column }: Frame): boolean {
  return (
    SCRIPT_FILE.test(file) ||
    (column !== undefined && /[/\\:<[]|^(?:REPL|VM\d|debugger eval)/.test(file) && !NOT_SCRIPT.test(file))
  );
}
