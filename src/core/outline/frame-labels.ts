import { type Exception, headline } from '../parse/trace';
import type { ResolvedFrame } from '../resolve/resolved';
import { baseName, shortPlace } from '../workspace';

/** A frame's function without its package or parameters: `Cart.total` for `com.shop.Cart.total(int)`. */
export function frameName(frame: ResolvedFrame): string {
  const name = frame.originalFunction ?? frame.function;
  if (!name) return '(anonymous)';
  const segments = name.slice(name.lastIndexOf('/') + 1).split('.');
  // Go's `cart.(*Cart).Total` has parentheses that are not parameters: those follow a dot.
  const withParameters = segments.findIndex((segment) => segment.indexOf('(') > 0);
  const named = withParameters < 0 ? segments : segments.slice(0, withParameters + 1);
  const short = named.slice(-2).join('.');
  return (withParameters < 0 ? short : short.slice(0, short.lastIndexOf('('))) || name;
}

/** `cart.py:12`: where the frame is in the workspace, else where it was printed to be. */
export function frameLocation({ resolved, file, line, module }: ResolvedFrame): string {
  if (resolved) return shortPlace(resolved);
  if (!file) return module ?? '';
  const name = baseName(file.split('?', 1)[0] ?? file);
  return line ? `${name}:${line}` : name;
}

/** The place as the runtime printed it. */
export function printedLocation({ file, line, column }: ResolvedFrame): string {
  return [file, line, column].filter(Boolean).join(':');
}

/** An exception's type without its package. */
export function shortType(type: string): string {
  return type.slice(Math.max(type.lastIndexOf('.'), type.lastIndexOf('\\')) + 1) || type;
}

/** An exception on one line, without its type's package. */
export function errorLine(exception: Exception): string {
  return headline({ ...exception, type: exception.type && shortType(exception.type) });
}
