import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readFailures } from '../../../src/core/logs/read-failures';
import { redact } from '../../../src/core/redact/redact';
import { readReport } from '../../../src/core/sentry/read-report';
import { readReportText, writeReportText } from '../../../src/core/sentry/report-text';
import { capturedEvent } from '../../support/sentry/events';

const reportOf = (event) => readReport(JSON.stringify(event))[0];

describe("a report's text", () => {
  it('reads as a trace', () => {
    const { text } = reportOf({ ...capturedEvent('python-request'), timestamp: 0, release: 'billing@2.1.0' });
    assert.deepEqual(text.split('\n').slice(0, 8), [
      'Sentry event (python)',
      'Release: billing@2.1.0',
      'Last seen: 1970-01-01T00:00:00.000Z',
      '',
      '#1 raised  type invoices.InvoiceError',
      '  | no invoice for customer 17',
      '  at build_invoice  in /srv/billing/invoices.py  line 18',
      '      raise InvoiceError(f"no invoice for customer {customer_id}") from error',
    ]);
  });

  for (const name of ['node-request', 'node-group', 'node-message', 'python-request', 'python-message']) {
    it(`restores ${name}, also redacted and with Windows line ends`, () => {
      const report = reportOf(capturedEvent(name));
      const [restored] = readFailures(redact(report.text).replaceAll('\n', '\r\n')).failures;
      assert.deepEqual([restored.exceptions, restored.text], [report.exceptions, report.text]);
    });
  }

  it('keeps every frame when redaction masks secrets in it', () => {
    const frame = (name) => ({
      function: name,
      filename: 'token.py',
      lineno: 3,
      context_line: 'password = "hunter2-hunter2"',
    });
    const exception = {
      type: 'InvalidToken',
      value: 'Bad password:\nfor a@example.com',
      stacktrace: { frames: ['get_token', 'secret'].map(frame) },
    };
    const report = reportOf({ platform: 'python', exception: [exception] });
    const text = redact(report.text);
    const places = ({ exceptions }) =>
      exceptions.map(({ type, frames }) => [type, frames.map((frame) => ({ ...frame, source: '' }))]);
    assert.doesNotMatch(text, /hunter2|a@example/);
    assert.deepEqual(places(readReport(text)[0]), places(report));
  });

  it('holds any names and messages, even those that look like its own lines', () => {
    const word = fc.constantFrom(
      'at',
      'in',
      'line',
      '3',
      '#2',
      'type',
      '[app]',
      '|',
      'a:1',
      '(x)',
      'from',
      'é',
    );
    const name = fc.array(word, { minLength: 1, maxLength: 4 }).map((words) => words.join(' '));
    const message = fc.array(name, { maxLength: 3 }).map((lines) => lines.join('\n\n  '));
    const optional = { requiredKeys: [], noNullPrototype: true };
    const frame = fc.record(
      { function: name, file: name, module: name, source: name, line: fc.integer({ min: 1 }) },
      optional,
    );
    const exception = fc.tuple(
      fc.record({ type: name, thread: name }, optional),
      message,
      fc.array(frame, { maxLength: 3 }),
    );
    const property = fc.property(fc.array(exception, { minLength: 1, maxLength: 3 }), (parts) => {
      const exceptions = parts.map(([names, message, frames], index) => ({
        ...names,
        message,
        frames,
        ...(index === 0 ? { relation: 'raised' } : { relation: 'member', parent: index - 1 }),
      }));
      assert.deepEqual(
        readReportText(writeReportText({ language: 'go', exceptions })).exceptions,
        exceptions,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('has no production facts when it is from a debug session', () => {
    const exceptions = [{ type: 'TypeError', message: 'no', frames: [], relation: 'raised' }];
    const text = 'Stopped in the debugger (javascript)\n\n#1 raised  type TypeError\n  | no';
    assert.equal(writeReportText({ language: 'javascript', exceptions }), text);
    assert.deepEqual(readReport(text), [{ language: 'javascript', exceptions, text }]);
  });

  it('drops facts and parents that an edit made invalid', () => {
    const text =
      'Sentry event (go)\nIssue: SHOP-1G  1  command:run\nCommit: --output=x\nUsers: 3\n\n#1 cause  of #7\nnote\n#2 odd  of #2';
    const [{ production, exceptions }] = readReport(text);
    assert.deepEqual(production, { source: 'sentry', users: 3 });
    assert.deepEqual(
      exceptions.map(({ relation, parent }) => [relation, parent]),
      [
        ['raised', undefined],
        ['cause', undefined],
      ],
    );
  });
});
