import { attach, draftOf, type Draft } from '../draft';
import { frameOf, matchFrame, matchGroups, readFrames } from '../frame';
import { findHeader, messageOf } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { withEnclosingFunctions } from './frames';

/** Symfony's console, with or without `-v`. */
export const symfonyConsole: Layout = { cue: /\.php line \d+:/, read: readSymfonyConsole };

/** Lists of places below a header: Symfony's error page as text, Laravel's console and PHPUnit. */
export const phpPlaces: Layout = { cue: /\.php:\d/, read: readPlaces };

// In Cart.php line 12:
const SYMFONY_TITLE = /^In (?<file>\S+\.php) line (?<line>\d+):$/;

// [Shop\OutOfStock (404)]
const SYMFONY_TYPE = /^\[(?<type>[\w\\@]+)(?: \(-?\d+\))?\]$/;

// Shop\Cart->total() at /srv/app/bin/console:14     at /srv/app/src/Cart.php:12
const SYMFONY_CALL = /^(?:(?<function>[^\s(]*)\(\) )?at (?:n\/a:n\/a|(?<file>.+):(?<line>\d+))$/;

function readSymfonyConsole(lines: Lines, at: number): Reading | undefined {
  let raised: Draft | undefined;
  let effect: Draft | undefined;
  let last = at;
  for (let title = at; SYMFONY_TITLE.test(lines.text(title)); title = lines.next(last)) {
    const opening = lines.next(title);
    if (opening >= lines.end) break;
    const type = matchGroups(lines.text(opening), SYMFONY_TYPE)?.type;
    last = lines.paragraphEnd(opening, 40);
    const message = lines.slice(type ? opening + 1 : opening, last).map((line) => line.trim());
    let frames = [frameOf({ ...matchGroups(lines.text(title), SYMFONY_TITLE) })];
    if (lines.text(lines.next(last)) === 'Exception trace:') {
      const calls = readFrames(lines, lines.next(lines.next(last)), (text) => matchFrame(text, SYMFONY_CALL));
      if (calls.frames.length > 0) frames = withEnclosingFunctions(calls.frames);
      last = calls.last;
    }
    const draft = draftOf({ type, message: message.join('\n').trim() }, frames);
    effect = effect ? attach(effect, 'cause', draft) : draft;
    raised ??= draft;
  }
  return raised && { language: 'php', raised, first: at, last };
}

// /srv/app/src/Cart.php:12     at src/Cart.php:12     (src/Shop.php:30)     2   app/Shop.php:30
const PLACE = /^(?:at |\(|\d+ +)?(?<file>(?:[A-Za-z]:[\\/]|\/)[^:]+|[^\s:(]+):(?<line>\d+)\)?$/;

// at Shop\Cart->total(0.2)     Shop\Cart::total()     12▕ return $sum;     ➜  13▕ …     +14 vendor frames
const BETWEEN_PLACES =
  /^(?:(?:at )?[\w\\]+(?:(?:->|::)[\w\\{}]+)?\(.*\)$|(?:[➜>] +)?\d+[▕|]|(?:\d+ +)?\+\d+ vendor frames|\d+ +\[internal\]|Exception trace:)/;

const HEADER = {
  // Shop\OutOfStock: no tea left     TypeError
  certain: /^(?<type>[\w\\]{0,200}(?:Exception|Error)|[A-Z]\w*\\[\w\\]+)(?::(?<message>.*)|$)/,
};

// 1) Tests\CartTest::testTotal
const PHPUNIT_TITLE = /^\d+\) [\w\\]+::\w/;

function readPlaces(lines: Lines, at: number): Reading | undefined {
  if (!PLACE.test(lines.text(at))) return undefined;
  const title = lines.above(at, 60, PHPUNIT_TITLE, PLACE);
  const typed = findHeader(lines.from(title ?? Math.max(lines.start, at - 8)), at, HEADER);
  const first = title ?? typed?.at;
  if (first === undefined) return undefined;
  const { frames, last } = readFrames(lines, at, (text) => matchFrame(text, PLACE), BETWEEN_PLACES);
  const raised = draftOf(typed ?? { message: messageOf('', lines, first, at - 1) }, frames);
  return { language: 'php', raised, first, last };
}
