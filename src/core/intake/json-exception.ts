import { isFields, isList, plainKey, textAt, type Fields } from './fields';
import { printFrames } from './json-frames';
import { styleOf, type ExceptionFields, type Style } from './json-styles';
import { findLandmark, hasLandmark } from './landmark';

const STACK_KEY = /(?:stack|trace|traceback|frames|stacktracestring|stacktraceelements)$/;
const CAUSE_KEY = /^(?:cause|causedby|innerexception|innererror|inner|previous|reason)$/;
const CHAIN_KEY = /^(?:exceptions?|details)$/;

const OWNERS = ['error', 'exception', 'exc', 'err', ''];
const owned = (names: string[]) => OWNERS.flatMap((owner) => names.map((name) => owner + name));
const TYPE_KEYS = [
  ...owned(['type', 'class', 'classname', 'kind', 'typename', 'name']),
  'exception',
  'error',
];
const MESSAGE_KEYS = [...owned(['message', 'value']), 'error', 'err', 'msg', 'description', 'event'];

// KeyError   java.io.IOException   Shop::NoCart   App\NoCart, but not a logger's `orders` or a level
const TYPE = /^(?!ERROR$|FATAL$)(?:[\w$]+(?:\.|::|\\))*[A-Z][\w$`]*$/;

/** One exception of a record. `stack` has no header where the type and message have fields of their own. */
interface Part extends ExceptionFields {
  stackKey: string;
  style: Style;
  hasHeader: boolean;
}

/**
 * An object with a stack, and its causes, as the text that the runtime would have printed.
 * `keys` are those of the object that the text stands for.
 */
export function printException(fields: Fields): { text: string; keys: (string | undefined)[] } | undefined {
  const raised = readPart(fields);
  if (!raised) return undefined;
  const chain = [raised];
  const causeKeyOf = (outer: Fields) =>
    Object.keys(outer).find((key) => CAUSE_KEY.test(plainKey(key)) && isFields(outer[key]));
  const causeOf = (outer: Fields) => outer[causeKeyOf(outer) ?? ''];
  // Some serializers put the causes into the outer stack as well.
  const hasCauses = /^\s?(?:caused by:|---> |The above exception|During handling)/im.test(raised.stack);
  for (let cause = causeOf(fields); isFields(cause) && !hasCauses; cause = causeOf(cause)) {
    const part = readPart(cause);
    if (part) chain.push(part);
  }
  return { text: printChain(raised.style, chain), keys: [raised.stackKey, causeKeyOf(fields)] };
}

/** A chain given as a list, the raised exception first. */
export function printExceptionList(key: string, list: unknown[]): string | undefined {
  if (!CHAIN_KEY.test(plainKey(key))) return undefined;
  const chain = list.filter(isFields).flatMap((fields) => readPart(fields) ?? []);
  const [raised] = chain;
  return raised && !raised.hasHeader && chain.length > 1 ? printChain(raised.style, chain) : undefined;
}

function readPart(fields: Fields): Part | undefined {
  for (const key of Object.keys(fields)) {
    const stack = STACK_KEY.test(plainKey(key)) ? readStack(key, fields) : undefined;
    if (!stack) continue;
    if (stack.hasHeader)
      return { stack: stack.stack, style: stack.style, hasHeader: true, stackKey: key, message: '' };
    const owner = isFields(fields.exception) ? fields.exception : fields;
    const type = textAt(owner, TYPE_KEYS, TYPE);
    const message =
      MESSAGE_KEYS.map((name) => textAt(owner, [name])).find((text) => text && text !== type) ?? '';
    const place = [textAt(owner, ['file']), textAt(owner, ['line'])].filter(Boolean).join(':');
    const bare = type && message.startsWith(`${type}: `) ? message.slice(type.length + 2) : message;
    return { ...stack, stackKey: key, type, message: bare, place };
  }
  return undefined;
}

function readStack(key: string, fields: Fields): Pick<Part, 'stack' | 'style' | 'hasHeader'> | undefined {
  const value = fields[key];
  if (isFields(value)) return 'frames' in value ? readStack('frames', { frames: value.frames }) : undefined;
  const printed = isList(value) ? printFrames(value, key) : undefined;
  if (printed) return { ...printed, hasHeader: false };
  const lines = isList(value) ? value.filter((line) => typeof line === 'string') : undefined;
  const stack = lines?.map((line) => line.replace(/\r?\n$/, '')).join('\n') ?? value;
  if (typeof stack !== 'string' || !hasLandmark(stack)) return undefined;
  const style = styleOf(stack);
  return {
    stack: stack.replace(/^[\r\n]+/, '').trimEnd(),
    style,
    hasHeader: style.hasHeader?.(stack) ?? startsWithHeader(stack),
  };
}

function startsWithHeader(stack: string): boolean {
  const firstLine = stack
    .trimStart()
    .split(/[\r\n]/, 1)
    .join('');
  const landmark = findLandmark(firstLine);
  return (
    !(landmark?.isFrame && (landmark.start === 0 || !firstLine.includes(': '))) && !/^at \S/.test(firstLine)
  );
}

function printChain(style: Style, chain: Part[]): string {
  return style.chain(chain.map((part) => (part.hasHeader ? part.stack : style.whole(part))));
}
