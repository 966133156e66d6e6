import assert from 'node:assert/strict';
import { headline } from '../../../src/core/parse/trace';
import { readReport } from '../../../src/core/sentry/read-report';
import { asApiEvent, capturedEvent } from '../../support/sentry/events';

const ID = 'a'.repeat(32);

const read = (event) => readReport(JSON.stringify(event, null, 2))[0];
const event = (platform, values, rest = {}) => ({ event_id: ID, platform, exception: { values }, ...rest });
const stack = (...frames) => ({ frames });
const at = (name, rest = {}) => ({ function: name, filename: 'a.js', lineno: 1, ...rest });

/** Each exception as `relation parent headline: functions`, from both shapes of the event. */
function check(raw, expected) {
  for (const shape of [raw, asApiEvent(raw)]) {
    const outline = read(shape).exceptions.map((exception) => {
      const names = exception.frames.map((frame) => frame.function).join(' ');
      return `${exception.relation}${exception.parent ?? ''} ${headline(exception)} [${names}]`;
    });
    assert.deepEqual(outline, expected);
  }
}

describe('Sentry events', () => {
  it('masks a secret in a breadcrumb before it shortens the breadcrumb', () => {
    const message = `${'x'.repeat(265)} postgres://shop:correct-horse-battery-staple@db/shop`;
    const { production } = read(
      event('node', [{ type: 'Error', value: 'no' }], { breadcrumbs: [{ message }] }),
    );
    assert.match(production.timeline[0].message, /shop:\[redacted\]/);
  });

  describe('from the real SDKs', () => {
    it('a Node error in a request', () => {
      const { language, exceptions, production } = read(capturedEvent('node-request'));
      assert.equal(language, 'javascript');
      assert.deepEqual(exceptions[0].frames[0], {
        function: 'addShipping',
        file: '/srv/shop/src/checkout.js',
        line: 4,
        column: 26,
        statedOrigin: 'app',
        source: 'return subtotal + rate.cents;',
      });
      assert.equal(exceptions[0].frames.at(-1).statedOrigin, 'library');
      assert.deepEqual(production.releases, ['shop@1.4.2']);
      assert.match(production.requestId, /^[\da-f]{32}$/);
      assert.match(production.details[0].lines.join('\n'), /^POST http:\S+\/checkout\nQuery: currency=EUR\n/);
      assert.ok(production.details[1].lines.includes('shipping: pickup'));
    });

    it('a Node AggregateError, one of whose members has a cause', () =>
      check(capturedEvent('node-group'), [
        'raised AggregateError: All promises were rejected []',
        'member0 RangeError: north has no such shelf [askWarehouse askWarehouses Server.<anonymous>]',
        'member0 Error: could not reserve mug [reserve askWarehouse askWarehouses Server.<anonymous>]',
        `cause2 SyntaxError: Unexpected token '<', "<html>" is not valid JSON [JSON.parse parseCount reserve askWarehouse askWarehouses Server.<anonymous>]`,
      ]));

    it('a Node message', () =>
      check(capturedEvent('node-message'), ['raised Stock feed is late [Server.<anonymous>]']));

    it('a Python chain', () =>
      check(capturedEvent('python-request'), [
        'raised invoices.InvoiceError: no invoice for customer 17 [build_invoice application]',
        "cause0 KeyError: 'country' [tax_region build_invoice]",
      ]));

    it('a Python log record, whose stack is on a thread', () =>
      check(capturedEvent('python-message'), [
        'raised Ledger 2026-11 is out of balance [handle handle _log error <module>]',
      ]));

    it('a release that is a commit, and breadcrumbs with and without a message', () => {
      const { commit, timeline } = read(capturedEvent('python-request')).production;
      assert.equal(commit, '4f9c2d7e1b8a6c3d5e0f1a2b3c4d5e6f7a8b9c0d');
      assert.deepEqual(
        timeline.map(({ level, message }) => [level, message]),
        [['warning', 'billing: Tax table is 3 days old']],
      );
      assert.match(
        read(capturedEvent('node-cause')).production.timeline[0].message,
        /^http: POST \S+\/checkout 500$/,
      );
    });

    for (const name of ['node-request', 'node-cause', 'python-request']) {
      it(`${name} has the same text in both shapes`, () =>
        assert.equal(read(asApiEvent(capturedEvent(name))).text, read(capturedEvent(name)).text));
    }
  });

  describe('names, as each runtime prints them', () => {
    const cases = [
      [
        { platform: 'java' },
        { module: 'java.lang', type: 'IllegalStateException' },
        { module: 'com.acme.Cart$Line', function: 'total', filename: 'Cart.java' },
        'jvm java.lang.IllegalStateException com.acme.Cart$Line.total',
      ],
      [
        { platform: 'csharp' },
        { module: 'mscorlib, Version=4.0.0.0', type: 'System.FormatException' },
        { module: 'Acme.Cart', function: 'Total', package: 'Acme, Version=1.0.0.0' },
        'dotnet System.FormatException Acme.Cart.Total Acme',
      ],
      [
        { platform: 'csharp' },
        { type: 'System.Exception' },
        { function: 'async Task<(int a, int b)> Cart.Total(Order order)+() => { }' },
        'dotnet System.Exception Cart.Total',
      ],
      [
        { platform: 'go' },
        { type: 'runtime.boundsError' },
        { module: 'example.com/shop/cart', function: '(*Cart).Total' },
        'go runtime.boundsError example.com/shop/cart.(*Cart).Total',
      ],
      [
        { platform: 'python' },
        { module: '__main__', type: 'Late' },
        { module: 'cart', function: 'total' },
        'python Late total',
      ],
      [
        { platform: 'ruby' },
        { module: 'Acme', type: 'Acme::Late' },
        { function: 'block (2 levels) in total' },
        'ruby Acme::Late block (2 levels) in total',
      ],
      [
        { platform: 'php' },
        { type: 'TypeError' },
        { function: 'App\\Cart::total' },
        'php TypeError App\\Cart::total',
      ],
      [
        { platform: 'elixir' },
        { type: 'KeyError' },
        { module: 'Elixir.Cart', function: 'Cart.total/1' },
        'elixir KeyError Cart.total/1',
      ],
      [
        { platform: 'native', sdk: { name: 'sentry.rust' } },
        { type: 'panic' },
        { function: 'shop::total' },
        'rust panic shop::total',
      ],
      [
        { platform: 'other' },
        { type: 'StateError' },
        { function: 'Cart.total', abs_path: 'package:shop/cart.dart' },
        'dart StateError Cart.total',
      ],
      [
        { platform: 'cocoa' },
        { type: 'SIGSEGV' },
        { function: 'total', package: '/Apps/Shop.app/Shop' },
        'native SIGSEGV total Shop',
      ],
      [{ platform: 'constructor' }, { type: 'Died' }, { function: '?' }, 'native Died'],
    ];
    for (const [fields, exception, frame, expected] of cases) {
      it(expected, () => {
        const { language, exceptions } = read(
          event('', [{ ...exception, stacktrace: stack(frame) }], fields),
        );
        const [{ type, frames }] = exceptions;
        assert.equal(
          [language, type, frames[0].function, frames[0].module].filter(Boolean).join(' '),
          expected,
        );
      });
    }
  });

  describe('trees and threads', () => {
    const linked = (type, exception_id, parent_id, rest = {}) => ({
      type,
      mechanism: { exception_id, parent_id, ...rest },
    });

    it('a context, a suppressed exception, and members that name no source', () =>
      check(
        event('python', [
          linked('D', 4, 0),
          linked('C', 3, 0, { type: 'suppressed' }),
          linked('B', 2, 1, { source: '__context__' }),
          linked('A', 1, 0, { source: 'exceptions[0]' }),
          linked('Group', 0, undefined, { is_exception_group: true }),
        ]),
        ['raised Group []', 'member0 A []', 'context1 B []', 'suppressed0 C []', 'member0 D []'],
      ));

    it('parents that form a cycle or do not exist', () =>
      check(event('node', [linked('C', 2, 9), linked('B', 1, 2), linked('A', 0, 1)]), [
        'raised A []',
        'cause0 B []',
        'cause1 C []',
      ]));

    it('a chain deeper than the call stack', () => {
      const values = Array.from({ length: 20_000 }, (_, index) => ({ type: `E${index}` }));
      assert.equal(read(event('node', values)).exceptions.at(-1).type, 'E0');
    });

    const threads = [
      { id: 0, name: 'main', stacktrace: stack(at('wait')) },
      { id: 7, stacktrace: stack(at('run'), at('divide')) },
      { id: 8, stacktrace: null },
    ];

    it('an exception whose stack is on its thread', () =>
      check(event('cocoa', [{ type: 'SIGFPE', thread_id: 7, stacktrace: null }], { threads }), [
        'raised SIGFPE [divide run]',
        'thread main [wait]',
      ]));

    it('only threads, of which one crashed', () =>
      check(
        event('cocoa', [], { threads: [threads[0], { ...threads[1], crashed: true }], message: 'Crash' }),
        ['raised Crash [divide run]', 'thread main [wait]'],
      ));

    it('only threads, of which none crashed', () =>
      check(event('cocoa', [], { threads, message: 'Hang' }), [
        'raised Hang []',
        'thread main [wait]',
        'thread thread 7 [divide run]',
      ]));

    it("the API's single `value` in place of `values`", () => {
      const entries = [
        { type: 'exception', data: { value: { type: 'Error', value: 'alone', stacktrace: null } } },
      ];
      assert.equal(headline(read({ eventID: ID, platform: 'node', entries }).exceptions[0]), 'Error: alone');
    });
  });

  describe('frames', () => {
    const framesOf = (platform, ...frames) =>
      read(event(platform, [{ type: 'E', stacktrace: stack(...frames) }])).exceptions[0].frames;
    const originsOf = (platform, ...flags) =>
      framesOf(platform, ...flags.map((in_app) => at('f', { in_app }))).map((frame) => frame.statedOrigin);

    it('have in-app flags only where the SDK meant them', () => {
      assert.deepEqual(originsOf('python', false, null, true), ['app', undefined, 'library']);
      assert.deepEqual(originsOf('python', true, true), [undefined, undefined]);
      assert.deepEqual(originsOf('java', false, false), [undefined, undefined]);
    });

    it('have no source where it was cut, scrubbed or is a signature', () => {
      const lines = ['{snip} a.b {snip}', 'key = [Filtered]', 'x'.repeat(400), 'Void f(Int32)', '  f(1);'];
      const frames = framesOf('csharp', ...lines.map((context_line) => at('f', { context_line })));
      assert.deepEqual(
        frames.flatMap(({ source }) => source ?? []),
        ['f(1);'],
      );
    });

    it('lose only the fields that are damaged', () =>
      assert.deepEqual(framesOf('node', null, at('f', { lineno: -1, colno: {}, in_app: 'yes' })), [
        { function: 'f', file: 'a.js' },
      ]));
  });

  it('keeps bodies, variables, cookies, users and secrets out', () => {
    const request = {
      url: 'https://shop.example/pay',
      query_string: [['access_token', 'hidden-4f9c2d7e1b']],
      headers: [
        ['Cookie', 'hidden'],
        ['X-Forwarded-For', 'hidden'],
      ],
      data: '{"card":"hidden","amount":1}',
    };
    const raw = event('python', [{ type: 'E', stacktrace: stack(at('f', { vars: { a: 'hidden' } })) }], {
      request,
      user: { id: 'hidden' },
      extra: { a: 'hidden' },
      tags: [
        ['sentry:user', 'hidden'],
        ['customer_email', 'hidden'],
        ['zip', '1010'],
      ],
      breadcrumbs: [{ message: 'Mailed hidden@example.com' }],
    });
    const report = read(raw);
    assert.doesNotMatch(JSON.stringify(report), /hidden/);
    assert.deepEqual(
      report.production.details.map(({ lines }) => lines.at(-1)),
      ['Body fields: card, amount', 'zip: 1010'],
    );
  });

  describe('what holds an event', () => {
    const raw = capturedEvent('node-cause');
    const json = JSON.stringify(raw);
    const cases = {
      'a code fence': [`\uFEFF\`\`\`json\n${json}\n\`\`\`\n`, 1],
      'a list': [`[${json},${JSON.stringify(asApiEvent(raw))}]`, 2],
      'one a line': [`${json}\r\n${json}\r\n`, 2],
      'an envelope': [
        `{"event_id":"${ID}","sdk":{"name":"sentry.javascript.node"}}\n{"type":"event"}\n${json}`,
        1,
      ],
      'a webhook': [JSON.stringify({ action: 'triggered', data: { event: raw } }), 1],
      'a bare list of exceptions': [JSON.stringify({ exception: raw.exception.values }), 1],
      'a cut event': [json.slice(0, -40), undefined],
      'a transaction': [JSON.stringify({ event_id: ID, platform: 'node', type: 'transaction' }), undefined],
      'a log record with an event id': [JSON.stringify({ event_id: ID, message: 'paid' }), undefined],
      'an app log record with a platform': [
        JSON.stringify({ event_id: ID, platform: 'ios', message: 'paid', stack: 'Error' }),
        undefined,
      ],
      'a log record with a stack': [
        JSON.stringify({ msg: 'failed', stacktrace: 'main.main\n\t/a.go:1' }),
        undefined,
      ],
      'a structlog record': [
        JSON.stringify({ event_id: 1, exception: [{ exc_type: 'E', frames: [{}] }] }),
        undefined,
      ],
      'a trace': ['Error: no "event_id"\n    at f (a.js:1:1)', undefined],
    };
    for (const [name, [text, count]] of Object.entries(cases)) {
      it(`${name}: ${count ?? 'none'}`, () => assert.equal(readReport(text)?.length, count));
    }
  });
});
