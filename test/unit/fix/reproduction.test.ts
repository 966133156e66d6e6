import assert from 'node:assert/strict';
import { writeReproduction } from '../../../src/core/fix/reproduction/write';
import { markedFailure, reading } from '../../support/marked-failure';

async function write(project, error = reading('gate')) {
  const { analysis, codebase } = await markedFailure(project, error);
  return writeReproduction(analysis, codebase);
}

/** The test must hold these pieces in this order, however it is wrapped. */
function check(name, project, pieces, error?) {
  it(name, async () => {
    const { text } = await write(project, error);
    let rest = text.replace(/,?\n\s*/g, (gap, at) =>
      /[}\])]/.test(text[at + gap.length]) || !gap.startsWith(',') ? ' ' : ', ',
    );
    for (const piece of pieces) {
      assert.ok(rest.includes(piece), `${piece} is not in\n${text}`);
      rest = rest.slice(rest.indexOf(piece));
    }
  });
}

const TAG = '//- tag.js\nexports.tag = (flight) => flight.«1»gate;\n';
const desk = (code) => `${TAG}//- desk.js\nconst { tag } = require('./tag');\n${code}\n`;

describe('writeReproduction', () => {
  it('starts at the lowest function that makes and uses the value, and says why', async () => {
    const project = desk(
      'exports.transfer = (bag) => bag.code.trim() + «2»tag();\nexports.main = () =>\n«3»exports.transfer({});',
    );
    const { text, ...test } = await write(project);
    const why =
      'transfer is the lowest function in which the bad `flight` is both made and used, so a fix where it is made turns the test green.';
    assert.deepEqual(test, { path: 'test/desk.test.js', level: 'unit', why, placeholders: [] });
    assert.match(text, /const bag = \{ code: 'sample' \};\s+transfer\(bag\);/);
  });

  it('is at the handler level for a function that another file registers as a route', async () => {
    const routes =
      "//- routes.js\nconst { transfer } = require('./desk');\napp.post('/transfers', transfer);\n";
    const { level } = await write(desk('exports.transfer = function transfer() { «2»tag(); };') + routes);
    assert.equal(level, 'handler');
  });

  it('never takes the path of a file that exists, ignored or in another case', async () => {
    const taken = '//- test/Desk.test.js\n//- test/desk-regression.test.js ignored\n';
    const { path } = await write(desk('exports.transfer = () => «2»tag();') + taken);
    assert.equal(path, 'test/desk-regression-2.test.js');
  });

  it("holds nothing of the trace's text", async () => {
    const project = '//- a.py\ndef price(prices, key):\n    «1»return prices[key]\n';
    assert.doesNotMatch((await write(project, "KeyError: 'kim-48213'")).text, /kim|48213/);
  });

  it('marks what it cannot derive', async () => {
    const project =
      '//- A.java\nclass A {\n  int size(Pet pet) { «1»return pet.size; }\n  void show(java.sql.Connection db) { «2»size(null); }\n}\n';
    const { text, placeholders } = await write(
      project,
      'java.lang.NullPointerException: Cannot read field "size" because "pet" is null',
    );
    const lines = placeholders.map(({ line }) => text.split('\n')[line - 1].trim());
    assert.deepEqual(lines, ['a.show(placeholder("db, of type java.sql.Connection"));']);
  });

  it('refuses a language that it cannot write', async () => {
    await assert.rejects(write('//- a.rb\n«1»pet.name\n'), {
      name: 'UserError',
      message: /JavaScript, TypeScript, Python, Java or Go/,
    });
  });

  check(
    'goes through the nearest exported caller of a private function',
    desk(
      'function transfer() { return «2»tag(); }\nmodule.exports = function route(bags) { return «3»transfer(); };',
    ),
    ["const route = require('../desk');", 'route('],
  );
  check(
    'constructs for a fault in a constructor',
    desk('class Desk {\nconstructor(count) { «2»tag(); }\n}\nmodule.exports = { Desk };'),
    ['new Desk(1);'],
  );
  check(
    'calls a method of an exported object',
    desk('const desk = {\n  async transfer(weight = 2) { «2»tag(); },\n};\nexports.desk = desk;'),
    ["const { desk } = require('../desk');", 'async () =>', 'await desk.transfer();'],
  );
  check(
    'steers values into the failing branch',
    desk(`exports.transfer = (bag) => {
      if (bag.weight <= 23 || bag.isLost) return;
      switch (bag.kind) {
        case 'ski': «2»tag();
      }
    };`),
    ['weight: 24', 'isLost: false', "kind: 'ski'"],
  );
  check(
    'stubs what the code calls',
    desk(
      'exports.transfer = async (store, id) => {\n  const rows = await store.load(id);\n  return rows[0].legs.join() + «2»tag();\n};',
    ),
    ["load: () => [{ legs: ['sample'] }]"],
  );
  check(
    'makes a search miss',
    '//- a.js\nexports.gateOf = (flights, code) => {\n  const flight = flights.find((each) => each.code === code);\n  return flight.«1»gate;\n};\n',
    ['const flights = [];'],
  );
  check(
    'replays the calls of a script that carry the value',
    `${TAG}//- plan.js
exports.flightFor = (leg) => {
  if (leg.stops > 0) return { gate: 1 };
};
//- cli.js
const { tag } = require('./tag');
const { flightFor } = require('./plan');
const flight = flightFor(JSON.parse(process.argv[2]));
«2»tag(flight);
`,
    ['const leg = { stops: 0 };', 'const flight = flightFor(leg);', 'tag(flight);'],
  );
  check(
    'first calls the method that spoils a field',
    '//- a.js\nexport class Desk {\n  flight = { gate: 1 };\n  close() {\n    this.flight = undefined;\n  }\n  tag() {\n    this.flight.«1»gate;\n  }\n}\n',
    ["import { Desk } from '../a.js';", 'desk.close();', 'desk.tag();'],
  );
  check(
    'fills a declared type, and ends a recursive one',
    `//- a.ts
interface Base { id: number }
interface Bag extends Base {
  /** Printed; in capitals. */
  kind: 'ski' | 'case';
  owner?: string;
  inner: Bag[];
  seen: Date;
}
const tag = (flight?: { gate: string }) => flight.«1»gate;
export const transfer = (bag: Readonly<Bag>) => «2»tag();
`,
    ["{ id: 1, kind: 'ski', inner: [], seen: new Date('2020-01-01') }"],
  );
  check(
    'builds a Python data class, and imports from under src',
    `//- src/shop/__init__.py
//- src/shop/pets.py
@dataclass
class Pet:
    name: str
    born: date
    toys: list[str] = field(default_factory=list)

def label(keeper):
    «1»return keeper.name

def show(pet: Pet):
    «2»yield label(None)
`,
    [
      'from datetime import date',
      'from shop.pets import Pet, show',
      'Pet(name="sample", born=date(2020, 1, 1))',
      'list(show(pet))',
    ],
    "AttributeError: 'NoneType' object has no attribute 'name'",
  );
});
