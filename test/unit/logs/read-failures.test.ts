import assert from 'node:assert/strict';
import { byHarm } from '../../../src/core/logs/logged-failure';
import { readFailures } from '../../../src/core/logs/read-failures';
import { readTime } from '../../../src/core/logs/time';
import { causeChain } from '../../../src/core/parse/trace';
import { summary } from '../intake/read';
import { WRAPPERS } from '../intake/wrappers';
import { samples } from '../parse/fixtures';
import { counts, jsonLines, nameFor, ordinary, stack } from './support';

const TIME = '2025-03-04T10:00:00.000Z';
const MILLISECONDS = Date.parse(TIME);
const TRACE_ID = '4bf92f3577b34da6a3ce929d0e0e4736';
const STACK = stack('add');

describe('the facts of a record', () => {
  const known = { firstSeen: TIME, services: ['shop'], releases: ['1.2.0'], users: 1, requestId: TRACE_ID };
  const pair = (key, stringValue) => ({ key, value: { stringValue } });
  const ecs = {
    '@timestamp': TIME,
    'log.level': 'error',
    service: { name: 'shop', version: '1.2.0' },
    ecs: { version: '8.1' },
    'trace.id': TRACE_ID,
    user: { id: 7 },
    error: { stack_trace: STACK },
  };
  const pino = {
    level: 50,
    time: MILLISECONDS,
    pid: 1,
    name: 'shop',
    version: '1.2.0',
    trace_id: TRACE_ID,
    userId: 7,
    err: { stack: STACK },
  };
  const records = {
    pino,
    ECS: ecs,
    Datadog: {
      date: TIME,
      status: 'error',
      service: 'shop',
      dd: { trace_id: TRACE_ID, version: '1.2.0' },
      usr: { id: 7 },
      error: { stack: STACK },
    },
    'Cloud Logging': {
      timestamp: TIME,
      severity: 'ERROR',
      trace: `projects/p/traces/${TRACE_ID}`,
      jsonPayload: { serviceContext: { service: 'shop', version: '1.2.0' }, user: 'ada', message: STACK },
    },
    'an Elasticsearch export': { took: 3, hits: { total: { value: 1 }, hits: [{ _id: 'a', _source: ecs }] } },
    'a CloudWatch export': { events: [{ timestamp: MILLISECONDS, message: JSON.stringify(pino) }] },
    'a CloudWatch Insights export': {
      results: [
        [
          { field: '@timestamp', value: '2025-03-04 10:00:00.000' },
          { field: '@message', value: JSON.stringify(pino) },
        ],
      ],
    },
    'an OTLP export': {
      resourceLogs: [
        {
          resource: { attributes: [pair('service.name', 'shop'), pair('service.version', '1.2.0')] },
          scopeLogs: [
            {
              scope: { version: '9.9' },
              logRecords: [
                {
                  timeUnixNano: `${MILLISECONDS}000000`,
                  severityNumber: 17,
                  traceId: TRACE_ID,
                  attributes: [pair('exception.stacktrace', STACK), pair('enduser.id', '7')],
                },
              ],
            },
          ],
        },
      ],
    },
  };

  function check(text) {
    const { failures, notes } = readFailures(text);
    assert.deepEqual(notes, []);
    assert.deepEqual(
      failures.map(({ production }) => production),
      [{ source: 'log', events: 1, lastSeen: TIME, ...known }],
    );
    assert.equal(failures[0].level, 'error');
  }

  for (const [name, record] of Object.entries(records)) {
    it(`are read from ${name}, on one line or indented`, () => {
      check(JSON.stringify(record));
      check(JSON.stringify(record, null, 2));
    });
  }

  it('are read from a line of text', () =>
    check(
      `shop-1  | 2025-03-04 10:00:00 ERROR [traceId=${TRACE_ID}, user=7, release=1.2.0] failed\n${STACK.replace(/^/gm, 'shop-1  | ')}`,
    ));

  it('are read through no-break spaces', () => {
    assert.equal(
      readFailures(`2025-03-04\u00a010:00:00 ERROR failed\n${STACK}`).failures[0].production.firstSeen,
      TIME,
    );
  });

  it('do not pass from a routine record to the crash after it', () => {
    const { production } = readFailures(
      `2025-03-04 10:00:00 INFO user=7 request_id=${TRACE_ID} served\n${STACK}`,
    ).failures[0];
    assert.deepEqual(production, { source: 'log', events: 1, firstSeen: TIME, lastSeen: TIME });
  });

  it('are absent for a bare trace', () =>
    assert.equal(readFailures(STACK).failures[0].production, undefined));

  it('include the time in any usual form', () => {
    const forms = [
      '2025-03-04T11:00:00+01:00',
      '2025/03/04 10:00:00',
      '[04/Mar/2025:05:00:00 -0500]',
      'Mar 04, 2025 10:00:00 AM',
      'Tue Mar  4 10:00:00 2025',
      '1741082400',
      '1741082400000000',
    ];
    for (const form of forms) assert.equal(readTime(form), MILLISECONDS, form);
    assert.equal(readTime('03/04/2025 10:00:00'), undefined);
  });
});

describe('groups', () => {
  const failing = (name, times, fields = (index) => ({ time: MILLISECONDS + index })) =>
    Array.from({ length: times }, (_, index) => ({
      level: 'error',
      ...fields(index),
      stack: stack(name, `no cart ${index}`),
    }));

  it('come in order of first appearance, and are ranked by harm', () => {
    const log = [
      ...failing('rare', 1),
      ...failing('often', 9),
      ...failing('widespread', 6, (index) => ({ userId: index })),
      ...failing('deadly', 1, () => ({ level: 'fatal' })),
      ...failing('handled', 9, () => ({ level: 'warn' })),
    ];
    const { failures } = readFailures(jsonLines(log));
    const names = (list) => list.map(({ exceptions }) => exceptions[0].frames[0].function);
    assert.deepEqual(names(failures), ['rare', 'often', 'widespread', 'deadly', 'handled']);
    assert.deepEqual(names(byHarm(failures)), ['widespread', 'deadly', 'often', 'handled', 'rare']);
  });

  it('have trends over one span of time', () => {
    const steady = failing('steady', 1200, (index) => ({ time: MILLISECONDS + index * 1000 }));
    const late = failing('late', 3, () => ({ time: MILLISECONDS + 1_150_000 }));
    const [first, second] = readFailures(jsonLines([...steady, ...late])).failures;
    assert.ok(
      first.trend.every((count) => Math.abs(count - 100) < 10),
      String(first.trend),
    );
    assert.deepEqual(second.trend, [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3]);
  });

  it('are capped, and say so', () => {
    const { failures, notes } = readFailures(
      jsonLines(Array.from({ length: 1003 }, (_, index) => ({ stack: stack(nameFor(index)) }))),
    );
    assert.equal(failures.length, 1000);
    assert.match(notes.join(), /first 1,000 distinct failures.* 3 occurrences of others are left out/);
  });

  it('count damaged lines and make no failure of them', () => {
    const [whole] = jsonLines(failing('add', 1)).split('\n');
    const reading = readFailures(
      [whole, whole.slice(0, -30), whole, 'ck":"half"}', whole, `{"a":1,${whole.slice(0, -20)}}`].join('\n'),
    );
    assert.deepEqual(counts(reading), [3]);
    assert.deepEqual(reading.notes, ['Skipped 3 damaged lines (the first is line 2).']);
  });

  it('read a whole record with text after it, but not one with half another', () => {
    const [whole] = jsonLines(failing('add', 1)).split('\n');
    const reading = readFailures([whole, `${whole} [] 12ms`, `${whole}{"msg":"ha`].join('\n'));
    assert.deepEqual(counts(reading), [2]);
    assert.deepEqual(reading.notes, ['Skipped 1 damaged line (line 3).']);
  });

  it('fall back on a damaged record that holds the only trace', () => {
    const reading = readFailures(`{"msg":"started"}\n${JSON.stringify({ stack: STACK }).slice(0, -2)}`);
    assert.deepEqual(counts(reading), [1]);
    assert.match(reading.notes[0], /damaged record/);
  });

  it('do not take another request for theirs because a counter repeats', () => {
    const records = [
      { time: MILLISECONDS - 3_600_000, reqId: 7, msg: 'before the restart' },
      { time: MILLISECONDS - 2, reqId: 7, msg: 'GET /cart?token=ghp_abcdefghijklmnopqrstuvwx' },
      { time: MILLISECONDS - 1, reqId: 77, msg: 'another request' },
      { time: MILLISECONDS, reqId: 7, msg: 'failed', stack: STACK },
    ];
    const { timeline } = readFailures(jsonLines(records)).failures[0].production;
    assert.deepEqual(
      timeline.map(({ message }) => message),
      ['GET /cart?token=[redacted]', 'failed'],
    );
  });
});

describe('a long log', () => {
  const gap = ordinary(90).trimEnd();
  const fingerprints = (text) => readFailures(text).failures.map(({ fingerprint }) => fingerprint);

  for (const wrapper of [undefined, 'compose', 'docker', 'jsonField']) {
    it(`gives the failures of every sample, ${wrapper ?? 'bare'}`, () => {
      const wrap = WRAPPERS[wrapper] ?? String;
      const texts = samples.map(({ name, text }) => ({
        name,
        text: wrap(text.trimEnd()),
      }));
      const found = new Set(
        fingerprints(ordinary() + texts.map(({ text }) => `${wrap(gap)}\n${text}\n`).join('')),
      );
      const missed = texts.filter(({ text }) => fingerprints(text).some((one) => !found.has(one)));
      assert.deepEqual(
        missed.map(({ name }) => name),
        [],
      );
    });
  }

  it('counts every occurrence at its line, with any line ends', () => {
    const log = `${ordinary()}${`2025-03-04 10:00:01 ERROR failed\n${STACK}\n${ordinary(7)}`.repeat(900)}`;
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      const { failures } = readFailures(log.replaceAll('\n', lineEnd));
      assert.deepEqual(
        failures.map(({ count, sighting }) => [count, sighting.line]),
        [[900, 24_002]],
      );
    }
  });

  it('reads past a routine record in the middle of a trace', () => {
    const { failures } = readFailures(ordinary() + STACK.replaceAll('\n', `\n${ordinary(2)}`));
    assert.deepEqual(failures.map(summary), ['Error: no cart @ /app/cart.js:3 /app/main.js:8']);
  });

  it('tells apart records that have the same stack, and takes the facts of each repeat', () => {
    const frames = STACK.slice(STACK.indexOf('\n') + 1);
    const errors = [
      { stack: STACK },
      { stack: STACK, cause: { stack: stack('load') } },
      { type: 'TypeError', message: 'no cart', stack: frames },
      { type: 'RangeError', message: 'no cart', stack: frames },
    ];
    const records = ['ada', 'bo', 'cy'].flatMap((user) => errors.map((err) => ({ user, err })));
    const { failures } = readFailures(ordinary() + jsonLines(records));
    assert.deepEqual(
      failures.map(({ count, production }) => [count, production.users]),
      errors.map(() => [3, 3]),
    );
  });

  it('finds a trace among routine records that name source files', () => {
    const routine = '2025-03-04 10:00:00,000 INFO GET /health answered 200 cart.go:31\n'.repeat(20_000);
    const { failures } = readFailures(`${routine}${STACK}\n${routine}`);
    assert.deepEqual(failures.map(summary), ['Error: no cart @ /app/cart.js:3 /app/main.js:8']);
  });

  it('cuts no trace in two where a run of them is too long to read at once', () => {
    const trace = `${stack('add', 'x'.repeat(2000))}\n`;
    const reading = readFailures(trace.repeat(7000));
    assert.deepEqual([counts(reading), reading.notes], [[7000], []]);
  });

  it('splits an export that is one huge line, under any key', () => {
    const rows = Array.from({ length: 40_000 }, (_, index) =>
      index % 1000 === 0 ? { stack: STACK } : { message: 'GET /health answered {200} "ok" ]' },
    );
    for (const key of ['events', 'rows']) {
      const reading = readFailures(JSON.stringify({ [key]: rows }));
      assert.deepEqual([counts(reading), reading.notes], [[40], []]);
    }
  });

  it('reads on after a broken record of an export', () => {
    const text = JSON.stringify([{ message: 'cut "here"' }, { message: STACK }], null, 2).replace(
      'here\\""',
      '',
    );
    const reading = readFailures(text);
    assert.deepEqual([counts(reading), reading.failures[0].sighting.line], [[1], 5]);
    assert.match(reading.notes[0], /damaged line/);
  });

  it('reads an export up to where it was cut off', () => {
    const reading = readFailures(
      JSON.stringify({ events: [{ message: STACK }, { message: STACK }] }, null, 2).slice(0, -40),
    );
    assert.deepEqual(counts(reading), [1]);
    assert.match(reading.notes[0], /1 damaged line/);
  });
});

describe('extreme input', () => {
  it('reads a line of 2 MB', () =>
    assert.deepEqual(counts(readFailures(stack('add', 'x y '.repeat(2 ** 19)))), [1]));

  it('keeps both ends of 100,000 frames, and says so', () => {
    const lines = Array.from(
      { length: 100_000 },
      (_, at) => `web-1  |     at add (/app/cart.js:${at + 1}:9)`,
    );
    const { failures, notes } = readFailures(`Error: deep\n${lines.join('\n')}`);
    const { frames } = failures[0].exceptions[0];
    assert.deepEqual([frames.length, frames[0].line, frames.at(-1).line], [10_000, 1, 100_000]);
    assert.match(notes[0], /^Left out the middle of 1 trace, as one keeps at most 10,000 frames/);
  });

  it('keeps each frame of a very long Python stack with its own code', () => {
    const frame = (_, at) => `  File "/app/cart.py", line ${at + 1}, in add\n    add(${at + 1})\n    ^^^\n`;
    const body = Array.from({ length: 25_000 }, frame).join('');
    const { failures, notes } = readFailures(`Traceback (most recent call last):\n${body}KeyError: 'sku'`);
    const { frames } = failures[0].exceptions[0];
    assert.deepEqual([frames[0].line, frames.at(-1).line, notes.length], [25_000, 1, 1]);
    assert.ok(frames.every(({ line, source }) => source === `add(${line})`));
  });

  it('counts every one of 25,000 traces in a row', () => {
    for (const trace of [STACK, STACK.replaceAll('\n', '\\n')]) {
      const reading = readFailures(`${trace}\n`.repeat(25_000));
      assert.deepEqual([counts(reading), reading.notes], [[25_000], []]);
    }
  });

  it('counts repeats of the first failures, however many others come between', () => {
    const traces = Array.from({ length: 3000 }, (_, at) => `${stack(nameFor(at))}\n`).join('');
    const reading = readFailures(traces + traces);
    assert.deepEqual(counts(reading), new Array(1000).fill(2));
    assert.match(reading.notes[0], /4,000 occurrences of others are left out/);
  });

  it('keeps the way to the root of 20,000 causes nested in JSON', () => {
    const link = (_, at) => `{"stack":"java.lang.Error: ${at + 1}\\n\\tat a.B.c(B.java:3)","cause":`;
    const links = Array.from({ length: 20_000 }, link).join('');
    const { failures, notes } = readFailures(`${links}null${'}'.repeat(20_000)}`);
    const chain = causeChain(failures[0]);
    assert.deepEqual([chain.length, chain[0].message, chain.at(-1).message], [1000, '1', '20000']);
    assert.match(notes[0], /^Left out the middle of 1 trace/);
  });

  it('finds a stack under 100,000 levels of JSON', () => {
    assert.deepEqual(
      counts(readFailures(`${'{"a":['.repeat(50_000)}${JSON.stringify(STACK)}${']}'.repeat(50_000)}`)),
      [1],
    );
  });

  it('skips a line that is too long, says so, and reads on', () => {
    const { failures, notes } = readFailures(`${'x'.repeat(13 * 2 ** 20)}\n${STACK}`);
    assert.deepEqual([failures[0].sighting.line, notes], [2, ['Skipped 1 line longer than 12 MB.']]);
  });

  it('says that binary data is no text', () => {
    assert.deepEqual(readFailures('\x7fELF\x02\x01\x01\0\0\0\0'.repeat(100)), {
      failures: [],
      notes: ['This is binary data, not text.'],
    });
  });
});
