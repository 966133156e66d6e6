import assert from 'node:assert/strict';
import { check, jvm, python, v8 } from '../../support/mapping';

describe('drift', () => {
  const tax = `
    //- shop/tax.py
    def gross(net):
        rate = RATES[country]
        return net * rate

    def vat(net):
        log(net)
        rate = RATES[country]
        token = sign(net, "k3y-9f2c41d07ab3")
        return round(net * rate.standard, digits)
  `;
  for (const [title, line, source, expected] of [
    ['keeps a line that is the echoed one', 7, 'rate = RATES[country]', 'shop/tax.py:7'],
    ['follows an echoed line into its own function', 2, 'rate = RATES[country]', 'shop/tax.py:7 moved'],
    ['takes reformatting for no change', 7, 'rate=RATES[ country ]  # by code', 'shop/tax.py:7'],
    ['sees through a mask', 8, 'token = sign(net, "[redacted]")', 'shop/tax.py:8'],
    [
      'marks a line that was edited, where it is now',
      3,
      'return round(net * rate.standard)',
      'shop/tax.py:9 diverged',
    ],
    ['marks a line that is gone, at its function', 30, 'raise Unknown(code)', 'shop/tax.py:5 diverged'],
  ]) {
    it(title, () => check(tax, python(['/app/shop/tax.py', line, 'vat', source]), [expected]));
  }

  const cart = `
    //- src/cart.js
    // The cart.
    function total(cart, done) {
      log(cart);
      done(cart);
      return sum(cart.lines);
    }
    function sum(lines) {
      const [first] = lines;
      return first.price;
    }
    app.get('/', { handler: wrap(() => {
      total(cart);
    }) });
    function handler() {}
  `;
  const at = (name, position) => `${name} (/app/src/cart.js:${position})`;
  const library = (name) => `${name} (/app/node_modules/a/index.js:1:1)`;

  it('follows the call to the next frame, and the property in the message', async () => {
    const trace = v8(at('sum', '6:16'), at('total', '3:10')).replace(
      'Error: failed',
      "TypeError: Cannot read properties of undefined (reading 'price')",
    );
    const { drifted, exceptions } = await check(cart, trace, ['src/cart.js:9 moved', 'src/cart.js:5 moved']);
    assert.deepEqual([drifted, exceptions[0].frames[0].resolved.column], [false, 16]);
  });

  it("moves a frame that has no clue as far as the file's other frames", () =>
    check(cart, v8(at('sum', '6:9'), at('total', '3:10')), ['src/cart.js:8 moved', 'src/cart.js:5 moved']));

  it('leaves alone a call under another name, and a function named by its property', () =>
    check(cart, v8(library('sum'), at('total', '4:3'), library('next'), at('Object.handler', '12:3')), [
      'library',
      'src/cart.js:4',
      'library',
      'src/cart.js:12',
    ]));

  it('says when most frames no longer match', async () => {
    const trace = v8(at('discount', '9:10'), at('total', '40:3'), at('sum', '8:3'));
    const { drifted, warnings } = await check(cart, trace, [
      'src/cart.js:9 diverged',
      'src/cart.js:2 diverged',
      'src/cart.js:8',
    ]);
    assert.ok(drifted);
    assert.match(warnings[0], /2 of 3 own frames.*another version/);
  });

  const order = `
    //- src/shop/Order.java
    package shop;
    @Data class Order implements Comparable<Order> {
      private int id;
      int total() {
        int count = lines.size();
        return lines.stream()
          .map(line -> price(line))
          .reduce(0, Integer::sum);
      }
      public int compareTo(Order other) { return total(); }
    }
  `;
  const frame = (method, line) => `shop.Order.${method}(Order.java:${line})`;

  it("does not take Ruby's instance variable for an annotation", () =>
    check(
      `//- lib/row.rb
class Row
  def initialize(cells)
    @cells = cells
  end

  def amount
    Integer(@cells.last)
  end
end`,
      "/app/lib/row.rb:3:in `Integer': not a number (ArgumentError)\n\tfrom /app/lib/row.rb:3:in `amount'",
      ['lib/row.rb:7 moved', 'lib/row.rb:7 moved'],
    ));

  it("does not stop at another method's annotation, nor at Elixir's module attribute", async () => {
    await check(
      '//- Cart.java\nclass Cart {\n  @Override\n  public String toString() { return name; }\n  int total() {\n    return sum();\n  }\n}',
      jvm('Lines.sum(Lines.java:9)', 'Cart.total(Cart.java:2)'),
      ['?', 'Cart.java:5 moved'],
    );
    await check(
      '//- lib/cart.ex\ndefmodule Cart do\n  @limit 3\n  def total(cart) do\n    Lines.sum(cart)\n  end\nend',
      '** (KeyError) no sku\n    lib/lines.ex:9: Lines.sum/1\n    lib/cart.ex:2: Cart.total/1',
      ['?', 'lib/cart.ex:4 moved'],
    );
  });

  it('moves a PHP frame whose old line happens to call its function', () =>
    check(
      `//- src/Hall.php
<?php
class Hall {
  // Seats are counted anew each time.
  // Nothing is cached.
  // Rows may be null.
  function draw($rows) {
    return $this->size($rows);
  }
  function size($rows) {
    return count($rows);
  }
}`,
      'Uncaught TypeError: x in /app/src/Hall.php:7\nStack trace:\n#0 /app/src/Hall.php(4): Hall->size()\n#1 [internal function]: Hall->draw()',
      ['src/Hall.php:10 moved', 'src/Hall.php:7 moved'],
    ));

  it('follows a throw by its message', () =>
    check(
      `//- src/pay.js
// Takes the money.

function pay(cart) {
  if (!cart) throw new Error('there is no cart');
  if (cart.paid) throw new Error('the cart is paid');
}`,
      'Error: the cart is paid\n    at pay (/app/src/pay.js:2:20)',
      ['src/pay.js:5 moved'],
    ));

  it('tells namesakes apart by the message of a panic', () =>
    check(
      '//- cli/src/read.rs\nlet all = args();\n//- core/src/read.rs\nlet first = bytes.first().expect("empty image");',
      "thread 'main' panicked at src/read.rs:1:27:\nempty image",
      ['core/src/read.rs:1'],
    ));

  it('follows a Java call within its method', () =>
    check(order, jvm('java.util.Stream.reduce(Stream.java:1)', frame('total', 5)), [
      'runtime',
      'src/shop/Order.java:8 moved',
    ]));

  it('leaves alone chains, lambdas, bridges and generated methods', () =>
    check(
      order,
      jvm(
        frame('getId', 3),
        frame('lambda$total$0', 7),
        'java.util.Stream.reduce(Stream.java:1)',
        frame('total', 6),
        frame('compareTo', 10),
        frame('compareTo', 2),
      ),
      [3, 7, 0, 6, 10, 2].map((line) => (line ? `src/shop/Order.java:${line}` : 'runtime')),
    ));

  it('leaves alone the bridge method of an anonymous class', () =>
    check(
      '//- Readers.java\nclass Readers {\n  Reader<Long> ids = new Reader<Long>() {\n    public Long read() {\n      return in.read();\n    }\n  };\n}',
      jvm('Readers$1.read(Readers.java:4)', 'Readers$1.read(Readers.java:2)'),
      ['Readers.java:4', 'Readers.java:2'],
    ));

  it('finds functions by indentation in a language with no grammar', async () => {
    const project = `
      //- src/queue.c
      #include "queue.h"
      static int
      size(struct queue *q)
      {
      #ifdef DEBUG
          check(q);
      #endif
          return q->size;
      }

      void drain(struct queue *q) {
          while (size(q))
              pop(q);
      }
    `;
    const trace =
      '#0  size (q=0x0) at ../src/queue.c:8\n#1  0x000055555555515d in drain (q=0x0) at ../src/queue.c:6';
    await check(project, trace, ['src/queue.c:8', 'src/queue.c:12 moved']);
  });
});
