import { createHash } from 'node:crypto';
import { closeSync, openSync, writeSync } from 'node:fs';

export const DISTINCT_FAILURES = 20;

const PAGES = ['carts', 'orders', 'invoices', 'search', 'accounts', 'returns', 'labels'];

/** Record `index` of a busy service. Times, ids, users and the numbers in messages differ from each to the next. */
function record(index: number, fails: boolean) {
  const requestId = createHash('md5').update(String(index)).digest('hex');
  const page = PAGES[index % PAGES.length];
  const handler = `handle${String.fromCharCode(65 + (parseInt(requestId.slice(0, 4), 16) % DISTINCT_FAILURES))}`;
  return {
    time: new Date(Date.UTC(2025, 2, 4) + index * 7),
    requestId,
    userId: `u${index % 4999}`,
    message: fails
      ? `GET /${page}/${index} failed`
      : `GET /${page}/${index} answered 200 in ${index % 90} ms`,
    error: fails ? `order ${index} of request ${requestId} has no total` : undefined,
    callers: [
      'total',
      'price',
      handler,
      'route',
      'authorize',
      'trace',
      'measure',
      'dispatch',
      'accept',
      'run',
    ],
  };
}

function textLines({
  time,
  requestId,
  userId,
  message,
  error,
  callers,
}: ReturnType<typeof record>): string[] {
  const head = `${time.toISOString()} ${error ? 'ERROR' : 'INFO '} [traceId=${requestId} userId=${userId}] shop.Web - ${message}`;
  if (!error) return [head];
  const frames = callers.map((name, depth) => `\tat shop.Orders.${name}(Orders.java:${40 + depth * 9})`);
  return [head, `java.lang.IllegalStateException: ${error}`, ...frames];
}

const FORMATS = {
  text: (entry) => textLines(entry).join('\n'),
  'JSON lines': ({ time, requestId, userId, message, error, callers }) => {
    const frames = callers.map((name, depth) => `    at ${name} (/app/src/orders.js:${40 + depth * 9}:11)`);
    const err = error && { type: 'Error', message: error, stack: [`Error: ${error}`, ...frames].join('\n') };
    const level = error ? 50 : 30;
    return JSON.stringify({
      level,
      time: time.getTime(),
      pid: 1,
      name: 'shop',
      requestId,
      userId,
      err,
      msg: message,
    });
  },
  'prefixed text': (entry) =>
    textLines(entry)
      .map((line) => `${entry.time.toISOString()} stdout F ${line}`)
      .join('\n'),
} satisfies Record<string, (entry: ReturnType<typeof record>) => string>;

/** Writes a log in which one record in `failureEvery` has a trace. Returns how many do. */
export function writeLog(
  path: string,
  format: keyof typeof FORMATS,
  bytes: number,
  failureEvery: number,
): number {
  const file = openSync(path, 'w');
  let index = 0;
  for (let written = 0; written < bytes;) {
    const batch = Array.from({ length: 1000 }, () =>
      FORMATS[format](record(++index, index % failureEvery === 0)),
    );
    written += writeSync(file, `${batch.join('\n')}\n`);
  }
  closeSync(file);
  return Math.floor(index / failureEvery);
}
