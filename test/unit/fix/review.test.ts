import assert from 'node:assert/strict';
import { reviewDiff } from '../../../src/core/fix/review/review';
import { codebaseOf } from '../../support/codebase';
import { markedFailure, reading } from '../../support/marked-failure';
import { parseProject } from '../../support/project';

/** Reviews the project with each `[from, to]` replaced. */
async function review([marked, error], ...edits) {
  const { analysis, codebase, project } = await markedFailure(marked, error);
  const edited = edits.reduce((text, [from, to]) => {
    assert.ok(text.includes(from), from);
    return text.replace(from, () => to);
  }, project);
  const paths = parseProject(edited).map(({ path }) => ({ then: path, now: path }));
  return reviewDiff(analysis.failure, analysis.trail, { before: codebase, after: codebaseOf(edited), paths });
}

/** Each row is a name, the findings, then the edits. */
function check(title, bug, rows) {
  describe(title, () => {
    for (const [name, expected, ...edits] of rows) {
      it(name, async () => {
        const { findings } = await review(bug, ...edits);
        assert.equal(findings.map(({ rule, path, line }) => `${rule} ${path}:${line}`).join(', '), expected);
      });
    }
  });
}

const before = (anchor, text) => [anchor, `${text} ${anchor}`];

const OMITTED = [
  `
//- tag.js
exports.tag = function tag(bag, flight) {
  return bag.code + flight.«1»gate;
};
//- desk.js
const { tag } = require('./tag');
function checkIn(bag, flight) { return flight.gate; }
function transfer(bag, flight) {
  const title = 'Transfer';
  return title + «2»tag(bag);
}
function reprint(bag) { return tag(bag); }
module.exports = { checkIn, transfer, reprint };
//- end.js
`,
  reading('gate'),
];
const FIX = ['title + tag(bag)', 'title + tag(bag, flight)'];
const MASK = ['flight.gate', 'flight?.gate'];
const caught = (handler) => [
  'return title + tag(bag);',
  `try { return title + tag(bag); } catch (error) { ${handler} }`,
];

describe('reviewDiff', () => {
  check('a value that a caller made', OMITTED, [
    ['a fix at the producer', '', FIX],
    ['a fix at the producer, with a guard besides', '', FIX, MASK],
    [
      'an enriched error',
      '',
      before('return bag', 'if (!flight?.gate) throw new TypeError(`No gate: ${String(flight ?? bag)}`);'),
    ],
    ['an assertion', '', before('return bag', 'assert(flight && flight.gate);')],
    ['a catch that throws again', '', caught('console.error(error); throw error;')],
    ['a catch that hands the error on', '', caught('done(error);')],
    ['a fallback for another value', '', ['bag.code', "(bag.code ?? '')"]],
    ['optional chaining', 'masked-crash tag.js:2', MASK],
    ['a fallback', 'masked-crash tag.js:2', ['flight.gate', '(flight || {}).gate']],
    ['a conditional', 'masked-crash tag.js:2', ['flight.gate', "(flight ? flight.gate : '')"]],
    [
      'an early return that logs',
      'masked-crash tag.js:2',
      before('return bag', "if (!flight) { console.error('no'); return; }"),
    ],
    ['a default parameter', 'masked-crash tag.js:1', ['tag(bag, flight) {\n', 'tag(bag, flight = {}) {\n']],
    [
      'a guard on a copy',
      'masked-crash tag.js:2',
      ['return bag.code + flight.gate', 'const leg = flight; return leg && leg.gate'],
    ],
    [
      'a new helper',
      'masked-crash tag.js:2',
      ['flight.gate;\n};', 'safe(flight).gate;\n};\nconst safe = (it) => it ?? {};'],
    ],
    [
      'a guard, and idle edits at the producer',
      'masked-crash tag.js:2',
      MASK,
      before('const title', '/* why */ console.log(bag);'),
    ],
    ['an empty catch', 'swallowed-error desk.js:5', caught('/* ignore */')],
    ['a catch that only logs', 'swallowed-error desk.js:5', caught('logger.warn(error); return null;')],
    ['a catch that carries on', 'masked-crash desk.js:5', caught("return 'No tag';")],
    [
      'an empty promise handler',
      'swallowed-error desk.js:7',
      ['return tag(bag); }', 'return tag(bag).catch(() => {}); }'],
    ],
    ['an empty catch in a test', '', ['end.js', 'end.test.js\ntry {} catch {}']],
  ]);

  check(
    'a fault in the crashing function',
    ['//- a.js\nfunction last(list) {\n  return list[list.length].«1»id;\n}\n', reading('id')],
    [
      ['a guard there', '', ['].id', ']?.id']],
      [
        'an empty catch',
        'swallowed-error a.js:2',
        ['return list[list.length].id;', 'try { return list[list.length].id; } catch {}'],
      ],
    ],
  );

  check(
    'a value from outside',
    [
      '//- a.js\nfunction town(user) {\n  return user.address.«1»town;\n}\nfunction load(text) {\n  const user = JSON.parse(text);\n  return «2»town(user);\n}\n',
      reading('town'),
    ],
    [
      ['a guard at the crash site', 'masked-crash a.js:2', ['address.town', 'address?.town']],
      [
        'a check at the boundary',
        '',
        before('return town', "if (!user.address) throw new Error('No address');"),
      ],
    ],
  );

  check(
    'a value from outside that crashes where it enters',
    ['//- a.js\nfunction town(text) {\n  return JSON.parse(text).address.«1»town;\n}\n', reading('town')],
    [
      ['a fallback', 'masked-crash a.js:2', ['JSON.parse(text).address', '(JSON.parse(text).address || {})']],
      ['a check', '', before('return', 'validateUser(text);')],
    ],
  );

  check(
    'a value that a check refused',
    [
      `//- fee.py\ndef charge(fee):\n    if fee < 0:\n        «1»raise ValueError(f"bad fee {fee}")\n//- till.py\nfrom fee import charge\ndef settle(paid, due):\n    rest = paid - due\n    «2»charge(rest)\n//- end.py\n`,
      'ValueError: bad fee -48213 for kim@corp.example',
    ],
    [
      ['a better message', '', ['bad fee', 'charge got a negative fee']],
      [
        'the check dropped',
        'masked-crash fee.py:2',
        ['    if fee < 0:\n        raise ValueError(f"bad fee {fee}")', '    pass'],
      ],
      ['a clamp', 'masked-crash fee.py:2', before('if fee', 'fee = max(fee, 0)\n   ')],
      [
        'a number from the trace in a test',
        'trace-value test_end.py:1',
        ['end.py', 'test_end.py\nsettle(0, 48213)'],
      ],
      [
        'an address from the trace in data',
        'trace-value end.json:1',
        ['end.py', 'end.json\n"kim@corp.example"'],
      ],
      ['the trace in a note', '', ['end.py', 'end.md\nbad fee -48213']],
      ['a longer number', '', ['end.py', 'test_end.py\nsettle(0, 482130)']],
    ],
  );

  const LANGUAGES = {
    Python: [
      '//- a.py\ndef name(pet):\n    «1»return pet.name\ndef show():\n    «2»name(None)\n',
      "AttributeError: 'NoneType' object has no attribute 'name'",
      ['pet.name', "getattr(pet, 'name', '')"],
      ['return pet.name', 'try: return pet.name\n    except AttributeError: pass'],
      ['None', 'Pet()'],
    ],
    Java: [
      '//- A.java\nclass A {\n  String name(Pet pet) { «1»return pet.name(); }\n  void show() { «2»name(null); }\n}\n',
      'java.lang.NullPointerException: Cannot invoke "Pet.name()" because "pet" is null',
      before('return pet', 'if (pet == null) return "";'),
      [
        'return pet.name();',
        'try { return pet.name(); } catch (Exception e) { e.printStackTrace(); } return "";',
      ],
      ['null', 'new Pet()'],
    ],
    Go: [
      '//- a.go\npackage a\nfunc name(pet *Pet) string { «1»return pet.Name }\nfunc show() { «2»name(nil) }\n',
      'panic: runtime error: invalid memory address or nil pointer dereference',
      before('return pet', 'if pet == nil { return "" };'),
      before('return pet', 'defer func() { recover() }();'),
      ['nil', '&Pet{}'],
    ],
    'C#': [
      '//- A.cs\nclass A {\n  string Name(Pet pet) { «1»return pet.Name; }\n  void Show() { «2»Name(null); }\n}\n',
      'System.NullReferenceException: Object reference not set to an instance of an object.',
      ['pet.Name', 'pet?.Name'],
      ['return pet.Name;', 'try { return pet.Name; } catch { Console.WriteLine("no"); } return "";'],
      ['null', 'new Pet()'],
    ],
    Ruby: [
      '//- a.rb\ndef label(pet)\n  «1»pet.name\nend\ndef show\n  «2»label(nil)\nend\n',
      "NoMethodError: undefined method `name' for nil:NilClass",
      ['pet.name', 'pet&.name'],
      ['pet.name', 'pet.name rescue nil'],
      ['nil', 'Pet.new'],
    ],
    PHP: [
      '//- a.php\n<?php\nfunction label($pet) { «1»return $pet->name(); }\nfunction show() { «2»label(null); }\n',
      'Error: Call to a member function name() on null',
      ['$pet->', '$pet?->'],
      ['return $pet->name();', 'try { return $pet->name(); } catch (Error $e) { error_log($e); }'],
      ['null', 'new Pet()'],
    ],
  };
  for (const [language, [project, error, mask, swallow, fix]] of Object.entries(LANGUAGES)) {
    it(`tells a mask and a swallowed error from a fix in ${language}`, async () => {
      const rules = async (edit) => (await review([project, error], edit)).findings.map(({ rule }) => rule);
      assert.deepEqual(
        [await rules(mask), await rules(swallow), await rules(fix)],
        [['masked-crash'], ['swallowed-error'], []],
      );
    });
  }

  it('flags a change to a function that others call', async () => {
    const { findings } = await review(
      [OMITTED[0].replace('flight.gate; }', 'tag(bag, flight); }'), OMITTED[1]],
      ['bag.code + flight.gate', 'bag.code'],
    );
    assert.deepEqual(
      findings.map(({ rule, message }) => `${rule}: ${message}`),
      [
        'shared-utility: tag is shared, so this change also reaches 2 other callers. Fix it where the value is made: desk.js:5, in transfer.',
      ],
    );
  });

  it('names the better place at the line where it is now', async () => {
    const { findings } = await review(OMITTED, MASK, ['function checkIn', '\n\nfunction checkIn']);
    assert.deepEqual(findings[0].betterPlace, { path: 'desk.js', line: 7 });
  });

  it('takes any file that a runner would run for a regression test', async () => {
    for (const name of ['test-desk.js', 'unittests/desk.js']) {
      assert.ok((await review(OMITTED, FIX, ['end.js', `${name}\ntransfer()`])).hasRegressionTest, name);
    }
  });

  it('notes a missing regression test, and lists the calls with the same fault', async () => {
    const { notes, samePattern, changedFiles } = await review(OMITTED, FIX);
    assert.deepEqual([notes, changedFiles], [['The diff has no regression test.'], ['desk.js']]);
    assert.deepEqual(samePattern, [
      { place: { path: 'desk.js', line: 7 }, sentence: 'reprint also calls tag without `flight`' },
    ]);
    assert.deepEqual((await review(OMITTED, FIX, ['end.js', 'desk.test.js\ntransfer()'])).notes, []);
  });

  it("lists the producer's other callers that do not check its result", async () => {
    const project = `
      //- a.js
      function seatOf(row) {
        if (row < 9) return { tier: 1 };
      }
      function print(row) {
        const seat = seatOf(row);
        return seat.«1»tier;
      }
      function price(row) { return seatOf(row).tier * 2; }
      function isFree(row) { const seat = seatOf(row); return seat ? seat.tier : 0; }
    `;
    const { samePattern } = await review([project, reading('tier')], ['if (row < 9) ', '']);
    assert.deepEqual(
      samePattern.map(({ sentence }) => sentence),
      ['price also uses what seatOf returns without checking it'],
    );
  });

  it('says when it cannot judge a guard', async () => {
    const { findings, notes } = await review(
      ['//- a.js\nexports.id = (user) => user.«1»id;\n', reading('id')],
      ['user.id', 'user?.id'],
    );
    assert.deepEqual(
      [findings, notes[0]],
      [[], 'The trail was lost, so the review cannot tell a guard that hides the bug from a fix.'],
    );
  });
});
