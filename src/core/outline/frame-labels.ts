import { type Exception, headline } from '../parse/trace';
import type { ResolvedFrame } from '../resolve/resolved';
import { baseName, shortPlace } from '../workspace';

// Total(System.Int32 count), but not the receiver in Go's cart.(*Cart).Total
const PARAMETERS = /(?<=[\w>\]])\(.*/s;
// example.com/shop/   App\Models\   but not Elixir's arity in total/2, nor Firefox's load/<
const FOLDERS = /^.*[\\/](?=[\p{L}_$])/su;
// The last two of com.shop.Cart.total, or of shop::cart::Cart::total
const LAST_TWO = /(?<=^|\.|::)[^.:]+(?:\.|::)[^.:]+$/;
const LONGEST_NAME = 300;

/** A frame's function without its package or parameters: `Cart.total` for `com.shop.Cart.total(int)`. */
export function frameName(frame: ResolvedFrame): string {
  const name = frame.originalFunction ?? frame.function;
  if (!name) return '(anonymous)';
  const bare = name.slice(0, LONGEST_NAME).replace(PARAMETERS, '').replace(FOLDERS, '');
  return LAST_TWO.exec(bare)?.[0] ?? bare;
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
