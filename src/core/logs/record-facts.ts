import { isFields, isList, plainKey, scalarText, withPairsAsFields, type Fields } from '../intake/fields';
import { parseJson } from '../intake/json-values';
import { LEVELS, readLevel, type Facts } from './facts';
import { readTime } from './time';

/** The names that each fact goes by, best first. A name is a key, or a key with its parent, made plain. */
const NAMES = {
  time: 'timestamp time ts t timeunixnano datetime date asctime timemillis realtimetimestamp endtimeunixnano observedtimeunixnano',
  level: 'levelname loglevel level severitytext severity l lvl status',
  severityNumber: 'severitynumber',
  service:
    'servicename service servicecontextservice application applicationname app appname containername syslogidentifier systemdunit loggroupname loggroup',
  release:
    'release serviceversion servicecontextversion appversion ddversion revisionname version commit gitsha',
  user: 'userid enduserid usrid username useremail user customerid accountid',
  request:
    'traceid tr ddtraceid traceparent trace logginggoogleapiscomtrace correlationid xcorrelationid requestid xrequestid reqid awsrequestid operationid',
  message: 'message msg event body bodystringvalue textpayload m renderedmessage mt messagetemplate log',
  error: 'errmessage errormessage exceptionmessage',
};

type Fact = keyof typeof NAMES;

const MEANINGS = new Map(
  (Object.keys(NAMES) as Fact[]).flatMap((fact) =>
    NAMES[fact].split(' ').map((name, rank) => [name, { fact, rank }] as const),
  ),
);

// What is inside these describes something else than the writer: a `version` in a request is no release.
const PAYLOAD =
  /^(?:req|request|res|response|headers|body|err|error|exception|agent|ecs|scope|host|os|http|url|process|params|query)$/;
const FROM_ANYWHERE: Fact[] = ['request', 'user', 'error'];

const DEEPEST = 4;
const LONGEST_NAME = 200;

/** The facts in JSON objects that lie one in the next, innermost first. */
export function recordFacts(records: readonly Fields[]): Facts {
  const found = findValues(records);
  const first = <T>(fact: Fact, read: (text: string) => T | undefined) => {
    for (const value of found) {
      const meaning = value.fact === fact ? read(value.text) : undefined;
      if (meaning !== undefined) return meaning;
    }
    return undefined;
  };
  const asName = (text: string) =>
    /^(?:|-|null|none|undefined)$/i.test(text) ? undefined : text.slice(0, LONGEST_NAME);
  const ids = found
    .filter(({ fact }) => fact === 'request')
    .map(({ text }) => readRequestId(text))
    .filter((id) => id !== undefined);
  const message = first('message', (text) => text);
  const error = first('error', (text) => (message?.includes(text) ? undefined : text));
  return {
    time: first('time', readTime),
    level:
      first('level', readLevel) ??
      first('severityNumber', (text) => LEVELS[Math.max(0, Math.ceil(Number(text) / 4) - 2)]),
    service: first('service', asName) ?? loggerName(records),
    release: first('release', (text) => (/^\d$/.test(text) ? undefined : asName(text))),
    user: first('user', asName),
    requestIds: ids.length > 0 ? [...new Set(ids)] : undefined,
    message: message && error ? `${message}: ${error}` : (message ?? error),
  };
}

/** Best first: by the rank of the name, but a time or a message deep in a record is seldom its own. */
function findValues(records: readonly Fields[]): { fact: Fact; text: string }[] {
  const found: { fact: Fact; text: string; order: number }[] = [];
  const visited = new Set<unknown>();
  const visit = (fields: Fields, parent: string, depth: number, inPayload: boolean) => {
    visited.add(fields);
    for (const key in fields) {
      const name = plainKey(key);
      const value = opened(fields[key]);
      if (isFields(value)) {
        if (depth < DEEPEST)
          visit(value, name, depth + 1, inPayload || (PAYLOAD.test(name) && value === fields[key]));
        continue;
      }
      const byPath = parent ? MEANINGS.get(parent + name) : undefined;
      const meaning = byPath ?? MEANINGS.get(name);
      const text = meaning && scalarText(value);
      if (!meaning || !text || (inPayload && !byPath && !FROM_ANYWHERE.includes(meaning.fact))) continue;
      found.push({
        fact: meaning.fact,
        text,
        order: meaning.rank + (meaning.fact === 'request' ? 0 : 3 * depth),
      });
    }
  };
  // Outermost first, so that each object is seen under its key. A list between two of them breaks the walk.
  for (const record of records.toReversed()) if (!visited.has(record)) visit(record, '', 0, false);
  return found.sort((a, b) => a.order - b.order);
}

function opened(value: unknown): unknown {
  if (typeof value === 'string') return value.startsWith('{"') ? (parseJson(value) ?? value) : value;
  if (!isList(value)) return value;
  const [time, message] = value;
  const isTimedRow = typeof time === 'string' && /^\d{19}$/.test(time);
  return isTimedRow ? { time, message } : withPairsAsFields(value);
}

/** pino and bunyan call the service `name`, a key that means something else wherever there is no `pid` beside it. */
function loggerName(records: readonly Fields[]): string | undefined {
  const record = records.find(
    (fields) => 'name' in fields && ('pid' in fields || typeof fields.level === 'number'),
  );
  return scalarText(record?.name)?.slice(0, LONGEST_NAME);
}

// 00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01   projects/shop/traces/4bf92f35   req-4k
const REQUEST_ID =
  /^(?:00-([\da-f]{32})-[\da-f]{16}-\d\d|projects\/[^/]+\/traces\/(\w+)|([\w.:=+/|-]{1,128}))$/;

function readRequestId(text: string): string | undefined {
  const [, fromParent, fromPath, plain] = REQUEST_ID.exec(text) ?? [];
  const id = fromParent ?? fromPath ?? plain;
  // Tracers write zeros, and formatters a word, where there is no request.
  return id && !/^(?:[0-]+|null|none|undefined|unknown|n\/a|true|false)$/i.test(id) ? id : undefined;
}
