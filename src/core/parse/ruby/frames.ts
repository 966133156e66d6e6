import { frameOf, matchGroups } from '../frame';
import type { Frame } from '../trace';

// from /srv/app/cart.rb:18:in `total'     # ./spec/cart_spec.rb:7:in 'block (2 levels) in <top (required)>'
// actionpack (7.0.4) lib/action_controller/metal.rb:190:in `dispatch'     3: from main.rb:9:in `<main>'
const FRAME =
  /^(?:(?:\d+: )?from |# |\[?")?(?:(?<module>[\w-]+ \((?:\d[\w.-]*|[\da-f]{7,40})\)) )?(?<file><[^>]+>|(?:[A-Za-z]:)?[^\s:#][^:]*):(?<line>\d+):in [`'‘]?(?<function>[^'’`]+)['’`]?(?<rest>.*)/;

// app/views/carts/show.html.erb:4     from bin/shop:9
const NAMELESS_FRAME =
  /^(?:from (?=\S+$)|(?:# )?(?=\S+\.(?:rb|erb|haml|slim|rake|ru|jbuilder):))(?<file>\S+):(?<line>\d+)$/;

// line 5 of [PROJECT_ROOT]/app/models/cart.rb: block in total
const HONEYBADGER_FRAME = /^line (?<line>\d+) of (?<file>\S+\.(?:rb|erb|haml|slim|rake)): (?<function>.+)/;

// ... 9973 levels...
export const SKIPPED_LEVELS = /^\.\.\. \d+ levels\.\.\.$/;

/** A frame, and what follows it on its line. Quotes are `` `so' `` before Ruby 3.4 and `'so'` since. */
export function splitRubyFrame(text: string): { frame: Frame; rest: string } | undefined {
  const groups = matchGroups(text, FRAME, NAMELESS_FRAME, HONEYBADGER_FRAME);
  return groups && { frame: frameOf(groups), rest: groups.rest ?? '' };
}

export function readRubyFrame(text: string): Frame | undefined {
  const { frame, rest = '' } = splitRubyFrame(text) ?? {};
  return /^(?:"[,\]]?)?$/.test(rest) ? frame : undefined;
}
