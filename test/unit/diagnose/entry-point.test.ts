import assert from 'node:assert/strict';
import { findEntryPoint } from '../../../src/core/diagnose/entry/entry-point';
import { shortPlace } from '../../../src/core/workspace';
import { markedPath } from '../../support/marked-path';

async function entryOf(project) {
  const { path, codebase } = await markedPath(project);
  return findEntryPoint(path, codebase);
}

/** `expected` is the kind and label, then the place of each trigger. */
function check(name, project, ...expected) {
  it(name, async () => {
    const { kind, label, triggers } = await entryOf(project);
    assert.deepEqual([`${kind}: ${label}`, ...triggers.map(({ place }) => shortPlace(place))], expected);
  });
}

describe('entry points', () => {
  for (const [file, source, expected] of [
    [
      'a.js',
      "fastify.route({ method: 'PUT', url: '/cart', handler: async () => { «1»save(); } });",
      'route: PUT /cart',
    ],
    ['a.js', "app.get('/cart', wrap(async () => { rows.map(() => «1»save()); }));", 'route: GET /cart'],
    [
      'a.ts',
      "@Controller('carts')\nclass C {\n  @Get(':id')\n  one() { «1»save(); }\n}",
      'route: GET /carts/:id',
    ],
    ['app/(shop)/api/cart/route.ts', 'export async function POST() { «1»save(); }', 'route: POST /api/cart'],
    ['a.test.js', "it('adds up', () => { «1»sum(); });", 'test: "adds up" test'],
    ['a.js', "function warm() { cache.get('rates', () => «1»load()); }", 'function: warm'],
    ['a.py', "@app.route('/cart', methods=['POST'])\ndef add():\n    «1»save()", 'route: POST /cart'],
    ['test_a.py', "@patch('shop.mail')\ndef test_add(mail):\n    «1»save()", 'test: test_add test'],
    ['a.py', 'def lambda_handler(event, context):\n    «1»save()', 'handler: lambda_handler handler'],
    ['a.py', "def main():\n    «1»save()\nif __name__ == '__main__':\n    «2»main()", 'script: main'],
    [
      'A.java',
      '@RequestMapping("/carts") class A { @PostMapping(value = "/{id}") void add() { «1»save(); } }',
      'route: POST /carts/{id}',
    ],
    [
      'A.java',
      '@Path("carts") class A { @GET @Path("{id}") void one() { «1»save(); } }',
      'route: GET /carts/{id}',
    ],
    ['A.java', 'class A { @Scheduled(cron = "0 0 * * * *") void sweep() { «1»save(); } }', 'job: sweep job'],
    [
      'A.cs',
      '[Route("api/[controller]")] class CartsController { [HttpPost("{id}")] public void Add() { «1»Save(); } }',
      'route: POST /api/carts/{id}',
    ],
    ['A.cs', 'app.MapGet("/cart", () => { «1»Save(); });', 'route: GET /cart'],
    ['A.cs', 'class A { [Fact] public void Adds() { «1»Save(); } }', 'test: Adds test'],
    [
      'a.go',
      'package a\nfunc add() {\n\t«1»save()\n}\nfunc main() { mux.HandleFunc("POST /cart", add) }',
      'route: POST /cart',
    ],
    ['a_test.go', 'package a\nfunc TestAdd() {\n\t«1»save()\n}', 'test: TestAdd test'],
    ['a.rb', "post '/cart' do\n  «1»save(1)\nend", 'route: POST /cart'],
    ['a.php', "<?php\nRoute::post('cart', function () { «1»save(); });", 'route: POST /cart'],
    ['a.js', '«1»save();', 'script: a.js'],
  ]) {
    check(`${expected} in ${file}`, `//- ${file}\n${source}\n`, expected);
  }

  check(
    'finds a route registered elsewhere, and only the client calls that fit it',
    `
    //- server/refunds.js
    exports.refund = function refund(req) { «1»pay(req); };
    //- server/routes.js
    router.post('/orders/:id/refund', auth, refunds.refund);
    router.get('/orders/:id/refund', refunds.status);
    //- web/api.js
    const a = (id) => fetch(\`/api/orders/\${id}/refund\`, { method: 'POST' });
    const b = (id) => axios.get(\`/api/orders/\${id}/refund\`);
    const c = (id) => axios.post('/api/orders/' + id + '/refund');
    const d = (id) => axios.post(\`/api/orders/\${id}/refund/cancel\`);
    // fetch('/orders/1/refund')
    `,
    'route: POST /orders/:id/refund',
    'api.js:1',
    'api.js:3',
  );

  check(
    'prefers a listener to the script that emits its event',
    `
    //- a.js
    bus.on('paid', (order) => { «1»ship(order); });
    function main() { «2»bus.emit('paid', order); }
    bus.emit('order.paid');
    `,
    'listener: "paid" listener',
    'a.js:2',
  );

  check(
    'finds where a task is enqueued',
    `
    //- tasks.py
    @shared_task
    def send_invoice(order):
        «1»mail(order)
    //- views.py
    from tasks import send_invoice
    def pay(order):
        send_invoice.delay(order)
    `,
    'job: send_invoice job',
    'views.py:3',
  );

  check(
    'finds the producer of a topic',
    `
    //- A.java
    class A { @KafkaListener(topics = "orders") void on(String order) { «1»save(order); } }
    //- B.java
    class B { void place() { kafka.send("orders", order); } }
    `,
    'listener: "orders" listener',
    'B.java:1',
  );

  check(
    'finds a Rails job and action by convention',
    `
    //- app/jobs/invoice_job.rb
    class InvoiceJob < ApplicationJob
      def perform(order)
        «1»mail(order)
      end
    end
    //- app/models/order.rb
    InvoiceJob.perform_later(order)
    `,
    'job: InvoiceJob.perform job',
    'order.rb:1',
  );

  check(
    "finds a Laravel action's route, not its namesake's",
    `
    //- CartController.php
    <?php class CartController { function store() { «1»save(); } }
    //- web.php
    <?php
    Route::post('/users', [UserController::class, 'store']);
    Route::post('/cart', [CartController::class, 'store']);
    `,
    'route: POST /cart',
  );

  check(
    'finds a Django view in its URLs',
    `
    //- views.py
    def cart(request):
        «1»save()
    //- urls.py
    urlpatterns = [path('carts/<int:id>/', views.cart)]
    `,
    'route: /carts/<int:id>',
  );

  it('asks about the decision that led down the path', async () => {
    const { question } = await entryOf(`
      //- a.js
      function refund(order) { «1»pay(order); }
      app.post('/close', function close(order) {
        if (order.cancelled) «2»refund(order);
      });
    `);
    assert.equal(question, 'close calls refund because `order.cancelled` is true. Should it have been?');
  });

  it('does not say that a function calls what a library calls for it', async () => {
    const { path, codebase } = await markedPath(`
      //- a.js
      function refund(order) { «1»pay(order); }
      function close(order) {
        if (order.cancelled) «2»retry(refund, order);
      }
    `);
    const { question } = await findEntryPoint(path, codebase);
    assert.equal(question, 'close reaches refund because `order.cancelled` is true. Should it have been?');
  });

  it('asks about the trigger when no decision led down the path', async () => {
    const { question } = await entryOf(`
      //- a.js
      bus.on('order.paid', (order) => { «1»ship(order); });
      //- b.js
      function pay(order) { bus.emit('order.paid', order); }
    `);
    assert.equal(question, 'Should the "order.paid" listener have run at all? It is set off at b.js:1.');
  });
});
