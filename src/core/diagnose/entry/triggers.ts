import type { Codebase } from '../../codebase';
import { code } from '../../sentence';
import { functionAt, ownerLabel } from '../../syntax/queries';
import type { Hit } from '../../syntax/search';
import { baseName } from '../../workspace';
import type { Finding } from '../diagnosis';
import { HTTP_METHODS, TRIGGER_WORDS } from './frameworks';
import type { Entry } from './recognise';

export const MOST_TRIGGERS = 3;

// :id   {id}   <int:id>   [id]   *
const PARAMETER = /^[:{<[*(]/;
// router.post('/a', …)   @PostMapping("/a")   Route::post('a', …)   bus.on('a', …)   // comment
const DECLARES_OR_COMMENTS =
  /^\s*(?:[@*#]|\/\/|\[(?:Http|Route)|import |from |Route::|(?:app|router|server|fastify|mux|r|e)\.(?!inject)\w+\(\s*["'`](?:[A-Z]+ )?\/)|\.(?:on|once|addEventListener|subscribe|handle)\(/;

/** Where the workspace sets an entry point off: the client call, the emit, the enqueue. */
export async function findTriggers(entry: Entry, codebase: Codebase): Promise<Finding[]> {
  const { kind, key, node } = entry;
  const words = TRIGGER_WORDS[kind];
  const wanted = kind === 'route' ? longestFixedPart(key ?? '') : key;
  if (!words || !wanted || wanted.length < 3) return [];

  const hits = await codebase.search(wanted, {
    near: node.file.path,
    wholeWord: kind !== 'route',
    limit: 200,
  });
  const triggers = hits.filter(
    (hit) =>
      !(hit.path === node.file.path && hit.line === node.line) &&
      words.test(hit.text.replace(wanted, '')) &&
      !DECLARES_OR_COMMENTS.test(hit.text) &&
      (kind === 'route' ? requests(hit, entry) : namesWhole(hit.text, wanted, entry.label.startsWith('"'))),
  );
  return Promise.all(
    triggers.slice(0, MOST_TRIGGERS).map(async ({ text, ...place }) => {
      const file = await codebase.syntax(place.path);
      const fn = file && functionAt(file, place.line, place.column);
      return { sentence: `${fn ? ownerLabel(fn) : baseName(place.path)} runs ${code(text)}`, place };
    }),
  );
}

function longestFixedPart(path: string): string | undefined {
  const fixed = path.split('/').map((segment) => (PARAMETER.test(segment) ? '\n' : segment));
  return fixed
    .join('/')
    .split('\n')
    .toSorted((a, b) => b.length - a.length)[0];
}

/** An event that is a string must be the whole of one: `paid` is not `order.paid`. */
function namesWhole(line: string, key: string, isString: boolean): boolean {
  return (
    !isString || [`'${key}'`, `"${key}"`, `\`${key}\``, `:${key}`].some((quoted) => line.includes(quoted))
  );
}

/** Whether a line asks for this route: the same segments at the end of a URL, and no other method. */
function requests({ text }: Hit, { key = '', method }: Entry): boolean {
  const stated = HTTP_METHODS.filter((each) =>
    new RegExp(String.raw`\b${each}(?:json|async)?[("'<]`, 'i').test(text),
  );
  if (method && stated.length > 0 && !stated.includes(method)) return false;

  // `${base}/orders/${id}` and '/orders/' + id + '/pay' both become one word, with 0 for each hole.
  const flat = text
    .replace(/[$#]?\{[^{}'"]{0,60}\}/g, '0')
    .replace(/["'] ?\+ ?[\w.$]{1,60}(?: ?\+ ?["'])?/g, '0');
  const wanted = key.split('/').slice(1);
  return flat.split(/[\s"'`?#(),]/).some((url) => {
    const segments = url.replace(/\/$/, '').split('/').slice(1).slice(-wanted.length);
    return (
      segments.length === wanted.length &&
      wanted.every((part, at) => PARAMETER.test(part) || part === segments[at])
    );
  });
}
