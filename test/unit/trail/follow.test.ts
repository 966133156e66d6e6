import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { findErrorConstructions } from '../../../src/core/trail/thrown';
import { codebaseOf } from '../../support/codebase';
import { follow } from '../../support/trail';

const program = (name) => readFileSync(`test/fixtures/trail/${name}.txt`, 'utf8');

async function checkSteps(project, expected) {
  const { trail } = await follow(project);
  assert.deepEqual(
    trail.steps.map(({ place, sentence }) => `${place.path}:${place.line} ${sentence}`),
    expected,
  );
  return trail;
}

describe('the trail', () => {
  it('tells each line that moves the value, off the stack too', async () => {
    const trail = await checkSteps(program('ts-switch-no-default'), [
      'basket.ts:5 postage reads `this.tariff.base`',
      "main.ts:3 main.ts passes `tariffFor(Zone.World)` to Basket's constructor as `tariff`",
      'shipping.ts:4 tariffFor can reach its end without returning a value',
    ]);
    assert.deepEqual(
      [trail.value.expression, trail.value.problem, trail.value.detail],
      ['this.tariff', 'undefined', 'base'],
    );
    assert.deepEqual(
      trail.steps.map(({ onStack }) => onStack),
      [true, true, false],
    );
  });

  it('says "only when" of a list only if no other branch fills it', async () => {
    const project = (otherwise) => `
      //- flat.py
      def flatten(items):
          flat = []
          for item in items:
              if isinstance(item, list):
                  flat.extend(item)
              else:
                  ${otherwise}
          return flat
      def first(items):
          return flatten(items)[0]
      //- trace
      Traceback (most recent call last):
        File "/app/flat.py", line 10, in first
          return flatten(items)[0]
      IndexError: list index out of range
    `;
    const originOf = async (otherwise) => (await follow(project(otherwise))).trail.steps.at(-1).sentence;
    assert.match(await originOf('print(item)'), /adds to it only when `isinstance\(item, list\)`$/);
    assert.equal(
      await originOf('flat.append(item)'),
      'flatten sets `flat` to `[]`, and nothing may have been added',
    );
  });

  it('blames a method for a crash in a constructor only if the constructor can have run it', async () => {
    const project = (step) => `
      //- route.js
      class Route {
        constructor(stops) {
          this.stops = stops;
          ${step}
          this.start = this.stops.length;
        }
        close() { this.stops = null; }
        open() { this.close(); }
      }
      module.exports = (stops) => new Route(stops).close();
      //- trace
      TypeError: Cannot read properties of null (reading 'length')
          at new Route (/app/route.js:5:29)
    `;
    const blamesClose = async (step) =>
      (await follow(project(step))).suspects.some((each) => each.function === 'close');
    assert.deepEqual(
      [await blamesClose('log();'), await blamesClose('this.open();'), await blamesClose('register(this);')],
      [false, true, true],
    );
  });

  it('picks one of several arguments that a library refused only if its message names it', async () => {
    const project = (message) => `
      //- field.js
      const { copy } = require('bytes');
      function read(offset, length) {
        const from = offset + 4;
        const count = length - 4;
        copy(from, count);
      }
      read(0, 2);
      //- trace
      RangeError: ${message}
          at copy (/app/node_modules/bytes/index.js:3:9)
          at read (/app/field.js:5:3)
          at Object.<anonymous> (/app/field.js:7:1)
    `;
    assert.equal((await follow(project('Count is negative'))).trail.value.expression, 'count');
    assert.deepEqual((await follow(project('out of bounds'))).trail.end, {
      kind: 'lost',
      reason: 'the error does not say which argument `copy` refused',
    });
  });

  it('gives a Python operator no caller that the trace does not show', async () => {
    const { suspects } = await follow(`
      //- basket.py
      class Basket:
          def __iadd__(self, other):
              self.items += other.items
          def __add__(self, other):
              self += other
          def clear(self):
              self.__iadd__(None)
      //- trace
      Traceback (most recent call last):
        File "/app/basket.py", line 5, in __add__
          self += other
        File "/app/basket.py", line 3, in __iadd__
          self.items += other.items
      AttributeError: 'NoneType' object has no attribute 'items'
    `);
    assert.deepEqual(
      suspects.map((suspect) => suspect.function),
      ['__iadd__', '__add__'],
    );
  });

  it('puts the crash site before an origin that two other functions contest', async () => {
    const project = (others) => `
      //- cart.js
      class Cart {
        empty() { this.coupon = null; }
        ${others}
        total() { return this.coupon.percent; }
      }
      const cart = new Cart();
      cart.empty();
      cart.total();
      //- trace ignored
      TypeError: Cannot read properties of null (reading 'percent')
          at Cart.total (/app/cart.js:4:32)
          at Object.<anonymous> (/app/cart.js:8:6)
    `;
    const order = async (others) =>
      (await follow(project(others))).suspects.slice(0, 2).map((each) => each.function);
    const redeem = 'redeem(code) { this.coupon = /(?<percent>\\d+)/.exec(code); }';
    assert.deepEqual(await order(redeem), ['empty', 'total']);
    assert.deepEqual(await order(`${redeem} ${redeem.replace('redeem', 'scan')}`), ['total', 'empty']);
  });

  it('steps out of a helper that throws, and shows the condition', async () => {
    const trail = await checkSteps(program('py-raise-guard'), [
      'booking.py:9 book throws when `nights < 1`',
      'main.py:5 main.py passes `nights_between(date(2024, 5, 1), date(2024, 5, 3))` to book as `nights`',
      'dates.py:2 nights_between returns `(arrival - departure).days`',
    ]);
    assert.deepEqual(
      [trail.guard.condition, trail.guard.failsWhen, trail.guard.otherwise.code],
      ['nights < 1', true, 'return room, nights'],
    );
  });

  it('starts at the call of an assertion helper that has its own test', async () => {
    const { trail } = await follow(program('ts-assert-defined'));
    assert.equal(
      trail.steps[0].sentence,
      'show passes `route` to assertDefined, which throws when `value === undefined`',
    );
  });

  for (const [name, sentence] of [
    [
      'rb-bang-nil',
      'clean uses the result of `tags.map(&:downcase).uniq!`, which is `nil` when it changes nothing',
    ],
    [
      'js-wrong-level-arg',
      'startServer passes `config.server` to createLogger as `options`, which has no `sinks`',
    ],
    ['js-cache-wrapper', 'read returns `entry`, not the `value` inside it'],
    ['java-init-order', "Screen's constructor reads `theme` before it sets `this.theme` on line 7"],
  ]) {
    it(`says what is wrong in ${name}`, async () => {
      assert.equal((await follow(program(name))).suspects[0].reason, sentence);
    });
  }

  it('names no condition for a return that an earlier loop can forestall', async () => {
    const { suspects } = await follow(`
      //- a.js
      function find(id, users) {
        if (!id) throw new Error('no id');
        for (const user of users) if (user.id === id) return user;
        return null;
      }
      find(1, []).name;
      //- trace
      TypeError: Cannot read properties of null (reading 'name')
          at Object.<anonymous> (/app/a.js:6:12)
    `);
    assert.equal(suspects[0].reason, 'find returns `null`');
  });

  it('gives the branch on which the producer made the value', async () => {
    const { trail } = await follow(program('js-callback-error-first'));
    assert.deepEqual([trail.branch.condition, trail.branch.failsWhen], ['!users[login]', true]);
  });

  for (const [name, source] of [
    ['js-env-port', 'environment'],
    ['js-request-body', 'request'],
    ['js-argv', 'input'],
    ['py-chained-json', 'json'],
    ['py-csv-row', 'file'],
  ]) {
    it(`ends at the boundary "${source}"`, async () => {
      assert.deepEqual((await follow(program(name))).trail.end, { kind: 'boundary', source });
    });
  }

  it("tells a server's response from a request", async () => {
    const { trail } = await follow(`
      //- a.js
      async function total() {
        const response = await fetch('/bill');
        const bill = await response.json();
        return bill.sum.cents;
      }
      //- trace
      TypeError: Cannot read properties of undefined (reading 'cents')
          at total (/app/a.js:4:19)
    `);
    assert.deepEqual(trail.end, { kind: 'boundary', source: 'response' });
  });

  it('goes through an injected field by its declared type', async () => {
    const { suspects } = await follow(`
      //- Greeter.java
      class Greeter {
        @Autowired private Users users;
        String greet() { return users.current().name; }
      }
      //- Users.java
      class Users {
        User current() { return null; }
      }
      //- trace
      java.lang.NullPointerException
      \tat Greeter.greet(Greeter.java:3)
    `);
    assert.deepEqual([suspects[0].path, suspects[0].line], ['Users.java', 2]);
  });

  it("takes a column of a model for the database's doing", async () => {
    const { trail } = await follow(`
      //- models.py
      from django.db import models
      class User(models.Model):
          email = models.EmailField(null=True)
          def domain(self):
              return self.email.split("@")
      //- trace
      Traceback (most recent call last):
        File "/app/models.py", line 5, in domain
          return self.email.split("@")
      AttributeError: 'NoneType' object has no attribute 'split'
    `);
    assert.deepEqual(trail.end, { kind: 'boundary', source: 'database' });
  });

  it('follows a prop to the element that leaves it out', async () => {
    const { suspects } = await follow(`
      //- Cart.tsx
      export function Cart({ items }: Props) {
        return <p>{items.length}</p>;
      }
      //- Page.tsx
      import { Cart } from './Cart';
      export const Page = () => <Cart title="Yours" />;
      //- trace
      TypeError: Cannot read properties of undefined (reading 'length')
          at Cart (/app/Cart.tsx:2:20)
          at renderWithHooks (/app/node_modules/react-dom/cjs/react-dom.development.js:15486:18)
    `);
    assert.equal(suspects[0].reason, 'Page builds an object without `items`');
  });

  it("follows React's state to its first value", async () => {
    const { trail } = await follow(`
      //- Profile.jsx
      import { useEffect, useState } from 'react';
      export function Profile() {
        const [user, setUser] = useState(null);
        useEffect(() => { load().then(setUser); }, []);
        return <p>{user.name}</p>;
      }
      //- trace
      TypeError: Cannot read properties of null (reading 'name')
          at Profile (/app/Profile.jsx:5:19)
    `);
    assert.equal(trail.steps.at(-1).sentence, 'Profile starts `user` as `null`');
  });

  it('sees no swap in the arguments of `call`', async () => {
    const { trail } = await follow(`
      //- a.js
      function send(user, subject) {
        return user.address + subject;
      }
      function remind(subject) {
        const user = null;
        send.call(subject, user, subject);
      }
      //- trace
      TypeError: Cannot read properties of null (reading 'address')
          at send (/app/a.js:2:15)
          at remind (/app/a.js:6:8)
    `);
    assert.equal(trail.steps.at(-1).sentence, 'remind sets `user` to `null`');
  });

  it('passes over a null that a test keeps from the crash', async () => {
    const { suspects } = await follow(`
      //- a.js
      function cached() {
        return null;
      }
      function fresh() {
        return null;
      }
      function load() {
        const hit = cached();
        if (hit) return hit;
        return fresh();
      }
      load().id;
      //- trace
      TypeError: Cannot read properties of null (reading 'id')
          at Object.<anonymous> (/app/a.js:12:7)
    `);
    assert.deepEqual(suspects.map(({ line }) => line).slice(0, 1), [5]);
    assert.ok(suspects.every((suspect) => suspect.function !== 'cached'));
  });

  it('says why it is lost, and does not borrow a caller that the trace does not show', async () => {
    const { trail, suspects } = await follow(`
      //- a.py
      def name(user):
          return user.name

      def elsewhere():
          return name(None)
      //- trace
      Traceback (most recent call last):
        File "/app/a.py", line 2, in name
          return user.name
      AttributeError: 'NoneType' object has no attribute 'name'
    `);
    assert.deepEqual(trail.end, {
      kind: 'lost',
      reason: '`user` is a parameter of name, and the call that gave it was not found',
    });
    assert.deepEqual(
      suspects.map(({ role }) => role),
      ['crash'],
    );
  });

  it('finds the throw behind a rethrown message', async () => {
    const { trail } = await follow(`
      //- schema.js
      exports.compile = function compile(schema) {
        if (!schema.body) throw new Error('the body schema is absent');
      };
      //- route.js
      const { compile } = require('./schema');
      function add(options) {
        try {
          compile(options);
        } catch (error) {
          throw new Error('Bad route: ' + error.message);
        }
      }
      add({ path: '/' });
      //- trace
      Error: Bad route: the body schema is absent
          at add (/app/route.js:6:11)
          at Object.<anonymous> (/app/route.js:9:1)
    `);
    assert.deepEqual([trail.guard.condition, trail.guard.place.path], ['!schema.body', 'schema.js']);
    assert.equal(trail.steps.at(-1).sentence, 'route.js builds an object without `body`');
  });

  it('ends on cycles of calls, promises and imports', async () => {
    const { trail } = await follow(`
      //- shop/__init__.py
      from shop import cart
      from shop.cart import ping
      //- shop/cart.py
      from shop import ping, cart
      async def pong():
          return await pong() or cart.cart.ping
      async def main():
          return (await pong()).total
      //- trace
      Traceback (most recent call last):
        File "/app/shop/cart.py", line 5, in main
          return (await pong()).total
      AttributeError: 'NoneType' object has no attribute 'total'
    `);
    assert.equal(trail.end.kind, 'lost');
  });

  it('gives up, and says so, on a chain too long to follow', async () => {
    const links = Array.from({ length: 400 }, (_, n) => `const v${n + 1} = c ? v${n} : v${n};`);
    const { trail } = await follow(
      `//- a.js\nconst v0 = null;\n${links.join('\n')}\nv400.id;\n//- trace\nTypeError: Cannot read properties of null (reading 'id')\n    at /app/a.js:402:6\n`,
    );
    assert.equal(trail.end.kind, 'lost');
  });

  it('stops when it is cancelled', async () => {
    await assert.rejects(follow(program('js-find-miss'), AbortSignal.abort()), { name: 'AbortError' });
  });
});

describe('failures with no trail', () => {
  it('ranks the frames of a language that has no table', async () => {
    const { whyNoTrail, suspects } = await follow(`
      //- src/shop/Cart.kt
      package shop
      fun total(cart: Cart?) = cart!!.sum
      fun main() = total(null)
      //- trace
      Exception in thread "main" java.lang.NullPointerException
      \tat shop.CartKt.total(Cart.kt:2)
      \tat shop.CartKt.main(Cart.kt:3)
    `);
    assert.match(whyNoTrail, /does not follow values in Cart\.kt/);
    assert.deepEqual(
      suspects.map(({ line, role }) => [line, role]),
      [
        [2, 'crash'],
        [3, 'caller'],
      ],
    );
  });

  it('blames no argument for a refused connection', async () => {
    const { trail, whyNoTrail } = await follow(`
      //- a.py
      import socket
      socket.create_connection(("db", 5432))
      //- trace
      Traceback (most recent call last):
        File "/app/a.py", line 2, in <module>
          socket.create_connection(("db", 5432))
        File "/usr/lib/python3.11/socket.py", line 851, in create_connection
          raise exceptions[0]
      ConnectionRefusedError: [Errno 111] Connection refused
    `);
    assert.equal(trail, undefined);
    assert.match(whyNoTrail, /a\.py:2/);
  });
});

describe('the ranking', () => {
  it('puts first the caller that skips a null test which the others make', async () => {
    const { suspects } = await follow(`
      //- a.js
      function lookup(name) {
        return null;
      }
      function first() { const found = lookup('a'); if (found) use(found); }
      function second() { return lookup('b')?.id; }
      function use(found) {
        return found.id;
      }
      function third() {
        const found = lookup('c');
        use(found);
      }
      //- trace
      TypeError: Cannot read properties of null (reading 'id')
          at use (/app/a.js:7:16)
          at third (/app/a.js:11:3)
    `);
    assert.deepEqual(
      suspects.map((suspect) => suspect.function),
      ['third', 'use', 'lookup'],
    );
  });

  it('keeps the crashing function after the producer, and leaves out helpers that only throw', async () => {
    const { suspects } = await follow(program('js-assert-helper'));
    assert.deepEqual(
      suspects.map((suspect) => [suspect.function, suspect.role]),
      [
        ['packsFor', 'producer'],
        ['reserve', 'crash'],
        [undefined, 'caller'],
      ],
    );
  });
});

describe('the code that constructs an error', () => {
  const project = `
    //- a.py
    def pay(card):
        if card.expired:
            raise CardError(f"card {card.number} has expired")
        raise LimitError(card)
    //- tests/test_a.py
    def test_pay():
        raise CardError("card 42 has expired")
  `;
  async function check(error, expected) {
    const found = await findErrorConstructions(error, codebaseOf(project));
    assert.deepEqual(
      found.map(({ place, guard }) => [place.path, place.line, guard?.condition]),
      expected,
    );
  }

  it('is found by the fixed parts of the message', () =>
    check({ message: 'card 42 has expired' }, [['a.py', 3, 'card.expired']]));
  it('is found by its class', () =>
    check({ type: 'shop.LimitError', message: '42' }, [['a.py', 4, undefined]]));
  it('is not found by a few shared words', () => check({ message: 'the token has expired' }, []));
});
