import { frameOf, matchGroups } from '../frame';
import type { Frame } from '../trace';

/**
 * The words around a frame come in the user's display language, so only its structure counts:
 *
 *     at Shop.Cart.Total(Int32 count) in /src/Cart.cs:line 12
 *     在 Shop.Cart.Total(Int32 count) 位置 D:\src\Cart.cs:行号 12
 *     at Shop.Cart.Total (System.Int32 count) [0x0000a] in /src/Cart.cs:12
 *     Shop.Cart.Total (System.Int32 count) (at Assets/Cart.cs:12)
 */
export interface DotnetFrame {
  frame: Frame;
  /** The word for "at"; empty in Unity's console and on ASP.NET's error page. */
  lead: string;
  /** Whether nothing but .NET prints such a line. A bare `at Cart.Total()` could be prose or code. */
  isCertain: boolean;
}

// The name stops at the first bracket that is not part of `(wrapper …)` or of a tuple that is returned.
const CALL =
  /^(?<lead>(?:[\p{L}\p{M}]{1,12}[:：]? ){0,3}?)(?:\(wrapper [\w-]+\) |(?:async |static )?(?:[\w.]{1,60}<.{0,200}?>\?? |(?:void|bool|int|long|string|object|Task|ValueTask|[A-Z]\w{0,60})(?:\[\])?\?? )(?=\w+\.))?(?:new )?(?<function>[\p{L}_<][^\s()]*(?:(?<=,) [^\s()]+){0,9}) ?\((?!wrapper )(?<parameters>[^()]*(?:\([^()]*\)[^()]*){0,9})\)(?<rest>.*)/u;

const SOURCE = String.raw`\.(?:cs|vb|fsx?|csx|cshtml|vbhtml|razor|xaml|as[pc]x|cpp)`;

const PLACES = [
  // (at Assets/Cart.cs:12)     (at <3c9d5e1f>:0)
  /^ \(at (?:<\w+>|(?<file>.+)):(?<line>\d+)\)$/,
  // [0x0000a] in /src/Cart.cs:12     <0x41f2a0 + 0x00023> in <174b5ea6>:0
  /^ (?:\[0x[\da-f]+\]|<0x[^>]+>)(?: in (?:<[^>]+>|(?<file>.+)):(?<line>\d+))?$/,
  // in /src/Cart.cs:line 12     hely: C:\src\Cart.cs, sor: 12     /src/Cart.cs içinde: satır 12
  new RegExp(
    String.raw`^(?:\+[^/\\]{0,200}?)? (?:[\p{L}\p{M}]{1,12}[:：]? )?(?<file>\S.*?${SOURCE})(?:[ :,：][^\d/\\]{0,20}(?<line>\d+)[^\d/\\]{0,8})?$`,
    'u',
  ),
  // in /src/Cart.cs:line 12|url: /cart, where a logger goes on after the last frame
  new RegExp(String.raw`^ in (?<file>\S.*?${SOURCE}):line (?<line>\d+)\W`),
];

// Int32 count, List`1 items     System.String vehicle     Closure, Object
const PARAMETERS = /^(?:|[A-Za-z(<][\w\s.,`&*+<>[\]()?/=:\p{L}]*)$/u;

export function readDotnetFrame(text: string): DotnetFrame | undefined {
  const call = matchGroups(text.replace(/<---$/, '').trimEnd(), CALL);
  if (!call || !PARAMETERS.test(call.parameters ?? '')) return undefined;
  const { lead = '', rest = '' } = call;
  const place = matchGroups(rest, ...PLACES);
  // Ahead-of-time builds and ASP.NET's old error page add an offset, and Demystifier a lambda's signature.
  if (!place && !/^(?:$| ?\+ ?(?:0x)?[\da-f]+$|\+[\w(])/.test(rest)) return undefined;
  if (lead === '' && !/[.:]/.test(call.function ?? '')) return undefined;
  const isCertain = place !== undefined && (place.file === undefined || place.line !== undefined);
  const frame = frameOf({ function: call.function, ...place });
  if (!frame.file) frame.parameters = call.parameters ?? '';
  return { frame, lead: lead.trim(), isCertain };
}
