import assert from 'node:assert/strict';
import { judgeRun } from '../../../src/core/fix/judge';
import { analysisOf } from '../../support/analysis';
import { codebaseOf } from '../../support/codebase';
import { reading } from '../../support/marked-failure';

const PROJECT = `
  //- tag.js
  function tag(flight) {
    return flight.gate;
  }
  function board(code) {
    throw new RangeError(\`Unknown flight \${code}\`);
  }
  //- tag.test.js
  board('sample');
`;
const at = (error, frame = 'tag (/app/tag.js:2:17)') => `${error}\n    at ${frame}\n`;
const unknown = (message) => at(`RangeError: ${message}`, 'board (/app/tag.js:5:9)');

function check(name, outcome, output, { trace = at(reading('gate')), exitCode = 1 } = {}) {
  it(`${outcome}: ${name}`, async () => {
    const { failure } = await analysisOf(trace, PROJECT);
    const verdict = await judgeRun({ exitCode, output }, failure, 'tag.test.js', codebaseOf(PROJECT));
    assert.equal(verdict.outcome, outcome, verdict.sentence);
  });
}

describe('judgeRun', () => {
  it('masks a secret in the output before it shortens the output', async () => {
    const { failure } = await analysisOf(at(reading('gate')), PROJECT);
    const url = 'postgres://shop:correct-horse-battery-staple@db/shop';
    for (const output of [`error: the ledger is not at ${url}`, at(`Error: ${'x'.repeat(118)} ${url}`)]) {
      const { sentence } = await judgeRun(
        { exitCode: 1, output },
        failure,
        'tag.test.js',
        codebaseOf(PROJECT),
      );
      assert.match(sentence, /shop:\[redacted\]/);
    }
  });

  check('the same error', 'reproduced', at(reading('gate')));
  check(
    'on another line of the function',
    'reproduced',
    at(reading('gate'), 'Object.tag (/tmp/old/tag.js:1:3)'),
  );
  check(
    'as the cause of another error',
    'reproduced',
    `${at('Error: no', 'run (/app/tag.test.js:1:1)')}Caused by: ${at(reading('gate'))}`,
  );
  check('caught and logged', 'reproduced', at(reading('gate')), { exitCode: 0 });
  check("with the test's values", 'reproduced', unknown('Unknown flight SAMPLE'), {
    trace: unknown('Unknown flight BA-north'),
  });
  check("in a browser's words", 'reproduced', at(reading('gate')), {
    trace: 'TypeError: flight is undefined\ntag@https://app.test/tag.js:2:10',
  });

  check('another member', 'other-failure', at(reading('seat')));
  check('null for undefined', 'other-failure', at(reading('gate').replace('undefined', 'null')));
  check('another type', 'other-failure', at(reading('gate').replace('Type', 'Range')));
  check(
    'the same message from the test itself',
    'other-failure',
    at(reading('gate'), 'run (/app/tag.test.js:1:1)'),
  );
  check('another message', 'other-failure', unknown('Cancelled flight sample'), {
    trace: unknown('Unknown flight BA-north'),
  });
  check('no output', 'other-failure', '');
  check('no test passed, but one failed', 'other-failure', '  0 passing (2ms)\n  1 failing\n');

  check('whatever the exit code', 'placeholder', 'Error: Placeholder not filled: a clock', { exitCode: 0 });
  check(
    "a placeholder's source, echoed",
    'other-failure',
    "  9 |   throw new Error('Placeholder not filled: ' + what);",
  );

  const nothingRan = [
    '  0 passing (1ms)\n  1 pending',
    'ℹ pass 0\nℹ fail 0\nℹ skipped 1',
    'Tests:       1 skipped, 1 total',
    '      Tests  1 skipped (1)',
    '====== 1 skipped in 0.01s ======',
    'Ran 1 test in 0.000s\n\nOK (skipped=1)',
    '[WARNING] Tests run: 1, Failures: 0, Errors: 0, Skipped: 1',
    'ok  \texample.com/a\t0.002s [no tests to run]',
  ];
  for (const output of nothingRan) check(JSON.stringify(output), 'no-test', output, { exitCode: 0 });
  check('a runner that fails when it finds none', 'no-test', 'No test files found, exiting with code 1');

  check('one passed and one was skipped', 'passed', '--- SKIP: TestA\n--- PASS: TestB', { exitCode: 0 });
  check('a silent command', 'passed', '', { exitCode: 0 });

  it('says what the other reason is', async () => {
    const { failure } = await analysisOf(at(reading('gate')), PROJECT);
    const sentence = async (output) =>
      (await judgeRun({ exitCode: 1, output }, failure, 'tag.test.js', codebaseOf(PROJECT))).sentence;
    assert.equal(
      await sentence(unknown('No')),
      'The test fails for another reason: RangeError: No at tag.js:5.',
    );
    assert.equal(
      await sentence('python3: No module named pytest\nBye'),
      'The test fails for another reason: `python3: No module named pytest`.',
    );
  });
});
