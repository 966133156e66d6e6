import type { Codebase } from '../../codebase';
import { joinPath, parentFolder } from '../../folders';
import { relativePath, stemOf } from '../paths';
import { isInTestFolder, isTestFile } from '../test-files';

/** `e2e/login.spec.ts`: these belong to another runner than the unit tests do. */
const OTHER_SUITE = /(?:^|[/.])(?:e2e|cypress|playwright|benchmarks?|examples?)[/.]/;

/** The test files of one package, without those of the packages inside it. */
export async function testsOfPackage(
  root: string,
  { manifest, extension }: { manifest: string; extension: RegExp },
  { workspace }: Codebase,
): Promise<string[]> {
  const prefix = root && `${root}/`;
  const inner = (await workspace.filesNamed(manifest))
    .map((path) => `${parentFolder(path)}/`)
    .filter((folder) => folder.length > prefix.length && !isInTestFolder(folder.slice(prefix.length)));
  return (await workspace.files()).filter((path) => {
    if (!path.startsWith(prefix) || !extension.test(path)) return false;
    const inside = path.slice(prefix.length);
    return (
      isTestFile(inside) && !OTHER_SUITE.test(inside) && !inner.some((folder) => path.startsWith(folder))
    );
  });
}

/** The test to imitate: the source's own, else one of those that are kept most like it would be. */
export function modelTest(source: string, tests: readonly string[]): string | undefined {
  if (tests.includes(source)) return source;
  const sourceFolders = new Set(parentFolder(source).split('/'));
  const crowds = new Map<string, number>();
  for (const test of tests) crowds.set(parentFolder(test), (crowds.get(parentFolder(test)) ?? 0) + 1);
  // A stray `test_utils.py` among the sources does not make a habit.
  const inFolders = tests.filter(isInTestFolder).length * 2 > tests.length;
  const scored = tests.map((test) => ({
    isUsual: Number(isInTestFolder(test) === inFolders),
    test,
    isOwn: Number(subjectOf(test) === stemOf(source)),
    shared: parentFolder(test)
      .split('/')
      .reduce((sum, folder) => sum + Number(sourceFolders.has(folder) || folder === 'unit'), 0),
    crowd: crowds.get(parentFolder(test)) ?? 0,
  }));
  return scored.sort(
    (a, b) => b.isOwn - a.isOwn || b.isUsual - a.isUsual || b.shared - a.shared || b.crowd - a.crowd,
  )[0]?.test;
}

/** The folder for a new test of `source`, where tests are kept as `model` is. */
export function testFolder(source: string, model: string, root: string): string {
  if (!isInTestFolder(relativePath(root, model))) return parentFolder(source);
  const isBesideItsSource =
    parentFolder(model).endsWith('/__tests__') && parentFolder(parentFolder(model)) !== root;
  return isBesideItsSource ? joinPath(parentFolder(source), '__tests__') : parentFolder(model);
}

/** `printer` for `test_printer.py` and for `printer-spec.js`. */
function subjectOf(test: string): string {
  return stemOf(test).replace(/^test[_-]|[_-](?:test|spec)$/, '');
}
