import { baseName } from '../workspace';

/** `test/a.js`, `src/__tests__/a.js`, `src/test/java/A.java`, `App.Tests/A.cs` */
const TEST_FOLDER = /(?:^|\/)(?:tests?|specs?|__tests__|unittests?)\/|\.(?:Unit)?Tests?\//;
/** `a.test.ts`, `a_spec.rb`, `a_test.go`, `test_a.py`, `tests.py`, `CardTest.java` */
const TEST_NAME =
  /(?:^|[._-])(?:tests?|spec)\.\w+$|^(?:test|unittest)[_-]|(?:Tests?|[a-z\d]IT)\.(?:java|kt|cs|php)$/;
/** `test/fixtures/a.js`, `tests/conftest.py`, `test/helpers.js` */
const TEST_SUPPORT =
  /(?:^|\/)(?:_*fixtures?_*|__mocks__|testdata|support|helpers?|utils?|setup|conftest|__init__)(?:\/|\.\w+$)|\.d\.ts$/;

/** Whether a runner would take this file for a test. */
export function isTestFile(path: string): boolean {
  return hasTestName(path) || (isInTestFolder(path) && !TEST_SUPPORT.test(path));
}

export function isInTestFolder(path: string): boolean {
  return TEST_FOLDER.test(path);
}

export function hasTestName(path: string): boolean {
  return TEST_NAME.test(baseName(path));
}
