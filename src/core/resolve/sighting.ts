import type { Exception, Frame, Language } from '../parse/trace';
import { type FunctionName, functionName } from './function-name';

/** A frame, with all that the trace says of the code at its line. */
export interface Sighting extends FunctionName {
  frame: Frame;
  language: Language;
  line?: number;
  column?: number;
  /** The text of the line. */
  echo?: string;
  /** Words of which the line probably has one: the next frame's function, or the header's own words. */
  clues: string[];
  /** Another frame is above it, so its line makes a call. */
  isCaller: boolean;
}

/** Runtimes call these by themselves, on lines that do not name them. */
const CALLED_IMPLICITLY =
  /^(__\w+|toString|ToString|to_s|valueOf|equals|hashCode|iterator|hasNext|next|close|Dispose|MoveNext|GetEnumerator|Item|drop|deref|from|fmt|index|each|initialize|invoke\w*|call|apply|get|set|panic\w*|gopanic|sigpanic)$/;

export function sightingOf(exception: Exception, index: number, frame: Frame, language: Language): Sighting {
  const [callee, caller] = [exception.frames[index - 1], exception.frames[index + 1]];
  // Ruby prints a built-in method at the line of its caller.
  const isBuiltIn = language === 'ruby' && caller?.line === frame.line && caller?.file === frame.file;
  return {
    frame,
    language,
    line: frame.line,
    column: frame.column,
    echo: frame.source,
    ...(isBuiltIn ? { isNested: false } : functionName(frame, language)),
    isCaller: callee !== undefined,
    clues: callee ? calledNames(callee, language) : namesInHeader(exception),
  };
}

function calledNames(callee: Frame, language: Language): string[] {
  const { name, isNested } = functionName(callee, language);
  // Cart.sum [as total]   com.shop.Cart.<init>
  const alias = /\[as (\w+)\]$|[.$](\w+)\.<init>$/.exec(callee.function?.slice(-200) ?? '');
  const names = [isNested ? undefined : name, alias?.[1] ?? alias?.[2]];
  return names.flatMap((each) => (each && !CALLED_IMPLICITLY.test(each) ? each : []));
}

// (reading 'level')   Cannot invoke "String.length()"   undefined method `level'   cart.total is not a function
const NAME_IN_MESSAGE =
  /(?:reading|setting|property|method|attribute|field|invoke|member function) ['"`]?(?:[\w$.]+\.)?([\w$]+)|\b([\w$]+) is not (?:a function|defined|iterable|a constructor)/;

/** Runtimes raise these by themselves, so a line that names one is no likelier than any other. */
const RAISED_IMPLICITLY =
  /^(Null(Pointer|Reference)|ClassCast|InvalidCast|Arithmetic|ArrayIndex|IndexOutOfRange|StackOverflow|OutOfMemory|ZeroDivision|Division|(Key|Index|Value|Name|NoMethod|Argument)Error)/;

/** A few words with no value among them, which the line that throws may well spell out. */
const PLAIN_MESSAGE = /^(?=.{8,80}$)[\p{L}-]+(?:,? [\p{L}-]+)+[.!]?$/u;

function namesInHeader({ type = '', message }: Exception): string[] {
  const named = NAME_IN_MESSAGE.exec(message.slice(0, 300));
  const name = named?.[1] ?? named?.[2];
  if (name && name !== 'of') return CALLED_IMPLICITLY.test(name) ? [] : [name];
  // org.shop.EmptyCartException   TypeError [ERR_INVALID_CHAR]
  const simpleType = /([A-Z]\w+)(?: \[.*)?$/.exec(type.slice(-100))?.[1];
  const types = simpleType && !RAISED_IMPLICITLY.test(simpleType) ? [simpleType] : [];
  return PLAIN_MESSAGE.test(message) ? [...types, message] : types;
}
