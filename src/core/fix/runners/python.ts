import type { Codebase } from '../../codebase';
import { foldersAbove, joinPath, parentFolder } from '../../folders';
import { dottedPath, relativePath, stemOf } from '../paths';
import { hasTestName } from '../test-files';
import { modelTest, testFolder, testsOfPackage } from './layout';
import { entryNames, nearestFile, type Runner } from './runner';

const MANIFESTS = [
  'pyproject.toml',
  'setup.cfg',
  'setup.py',
  'pytest.ini',
  'tox.ini',
  'Pipfile',
  'requirements.txt',
];
/** `requirements-dev.txt`, `dev-requirements.txt` */
const REQUIREMENTS = /requirements[\w.-]{0,40}\.txt$/;
const ENVIRONMENTS = ['.venv', 'venv', 'env', '.env'];

export async function detectPythonRunner(source: string, codebase: Codebase, top: string): Promise<Runner> {
  const root = (await nearestFile(source, MANIFESTS, codebase))?.folder ?? top;
  const tests = await testsOfPackage(root, { manifest: 'pyproject.toml', extension: /\.py$/ }, codebase);
  const model = modelTest(source, tests.filter(hasTestName));
  const framework = (await usesPytest(root, model, codebase)) ? 'pytest' : 'unittest';
  const python = await interpreter(root, codebase);

  return {
    framework,
    root,
    // An installed copy of the package would otherwise be tested in place of this checkout.
    env: (await entryNames(root, codebase)).includes('src') ? { PYTHONPATH: 'src' } : undefined,
    testPath(suffix) {
      const stem = stemOf(source);
      const name = stem.startsWith('__') ? stemOf(parentFolder(source)) || 'main' : stem;
      const subject = [name, ...suffix].join('_').replace(/\W/g, '_');
      const folder = model ? testFolder(source, model, root) : joinPath(root, 'tests');
      return joinPath(folder, model?.endsWith('_test.py') ? `${subject}_test.py` : `test_${subject}.py`);
    },
    command(files) {
      if (framework === 'pytest') return [python, '-m', 'pytest', '--tb=native', ...files.map(dottedPath)];
      return [python, '-m', 'unittest', ...files];
    },
  };
}

async function usesPytest(root: string, model: string | undefined, codebase: Codebase): Promise<boolean> {
  const names = await entryNames(root, codebase);
  if (names.includes('pytest.ini')) return true;
  if (await nearestFile(model ?? joinPath(root, 'tests/a.py'), ['conftest.py'], codebase)) return true;
  const settings = names.filter((name) => MANIFESTS.includes(name) || REQUIREMENTS.test(name));
  const texts = await Promise.all(settings.map((name) => codebase.read(joinPath(root, name))));
  if (texts.some((text) => text?.includes('pytest'))) return true;
  // unittest does not run a test that is a plain function.
  return (
    model !== undefined && /^(?:import pytest|(?:async )?def test)/m.test((await codebase.read(model)) ?? '')
  );
}

/** The nearest virtual environment's Python, else the system's. */
async function interpreter(root: string, codebase: Codebase): Promise<string> {
  for (const folder of foldersAbove(joinPath(root, 'a.py'))) {
    for (const name of ENVIRONMENTS) {
      const environment = joinPath(folder, name);
      if ((await codebase.read(joinPath(environment, 'pyvenv.cfg'))) === undefined) continue;
      const isWindows = (await entryNames(environment, codebase)).includes('Scripts');
      return dottedPath(
        relativePath(root, joinPath(environment, isWindows ? 'Scripts/python.exe' : 'bin/python')),
      );
    }
  }
  return 'python3';
}
