import { isFields, type Fields } from '../intake/fields';
import { findJson, readPairs } from '../intake/json-values';
import { nextLineStart } from './blocks';
import { mergeFacts, readLevel, type Facts } from './facts';
import { recordFacts } from './record-facts';
import { readTime } from './time';

/** The facts of one line of a log. `records` are the JSON objects in it, where those are known already. */
export function lineFacts(line: string, records: readonly Fields[] = []): Facts {
  const [json] = records.length === 0 && line.includes('{"') ? findJson([line.trimEnd()]) : [];
  const objects = isFields(json?.value) ? [json.value] : records;
  if (objects.length === 0) return textFacts(line);
  const stated = recordFacts(objects);
  const before = line.slice(0, Math.max(line.indexOf('{"'), 0));
  // A collector wraps a line of text in a record, or puts a prefix before a record.
  const inner = stated.level ? {} : textFacts(stated.message ?? '');
  const facts = mergeFacts({ ...stated, message: inner.message ?? stated.message }, inner);
  return before ? mergeFacts(facts, textFacts(before)) : facts;
}

/** Times, levels and names stand near the start of a line. */
const HEAD = 160;
const LONGEST_READ = 2000;

// ERROR   [warn]   local.ERROR:   fail:
const LEVEL =
  /\b(TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|ERR|SEVERE|FATAL|CRITICAL)\b|[[ ](debug|info|warn(?:ing)?|error|fatal|fail)[\]:]/;

const SERVICES = [
  // web-1  |
  /^([a-z][\w.-]{0,80}?)(?:[-_]\d+)? +\| /,
  // [pod/web-7d9c/server]
  /^\[pod\/[^/\]]{1,80}\/([^\]]{1,80})\]/,
  // [orders,4bf92f3577b34da6,00f067aa0ba902b7]
  /\[([a-z][\w-]{0,80}),[\da-f]{16,32},/,
  // --- [orders] [main]
  / --- \[([a-z][\w-]{0,80})\] \[/,
  // Jul 19 23:05:37 attic postbox[2284]:   app[web.1]:
  /\d\]: (?:(?<=\d (?:\S{1,80} )?([a-z][\w.-]{0,80})\[\d+\]: )|(?<=\d app\[([a-z]{1,40})\.\d+\]: ))/,
];

// [c81f4a62-0d3e-4b97-8a15-6e2f9d7c0b38]   [orders,4bf92f3577b34da6,00f0]   [req-4k]   or between tabs
const TAGGED_ID =
  /[[,\t]((?:req-)?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{32}|[\da-f]{16}|req[-_][\w-]{1,64})[\],\t -]/;

// [trace_id=4bf92f35, user=7]   RequestId: 9d41f0aa
const PAIR_PUNCTUATION = /[[\](){},;]/g;
const ID_WITH_COLON = /:(?<=[a-z_-](?:id|Id|ID):) ?/g;

// ] [main] [request_id=9c25bb9c] -
const TAGS = /^(?:[\s\]:|-]|\[[^\]]{0,200}\](?=\s*\S))+/;

function textFacts(line: string): Facts {
  const text = line
    .slice(0, Math.min(LONGEST_READ, nextLineStart(line, 0)))
    .replaceAll('\u00a0', ' ')
    .trimEnd();
  const head = text.slice(0, HEAD);
  const level = LEVEL.exec(head);
  const pairs = /=|[dD]:/.test(text)
    ? readPairs(text.replace(PAIR_PUNCTUATION, ' ').replace(ID_WITH_COLON, '='))
    : {};
  const stated = recordFacts([pairs]);
  const tagged = TAGGED_ID.exec(text.slice(0, 2 * HEAD))?.[1];
  const service = SERVICES.find((pattern) => pattern.test(head))?.exec(head);
  return mergeFacts(
    { time: readTime(head), level: readLevel(level?.[1] ?? level?.[2] ?? '') },
    mergeFacts(stated, {
      service: service?.[1] ?? service?.[2],
      requestIds: tagged ? [tagged] : undefined,
      message: level ? text.slice(level.index + level[0].length).replace(TAGS, '') : text,
    }),
  );
}
