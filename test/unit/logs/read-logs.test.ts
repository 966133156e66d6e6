import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { readFailures } from '../../../src/core/logs/read-failures';
import { headline } from '../../../src/core/parse/trace';
import { linesAround } from '../../../src/services/logs/lines-around';
import { followRequest, readLogs } from '../../../src/services/logs/read-logs';
import { diskProject } from '../../support/project';
import { counts, fixture, ordinary, stack } from './support';

function file(name, content) {
  const path = join(diskProject(), name);
  writeFileSync(path, content);
  return path;
}

function stream(bytes, size) {
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
  return { name: 'standard input', bytes: Readable.from(pieces) };
}

const groups = ({ failures }) =>
  failures.map(({ count, exceptions }) => `${count}× ${headline(exceptions[0])}`);
const wherever = ({ failures }) =>
  failures.map((failure) => ({ ...failure, sighting: { ...failure.sighting, file: '' } }));

describe('logs of real loggers', () => {
  const check = (name, expected) =>
    it(`groups ${name}`, async () => assert.deepEqual(groups(await readLogs([fixture(name)])), expected));

  check('gateway', [
    "2× TypeError: Cannot read properties of undefined (reading 'symbol')",
    '5× Error: orders answered 500 for order 1004',
    '1× Error: cannot save the session store',
  ]);
  check('orders', ["5× KeyError: 'price'"]);
  check('billing', [
    '3× java.lang.IllegalArgumentException: not an amount: "ten"',
    '1× java.lang.IllegalArgumentException: not an amount: "free"',
  ]);

  it('takes structlog’s text and its frames for one failure', async () => {
    const reading = await readLogs([fixture('mailer-text'), fixture('mailer-frames')]);
    assert.deepEqual(groups(reading), ['6× Undeliverable: letter 3 has no route']);
    assert.deepEqual(
      [reading.failures[0].production.users, reading.failures[0].production.services],
      [2, ['mailer']],
    );
  });

  it('follows a request through two services to the one that failed first', async () => {
    const paths = [fixture('gateway'), fixture('orders')];
    const [, symptom] = (await readLogs(paths)).failures;
    const { failure } = await followRequest(symptom, paths);
    assert.deepEqual(
      failure.production.timeline.map(({ service, level, message }) => `${service} ${level} ${message}`),
      [
        'gateway info GET /receipts/1004',
        'orders info loading order 1004',
        'orders error order 1004 has no total',
        'gateway error request failed: orders answered 500 for order 1004',
      ],
    );
    assert.deepEqual(failure.production.hops, [
      { service: 'gateway', failed: true, failedFirst: false },
      { service: 'orders', failed: true, failedFirst: true },
    ]);
    assert.deepEqual((await readLogs(paths, { followsRequests: true })).failures[1], failure);
  });
});

describe('readLogs', () => {
  const real = ['gateway', 'orders', 'billing'].map((name) => readFileSync(fixture(name), 'utf8')).join('');

  for (const [size, text] of Object.entries({ short: real, long: ordinary(70_000) + real })) {
    it(`gives a ${size} file, archive or stream the failures of the same paste`, async () => {
      const bytes = Buffer.from(text);
      const pasted = wherever(readFailures(text));
      assert.deepEqual(counts({ failures: pasted }), [2, 5, 1, 5, 3, 1]);
      const windows = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
      for (const input of [
        file('a.log', bytes),
        file('a.log.1', gzipSync(bytes)),
        file('a.txt', windows),
        stream(bytes, 4099),
        stream(gzipSync(bytes), 1),
      ]) {
        assert.deepEqual(wherever(await readLogs([input], { followsRequests: true })), pasted);
      }
    });
  }

  it('reads a Sentry event from a file', async () => {
    const { failures } = await readLogs([join(__dirname, '../../fixtures/sentry/events/node-cause.json')]);
    assert.deepEqual(
      failures.map(({ production }) => production.source),
      ['sentry'],
    );
  });

  it('reads an archive up to where it was cut off, and says so', async () => {
    const packed = gzipSync(`${stack('add')}\n${ordinary(200_000)}`);
    const reading = await readLogs([file('a.gz', packed.subarray(0, packed.length / 2))]);
    assert.deepEqual(counts(reading), [1]);
    assert.match(reading.notes[0], /a\.gz is cut off or damaged/);
  });

  it('names the cause when it cannot read a file', async () => {
    const refused = (path, message) => assert.rejects(readLogs([path]), { name: 'UserError', message });
    await refused(join(diskProject(), 'none.log'), /none\.log: there is no such file/);
    await refused(diskProject(), /it is a folder/);
    await refused(file('a.zip', 'PK\x03\x04....'), /a\.zip is a zip archive/);
  });

  it('reports progress up to the whole size, and stops when cancelled', async () => {
    const text = ordinary(60_000);
    const path = file('a.log', text);
    const reports = [];
    await readLogs([path], { onProgress: (...report) => reports.push(report) });
    assert.ok(reports.length > 2);
    assert.deepEqual(reports.at(-1), [text.length, text.length]);

    const controller = new AbortController();
    await assert.rejects(
      readLogs([path], { signal: controller.signal, onProgress: () => controller.abort() }),
      { name: 'AbortError' },
    );
  });
});

describe('linesAround', () => {
  it('shows an occurrence deep in an archive', async () => {
    const path = file('a.gz', gzipSync(`${ordinary()}${stack('add')}\n${ordinary()}`));
    const [{ sighting }] = (await readLogs([path])).failures;
    assert.deepEqual(await linesAround(sighting, { reach: 1 }), {
      lines: [ordinary(1).trim(), 'Error: no cart', '    at add (/app/cart.js:3:9)'],
      firstLine: 24_000,
      focus: 2,
    });
  });

  it('shows an export one record a line, and gives the record’s line in the file', async () => {
    const events = [{ message: 'before' }, { message: stack('add') }];
    const [{ sighting }] = (await readLogs([file('a.json', JSON.stringify({ events }, null, 2))])).failures;
    assert.equal(sighting.line, 6);
    const { lines, focus } = await linesAround(sighting);
    assert.deepEqual([JSON.parse(lines[focus - 2]), JSON.parse(lines[focus - 1])], events);
  });

  it('says so when the log has been rotated since', async () => {
    await assert.rejects(linesAround({ file: file('a.log', 'one\n'), line: 9 }), /has become shorter/);
  });
});
