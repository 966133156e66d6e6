import assert from 'node:assert/strict';
import fc from 'fast-check';
import { analyze } from '../../../src/core/analyze';
import { diagnose, diagnoseSymptom } from '../../../src/core/diagnose/diagnose';
import { applyEdits } from '../../../src/core/text-edit';
import { codebaseOf } from '../../support/codebase';

const UNDEFINED_CITY = "TypeError: Cannot read properties of undefined (reading 'city')";

/** Frames are `function file:line:column`, crash site first. */
async function analysisOf(project, error, ...frames) {
  const lines = frames.map((frame) => frame.replace(/^(\S+) (.*)/, '    at $1 (/srv/$2)'));
  const [analysis] = await analyze([error, ...lines].join('\n'), codebaseOf(project));
  return analysis;
}

const titles = (hypotheses) => hypotheses.map(({ title }) => title);
const sentences = (findings) => findings.map(({ sentence }) => sentence);

describe('a diagnosis', () => {
  describe('with a producer', () => {
    const project = `
      //- label.js
      function label(address) {
        return address.city;
      }
      function parcel(name, address) {
        return label(address);
      }
      function sendGift(name) {
        return parcel(name);
      }
      function invoice(order) { return label(order.billing); }
      function receipt(order) { return label(order.shop); }
    `;
    let analysis;
    before(async () => {
      const frames = ['label label.js:2:18', 'parcel label.js:5:10', 'sendGift label.js:8:10'];
      analysis = await analysisOf(project, UNDEFINED_CITY, ...frames);
    });

    it('ranks the producer, then the crash site, and keeps a mere caller in reserve', () => {
      const { hypotheses, reserves } = analysis.diagnosis;
      assert.deepEqual(titles(hypotheses), [
        'sendGift calls parcel without `address`',
        'label should handle an undefined `address`',
      ]);
      assert.deepEqual(titles(reserves), ['parcel should not pass on `address` as it is']);
    });

    it('argues each hypothesis with places, and says what would refute it', () => {
      const [producer, consumer] = analysis.diagnosis.hypotheses;
      assert.equal(
        producer.statement,
        'The value made at label.js:8 goes through parcel to label, where `address` is undefined.',
      );
      assert.deepEqual(
        producer.evidenceFor.flatMap(({ place }) => place?.line ?? []),
        [8, 5, 2],
      );
      assert.match(producer.testPlan, /Refuted if label still fails on `address`\.$/);
      assert.deepEqual(
        consumer.evidenceAgainst.map(({ place }) => place.line),
        [8],
      );
    });

    it('sends the fix to the producer, and counts the other callers of the crash site', () => {
      assert.deepEqual(sentences(analysis.diagnosis.guidance.advice), [
        'Fix it in sendGift, where the value is made: a guard for `address` in label would only hide it',
        'label is shared: a change there would touch 2 other callers, invoice and receipt',
      ]);
    });

    it('is plain data', () => assert.deepEqual(structuredClone(analysis), analysis));

    it('turns speculative, and offers no fix, when the code has drifted', async () => {
      const failure = {
        ...analysis.failure,
        drifted: true,
        production: { source: 'sentry', commit: 'ab12cd3' },
      };
      const { diagnosis } = await diagnose(failure, codebaseOf(project));
      assert.deepEqual(
        diagnosis.hypotheses.map(({ speculative }) => speculative),
        [true, true],
      );
      assert.equal(diagnosis.guidance, undefined);
      assert.match(diagnosis.evidenceNeeded[0], /check out `ab12cd3`/);
    });
  });

  it('follows a wrapped failure down to the frame that all its exceptions share', async () => {
    const project = `
      //- App.java
      class App {
        static void load() {
          try { Integer.parseInt(name()); }
          catch (RuntimeException e) { throw new IllegalStateException(e); }
        }
        public static void main(String[] args) { load(); }
      }
    `;
    const trace = [
      'java.lang.IllegalStateException: no count',
      '\tat App.load(App.java:4)',
      '\tat App.main(App.java:6)',
      'Caused by: java.lang.NumberFormatException: x',
      '\tat App.load(App.java:3)',
      '\t... 1 more',
    ];
    const [{ diagnosis }] = await analyze(trace.join('\n'), codebaseOf(project));
    assert.equal(diagnosis.entryPoint.label, 'main');
    assert.deepEqual(sentences(diagnosis.handlers), ['load catches it, but throws `IllegalStateException`']);
  });

  describe('with a boundary', () => {
    async function diagnosisOf(body, frame) {
      const project = `//- a.js\nfunction label(order) {\n${body}\n}\nfunction take(text) {\n  return label(JSON.parse(text));\n}\n`;
      const taken = `take a.js:${body.split('\n').length + 4}:10`;
      return (await analysisOf(project, UNDEFINED_CITY, `label a.js:${frame}`, taken)).diagnosis;
    }

    it("names the field by the data's own name, and shows what held it", async () => {
      const { hypotheses, unknown, guidance } = await diagnosisOf(
        '  const to = order.shipTo;\n  return to.city;',
        '3:13',
      );
      assert.equal(hypotheses[0].title, '`order.shipTo` is missing from the JSON that take reads');
      assert.deepEqual(unknown, ['What was in the JSON read at a.js:6, and who wrote it.']);
      assert.match(guidance.advice[0].sentence, /^Keep throwing/);
      assert.match(
        applyEdits(guidance.enrichment.base, guidance.enrichment.edits),
        /JSON\.stringify\(value, .*\)\(order\)/,
      );
    });

    it('does not indent a string of several lines', async () => {
      const { suspects, guidance } = await diagnosisOf('  return order.shipTo.city + `\n  end`;', '2:23');
      assert.equal(suspects[0].role, 'boundary');
      assert.equal(guidance.enrichment, undefined);
    });

    it('does not show what is named like a secret', async () => {
      const { guidance } = await diagnosisOf('  return order.credentials.home.city;', '2:33');
      assert.equal(guidance.enrichment, undefined);
    });
  });

  it('does not take the scheduler for a callee, nor a failed check for a missing field', async () => {
    const project = `
      //- a.js
      async function total(url) {
        const response = await fetch(url);
        if (!response.ok) throw new Error('no total for the order');
      }
      async function handle(url) {
        print(await total(url));
      }
    `;
    const trace = [
      'Error: no total for the order',
      '    at total (/srv/a.js:3:27)',
      '    at process.processTicksAndRejections (node:internal/process/task_queues:95:5)',
      '    at async handle (/srv/a.js:6:9)',
    ];
    const [{ diagnosis }] = await analyze(trace.join('\n'), codebaseOf(project));
    const [arrival, caller] = titles(diagnosis.hypotheses);
    assert.match(arrival, /^`!response.ok` is true for the/);
    assert.equal(caller, 'handle should not call total for this input');
    assert.equal(diagnosis.entryPoint.question, undefined);
  });

  it('masks a secret in the error before it shortens the error', async () => {
    const error = 'Error: the ledger is not at postgres://shop:correct-horse-battery-staple@db/shop';
    const { diagnosis } = await analysisOf('', error, 'open a.js:2:3', 'start a.js:5:3');
    assert.match(diagnosis.known[0].sentence, /postgres:\/\/shop:\[redacted\]/);
    assert.doesNotMatch(JSON.stringify(diagnosis), /correct-horse/);
  });

  it('names the failing line when there is no trail to go by', async () => {
    const project = '//- a.rs\nfn share(total: u32, heads: u32) -> u32 {\n    total - heads\n}\n';
    const trace = "thread 'main' panicked at a.rs:2:5:\nattempt to subtract with overflow";
    const [{ diagnosis }] = await analyze(trace, codebaseOf(project));
    assert.deepEqual(titles(diagnosis.hypotheses), ['`total - heads` in a.rs fails even on valid input']);
  });

  it('takes a callback and the function around it for one suspect', async () => {
    const project = `
      //- a.js
      function cities(rows) {
        return rows.map((row) => {
          return row.city;
        });
      }
      function report() { return cities(load()); }
    `;
    const frames = ['<anonymous> a.js:3:16', 'cities a.js:2:15', 'report a.js:6:28'];
    const { diagnosis } = await analysisOf(project, 'Error: the row is gone', ...frames);
    assert.deepEqual(
      diagnosis.suspects.map(({ line }) => line),
      [3, 6],
    );
  });

  it('asks a function to be ready for the call that refuses its arguments', async () => {
    const project =
      '//- a.js\nfunction send(response, code, headers) {\n  response.writeHead(code, headers);\n}\n';
    const frames = ['writeHead node_modules/wire/index.js:9:1', 'send a.js:2:12'];
    const { diagnosis } = await analysisOf(project, 'TypeError: Invalid character in header', ...frames);
    assert.deepEqual(titles(diagnosis.hypotheses), ['send should be ready for `writeHead` to fail']);
  });

  it('does not offer a test as what set the failure off', async () => {
    const project = `
      //- a.js
      export function label(address) { return address.city; }
      //- print.js
      export function print() { label(next()); }
      //- test/a.test.js
      function check() { label({}); }
    `;
    const { diagnosis } = await analysisOf(project, UNDEFINED_CITY, 'label a.js:1:49');
    assert.deepEqual(sentences(diagnosis.entryPoint.triggers), ['print calls label']);
  });

  it('advises to set a field that was never set', async () => {
    const project = `
      //- Lamp.java
      class Lamp {
        private Bulb bulb;
        void fit(Bulb fresh) { bulb = fresh; }
        void light() { bulb.glow(); }
      }
    `;
    const trace = 'java.lang.NullPointerException\n\tat Lamp.light(Lamp.java:4)';
    const [{ diagnosis }] = await analyze(trace, codebaseOf(project));
    assert.deepEqual(sentences(diagnosis.guidance.advice), [
      'Set `bulb` before light needs it: a guard there would only hide it',
    ]);
  });

  describe('with a method that always throws', () => {
    const project = `
      //- Sealed.java
      class Sealed implements Box {
        @Override public void add(Item item) { throw new UnsupportedOperationException(); }
      }
      //- Shelf.java
      class Shelf {
        void add(Item item) { box.add(item); }
        void note(List<String> notes) { notes.add("full"); }
        void tag(Set<String> tags) { tags.add("new"); }
      }
    `;
    const trace = [
      'java.lang.UnsupportedOperationException',
      '\tat Sealed.add(Sealed.java:2)',
      '\tat Shelf.add(Shelf.java:2)',
    ];

    it('names the error, and does not take a namesake for recursion', async () => {
      const [{ diagnosis }] = await analyze(trace.join('\n'), codebaseOf(project));
      assert.deepEqual(titles(diagnosis.hypotheses), [
        'add throws `UnsupportedOperationException` even on valid input',
        'add should not call `box.add(item)` for this input',
      ]);
    });

    it('does not count the calls that share the name of an overriding method', async () => {
      const alone = project.replace('void add(Item item) { box', 'void put(Item item) { box');
      const [{ diagnosis }] = await analyze(trace.slice(0, 2).join('\n'), codebaseOf(alone));
      assert.equal(diagnosis.guidance, undefined);
    });
  });

  describe('with own frames whose code is not at hand', () => {
    const check = (name, frames, expected) =>
      it(name, async () => {
        const { diagnosis } = await analysisOf('', UNDEFINED_CITY, ...frames);
        assert.deepEqual(titles(diagnosis.hypotheses), expected);
      });
    check(
      'asks what the caller gives',
      ['label a.js:2:3', 'parcel a.js:5:3'],
      ['The call at a.js:5 gives `label` a value that it cannot use'],
    );
    check(
      'does not take the receiver of an anonymous function for its name',
      ['Object.<anonymous> a.js:2:3', 'parcel b.js:5:3'],
      [],
    );
    check(
      'does not blame a caller for what a library passes',
      ['label a.js:2:3', 'each node_modules/lists/each.js:1:1', 'parcel a.js:5:3'],
      [],
    );
  });

  describe('with a known pattern', () => {
    it('blames the cycle of a stack overflow, not its top frame', async () => {
      const project =
        '//- a.js\nfunction pad(n) { return String(n); }\nfunction walk(n) {\n  pad(n);\n  walk(n);\n}\n';
      const turns = Array(4).fill('walk a.js:4:3');
      const { diagnosis } = await analysisOf(
        project,
        'RangeError: Maximum call stack size exceeded',
        'pad a.js:1:26',
        'walk a.js:3:3',
        ...turns,
      );
      assert.deepEqual(sentences(diagnosis.pattern.cycle), ['walk calls itself']);
      assert.equal(diagnosis.hypotheses[0].title, 'The recursion through walk never reaches its base case');
    });

    it('finds an import cycle that JavaScript does not name, and only when there is one', async () => {
      const patternOf = async (rates) => {
        const project = `//- cart.mjs\nimport { vat } from './rates.mjs';\nexport const total = vat * 2;\n//- rates.mjs\n${rates}\nexport const vat = 1;\n`;
        const error = "ReferenceError: Cannot access 'vat' before initialization";
        return (await analysisOf(project, error, '<anonymous> cart.mjs:2:22')).diagnosis.pattern;
      };
      const { cycle } = await patternOf("import { total } from './cart.mjs';");
      assert.deepEqual(sentences(cycle), ['cart.mjs imports rates.mjs', 'rates.mjs imports cart.mjs']);
      assert.equal(await patternOf(''), undefined);
    });

    it('finds the change that a loop makes to its own collection', async () => {
      const project =
        '//- Cart.java\nclass Cart {\n  void prune() {\n    for (Item item : items) {\n      items.remove(item);\n    }\n  }\n}\n';
      const trace = 'java.util.ConcurrentModificationException\n\tat Cart.prune(Cart.java:3)';
      const [{ diagnosis }] = await analyze(trace, codebaseOf(project));
      const [own, other] = diagnosis.hypotheses;
      assert.equal(own.evidenceFor.at(-1).sentence, 'The loop over `items` runs `items.remove(item)`');
      assert.deepEqual(other.evidenceAgainst, own.evidenceFor.slice(-1));
    });
  });

  const shop = `
    //- stock.js
    function reserve(item, count) {
      if (count > item.left) throw new Error(\`not enough stock to reserve \${item.sku}\`);
    }
  `;

  describe('with no own frame', () => {
    const frames = ['parse node_modules/yamlish/parse.js:3:1', 'load node_modules/yamlish/index.js:9:1'];

    it('speculates, asks for a deeper trace and offers no fix', async () => {
      const { diagnosis } = await analysisOf(shop, UNDEFINED_CITY, ...frames);
      assert.equal(diagnosis.hypotheses[0].title, '`load` was given a bad argument or option');
      assert.ok(diagnosis.hypotheses.every(({ speculative }) => speculative));
      assert.match(diagnosis.evidenceNeeded[0], /stackTraceLimit/);
      assert.deepEqual([diagnosis.suspects, diagnosis.guidance], [[], undefined]);
    });

    it('still finds the code that makes the message', async () => {
      const { diagnosis } = await analysisOf(shop, 'Error: not enough stock to reserve A-1', ...frames);
      assert.deepEqual(
        diagnosis.suspects.map(({ path, line }) => `${path}:${line}`),
        ['stock.js:2'],
      );
    });
  });

  describe('with no trace', () => {
    for (const text of [
      'not enough stock to reserve A-1',
      '2031-04-02 12:01:07 ERROR not enough stock to reserve A-1',
      'Checkout is broken.\nIt shows "not enough stock to reserve A-1" to some users',
      'Uncaught Error: not enough stock to reserve A-1',
    ]) {
      it(`finds the throw and its condition from: ${text.split('\n')[0]}`, async () => {
        const { hypotheses } = await diagnoseSymptom(text, codebaseOf(shop));
        assert.deepEqual(titles(hypotheses), ['reserve raised it when `count > item.left` is true']);
        assert.ok(hypotheses[0].speculative);
      });
    }

    it('recognises a pattern', async () => {
      const { pattern } = await diagnoseSymptom(
        'Error: connect ECONNREFUSED 10.0.0.5:5432',
        codebaseOf(shop),
      );
      assert.equal(pattern.collect[0].command, 'nc -vz 10.0.0.5 5432');
    });

    it('invents nothing for a mere description', async () => {
      const { hypotheses, evidenceNeeded } = await diagnoseSymptom('the page is blank', codebaseOf(shop));
      assert.deepEqual(hypotheses, []);
      assert.match(evidenceNeeded[0], /exact error text/);
    });

    it('asks for evidence, whatever the text', async () => {
      const codebase = codebaseOf(shop);
      const words = fc.oneof(
        fc.string(),
        fc.constantFrom('Error: ', 'timed out', '\n', '"', 'https://', 'EACCES'),
      );
      await fc.assert(
        fc.asyncProperty(
          fc.array(words),
          async (parts) => (await diagnoseSymptom(parts.join(''), codebase)).evidenceNeeded.length > 0,
        ),
        { seed: 4 },
      );
    });
  });
});
