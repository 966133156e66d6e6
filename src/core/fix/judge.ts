import { stripVTControlCharacters } from 'node:util';
import type { Codebase } from '../codebase';
import { ownFrames } from '../diagnose/own-frames';
import { readFailures } from '../logs/read-failures';
import { causeChain, headline } from '../parse/trace';
import { redact } from '../redact/redact';
import { resolveFailure } from '../resolve/resolve';
import type { ResolvedFailure } from '../resolve/resolved';
import { code, shorten } from '../sentence';
import { shortPlace } from '../workspace';
import { unfilledPlaceholder } from './placeholder';
import { isSameFailure } from './same-failure';

export interface Verdict {
  outcome: Outcome;
  sentence: string;
}

export type Outcome = 'reproduced' | 'other-failure' | 'placeholder' | 'no-test' | 'passed';

interface TestRun {
  exitCode: number | null;
  output: string;
}

/** A line that shows that at least one test passed, in each runner's words. */
const SOMETHING_PASSED = [
  /^\W{0,8}[1-9]\d* (?:passing|tests successful)/m, // Mocha, JUnit's console
  /^(?:#|ℹ) pass [1-9]/m, // node:test
  /\b[1-9]\d{0,8} passed/, // Vitest, Jest, pytest
  /^--- PASS: /m, // go test -v
];

/** A line that shows that a test was not found, or was skipped, in each runner's words. */
const NOTHING_RAN = [
  /^ {0,8}0 passing(?![^]{0,200}\d failing)|^Error: No test files found/m, // Mocha
  /^(?:#|ℹ) pass 0\r?\n(?:#|ℹ) fail 0|^Could not find '/m, // node:test
  /No tests? (?:files |suite )?found|must contain at least one test|^ {0,8}Tests:? +\d+ (?:skipped|todo)(?:, \d+ total| \(\d+\))/m, // Vitest, Jest, Gradle
  /^=* ?(?:no tests ran|\d+ (?:skipped|deselected)(?:, \d+ warnings?)?) in /m, // pytest
  /^Ran 0 tests|^Ran (\d+) tests? in .{1,20}\s{1,4}OK \(skipped=\1\)/m, // unittest
  /No tests (?:were executed|matching pattern)|Tests are skipped|Tests run: (\d+), Failures: 0, Errors: 0, Skipped: \1\s*$/m, // Maven
  /\b0 tests successful {0,20}\]\s{1,4}\[ {0,20}0 tests failed/, // JUnit's console
  /\[no tests to run\]|\[no test files\]|^--- SKIP: /m, // go test
];

/** `[ERROR] A.java:[3,8] cannot find symbol`, `./a_test.go:7:2: undefined: b`, `No module named pytest` */
const COMPLAINT = /\.(?:go|java|ts)\W{1,2}\d{1,9}[:,]|error\b|exception\b|no module named|not found/i;

/** What a test run says about a failure. Only the same failure in its output counts as a reproduction. */
export async function judgeRun(
  run: TestRun,
  failure: ResolvedFailure,
  testPath: string,
  codebase: Codebase,
): Promise<Verdict> {
  const output = stripVTControlCharacters(run.output);
  const placeholder = unfilledPlaceholder(output);
  if (placeholder !== undefined) {
    return {
      outcome: 'placeholder',
      sentence: `A placeholder is not filled in: ${shorten(placeholder, 120)}.`,
    };
  }

  const seen = await Promise.all(
    readFailures(output).failures.map((found) => resolveFailure(found, codebase)),
  );
  const testText = (await codebase.read(testPath)) ?? '';
  for (const found of seen) {
    if (!(await isSameFailure(failure, found, testText, codebase))) continue;
    const how =
      run.exitCode === 0
        ? 'The test passes, but the failure is still logged'
        : 'The test fails in the same way';
    return { outcome: 'reproduced', sentence: `${how}: ${describe(found)}.` };
  }

  const nothingRan =
    NOTHING_RAN.some((sign) => sign.test(output)) && !SOMETHING_PASSED.some((sign) => sign.test(output));
  if (run.exitCode === 0 ? nothingRan : nothingRan && !seen.some((found) => ownFrames(found).length > 0)) {
    return { outcome: 'no-test', sentence: 'No test ran: the runner found none, or skipped it.' };
  }
  if (run.exitCode === 0) return { outcome: 'passed', sentence: 'The test passes.' };
  const reason = seen[0] ? describe(seen[0]) : complaintOf(output, run.exitCode);
  return { outcome: 'other-failure', sentence: `The test fails for another reason: ${reason}.` };
}

function describe(failure: ResolvedFailure): string {
  const rootCause = causeChain(failure).at(-1);
  const place = ownFrames(failure)[0]?.resolved;
  return [rootCause && shorten(redact(headline(rootCause)), 160), place && `at ${shortPlace(place)}`]
    .filter(Boolean)
    .join(' ');
}

function complaintOf(output: string, exitCode: number | null): string {
  const lines = output.split('\n').filter((line) => line.trim() !== '');
  const line = lines.find((text) => COMPLAINT.test(text.slice(0, 400))) ?? lines.at(-1);
  if (exitCode === null) return 'it was killed';
  return line === undefined ? `it printed nothing and exited with ${exitCode}` : code(line);
}
