import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { EXAMPLE_TRACE } from '../../support/example';

function backtrail(args, input = '') {
  return spawnSync(process.execPath, ['dist/cli.js', ...args], { input, encoding: 'utf8' });
}

describe('backtrail analyze', () => {
  it('prints the fields that scripts rely on', () => {
    const { status, stdout } = backtrail([
      'analyze',
      'examples/trace.txt',
      '--workspace',
      'examples',
      '--json',
    ]);
    const {
      schemaVersion,
      traces: [trace],
      notes,
    } = JSON.parse(stdout);
    assert.deepEqual(
      [status, schemaVersion, notes, trace.language, trace.count],
      [0, 1, [], 'javascript', 1],
    );
    assert.match(trace.fingerprint, /^[\da-f]{12}$/);
    const { frames, ...exception } = trace.exceptions[0];
    assert.deepEqual(exception, {
      type: 'TypeError',
      message: "Cannot read properties of undefined (reading 'decimal')",
      relation: 'raised',
    });
    assert.deepEqual(frames[0], {
      function: 'money',
      file: '/srv/till/src/receipt.js',
      line: 4,
      column: 23,
      origin: 'app',
      resolved: { path: 'src/receipt.js', line: 4, column: 23 },
    });
    assert.deepEqual([frames.at(-1).origin, frames.at(-1).resolved], ['runtime', null]);
    const reason = 'printRefund calls renderReceipt without `locale`';
    assert.deepEqual(trace.suspects[0], {
      path: 'src/printer.js',
      line: 10,
      function: 'printRefund',
      role: 'producer',
      reason,
    });
    assert.deepEqual(trace.trail.value, { expression: 'locale', problem: 'undefined' });
    assert.deepEqual(trace.trail.steps.at(-1), { path: 'src/printer.js', line: 10, sentence: reason });
    assert.deepEqual(trace.trail.end, { kind: 'producer' });
    assert.deepEqual(Object.keys(trace.hypotheses[0]), [
      'title',
      'statement',
      'evidenceFor',
      'evidenceAgainst',
      'testPlan',
      'speculative',
    ]);
    assert.deepEqual([trace.entryPoint.kind, trace.entryPoint.label], ['route', 'POST /refunds']);
    assert.match(trace.diagram, /^flowchart TD\n/);
  });

  it('prints the story for a person, from standard input', () => {
    const { stdout } = backtrail(['analyze', '--workspace', 'examples'], EXAMPLE_TRACE);
    assert.match(
      stdout,
      /^FAILURE {2}TypeError: .*\n {2}▸ Look here first\n +src\/printer\.js:10 {2}printRefund calls/,
    );
  });

  it('counts the occurrences in several logs', () => {
    const { stdout } = backtrail(
      ['analyze', 'examples/trace.txt', '-', '--workspace', 'examples', '--json'],
      EXAMPLE_TRACE,
    );
    assert.deepEqual(
      JSON.parse(stdout).traces.map(({ count }) => count),
      [2],
    );
  });

  it('exits 1 with no trace, and still prints the JSON', () => {
    const { status, stdout } = backtrail(['analyze', '-', '--json'], 'All is well.');
    assert.deepEqual([status, JSON.parse(stdout).traces], [1, []]);
  });

  for (const form of [[], ['--json']]) {
    it(`masks secrets and drops control codes in ${form[0] ?? 'text'}`, () => {
      const trace =
        'Error: ada@example.com at redis://app:hunter2@cache \x1b]0;title\x07\n    at f (/app/node_modules/pg@8.1.0/a.js:1:1)';
      const { stdout } = backtrail(['analyze', '--workspace', 'examples', ...form], trace);
      assert.match(stdout, /a\.js/);
      for (const secret of ['hunter2', 'ada@', 'ada#64;', '\x1b'])
        assert.equal(stdout.includes(secret), false);
    });
  }

  for (const [args, cause] of [
    [['analyze', 'no-such.log'], /no-such\.log/],
    [['analyze', 'examples'], /examples/],
    [['analyze', '--workspace', 'nowhere'], /nowhere does not exist/],
    [['analyze', '--jsno'], /--jsno/],
    [['constructor'], /Unknown command/],
    [[], /No command/],
  ]) {
    it(`exits 2 with one line for: backtrail ${args.join(' ')}`, () => {
      const { status, stdout, stderr } = backtrail(args);
      assert.deepEqual([status, stdout, stderr.trimEnd().split('\n').length], [2, '', 1]);
      assert.match(stderr, cause);
    });
  }
});
