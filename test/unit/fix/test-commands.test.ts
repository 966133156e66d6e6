import assert from 'node:assert/strict';
import { detectRunner } from '../../../src/core/fix/runners/detect';
import { testCommands } from '../../../src/core/fix/test-commands';
import { codebaseOf } from '../../support/codebase';

/** Files by path; an object is written as JSON. */
function codebaseWith(files) {
  const text = (value) => (typeof value === 'string' ? value : JSON.stringify(value));
  const project = Object.entries(files).map(([path, value]) => `//- ${path}\n${text(value)}\n`);
  return codebaseOf(project.join(''));
}

describe('where a new test goes', () => {
  function check(name, source, files, expected) {
    it(name, async () => {
      const runner = await detectRunner(source, codebaseWith({ [source]: 'package a.b', ...files }), '');
      assert.equal(`${runner.framework} ${runner.testPath([])}`, expected);
    });
  }

  check('with nothing to go by', 'src/cart.js', {}, 'node:test test/cart.test.js');
  check(
    'beside the source, as a spec',
    'src/shop/cart.tsx',
    { 'package.json': { devDependencies: { vitest: '1' } }, 'src/app.spec.ts': '' },
    'vitest src/shop/cart.spec.ts',
  );
  check(
    'in __tests__ beside the source',
    'src/shop/cart.js',
    { 'package.json': {}, 'jest.config.js': '', 'src/user/__tests__/user-test.js': '' },
    'jest src/shop/__tests__/cart-test.js',
  );
  check(
    'in the folder that mirrors the source, not among fixtures or browser tests',
    'lib/rules/cart.js',
    {
      'package.json': { scripts: { test: 'c8 mocha' }, devDependencies: { jest: '1' } },
      'tests/fixtures/rules/cart.js': '',
      'tests/e2e/cart.spec.js': '',
      'tests/lib/cli.js': '',
      'tests/lib/rules/tax.js': '',
    },
    'mocha tests/lib/rules/cart.js',
  );
  check(
    'in the nearest package, with the runner of the monorepo',
    'packages/shop/src/cart.ts',
    {
      'package.json': { devDependencies: { vitest: '1' } },
      'packages/shop/package.json': {},
      'packages/user/package.json': {},
      'packages/user/src/user.spec.ts': '',
    },
    'vitest packages/shop/test/cart.test.ts',
  );
  check('past a broken manifest', 'cart.js', { 'package.json': '[1,' }, 'node:test test/cart.test.js');
  check('in Python with nothing to go by', 'shop/__init__.py', {}, 'unittest tests/test_shop.py');
  check(
    'in Python with tests that are plain functions',
    'shop/cart.py',
    { 'shop/tax_test.py': 'def test_tax(): pass' },
    'pytest shop/cart_test.py',
  );
  check(
    'in Python that requires pytest',
    'cart.py',
    { 'requirements-dev.txt': 'pytest' },
    'pytest tests/test_cart.py',
  );
  check(
    'in a Maven module',
    'api/src/main/java/a/b/Cart.java',
    {},
    'junit api/src/test/java/a/b/CartTest.java',
  );
  check('in Java with another layout', 'src/a/b/Cart.java', {}, 'junit src/test/java/a/b/CartTest.java');
  check('in Go', 'shop/cart.go', {}, 'go test shop/cart_test.go');
});

describe('the command for a test', () => {
  function check(name, test, files, expected, options) {
    it(name, async () => {
      const commands = await testCommands(test, codebaseWith({ [test]: '', ...files }), options);
      const shown = [commands.test, ...commands.neighbours].map(({ folder, argv, env = {} }) =>
        [`${folder}$`, ...Object.entries(env).map((entry) => entry.join('=')), ...argv].join(' '),
      );
      assert.deepEqual(shown, expected);
    });
  }

  check(
    'node:test, with its neighbours',
    'test/a.test.js',
    { 'test/b.test.js': '', 'test/helpers.js': '', 'test/c/c.test.js': '' },
    [
      '$ node --test --test-reporter=spec ./test/a.test.js',
      '$ node --test --test-reporter=spec ./test/b.test.js',
    ],
  );
  check('node:test in TypeScript', 'a.test.ts', { 'package.json': { devDependencies: { tsx: '4' } } }, [
    '$ node --import tsx --test --test-reporter=spec ./a.test.ts',
  ]);
  check(
    "Mocha, with the script's loader but not its wrapper's options",
    'web/test/a.ts',
    { 'web/package.json': { scripts: { test: 'tsc && c8 -r lcov mocha -r ts-node/register -w test' } } },
    ['web$ mocha -r ts-node/register --exit ./test/a.ts'],
  );
  check(
    'Jest on modules',
    'a.test.js',
    { 'package.json': { scripts: { test: 'NODE_OPTIONS=--experimental-vm-modules jest -c unit.json' } } },
    [
      '$ NODE_OPTIONS=--experimental-vm-modules jest -c unit.json --coverage=false --runTestsByPath ./a.test.js',
    ],
  );
  check(
    'Vitest under Plug and Play',
    'a.test.js',
    { 'vitest.config.js': '', 'package.json': {}, '.pnp.cjs': '' },
    ['$ yarn exec vitest run ./a.test.js'],
  );
  check(
    'pytest in a virtual environment above the package',
    'api/tests/test_a.py',
    { 'api/pyproject.toml': '[tool.pytest.ini_options]', 'api/src/a.py': '', '.venv/pyvenv.cfg ignored': '' },
    ['api$ PYTHONPATH=src ../.venv/bin/python -m pytest --tb=native ./tests/test_a.py'],
  );
  check(
    'unittest on Windows',
    'test_a.py',
    { 'venv/pyvenv.cfg ignored': '', 'venv/Scripts/python.exe ignored': '' },
    ['$ ./venv/Scripts/python.exe -m unittest test_a.py'],
  );
  check(
    'a Maven module, through the wrapper',
    'api/src/test/java/a/ATest.java',
    {
      'api/src/test/java/a/ATest.java': 'package a;',
      'api/pom.xml': '',
      'pom.xml': '<module>api</module>',
      mvnw: '',
    },
    [
      '$ ./mvnw --batch-mode test -pl ./api -am -Dsurefire.failIfNoSpecifiedTests=false -Dtest=a.ATest -DtrimStackTrace=false',
    ],
  );
  check(
    'a Gradle subproject',
    'libs/api/src/test/java/ATest.java',
    { 'libs/api/build.gradle': '', 'settings.gradle': '' },
    ['$ gradle :libs:api:cleanTest :libs:api:test --tests ATest --console=plain --info'],
  );
  check(
    'Go, by the names in the file',
    'svc/shop/a_test.go',
    { 'svc/shop/a_test.go': 'func TestA(t) {}\nfunc TestB(t) {}', 'svc/go.mod': '' },
    ['svc$ go test -count=1 -v -run ^(TestA|TestB)$ ./shop'],
  );
  check(
    'a configured command, in its root folder',
    'web/spec/a_spec.rb',
    { 'web/spec/b_spec.rb': '' },
    ['web$ rspec --file=spec/a_spec.rb', 'web$ rspec --file=spec/b_spec.rb'],
    { command: ['rspec', '--file=${file}'], hasSeveralRoots: true },
  );

  describe('refuses a path from a journal that', () => {
    const files = { '--require=a.test.js': '', 'test/a&b.js': '', 'src/deploy.js': '', 'ATest.java': '' };
    const refusals = {
      'does not exist': ['test/gone.js', /not a file of this workspace/],
      'leaves the workspace': ['../a.test.js', /not a file of this workspace/],
      'is an option': ['--require=a.test.js', /could misread/],
      'a batch file would split': ['test/a&b.js', /could misread/],
      'is not a test': ['src/deploy.js', /not named or kept like a test/],
      'has no build': ['ATest.java', /no Maven or Gradle build/],
    };
    for (const [name, [path, message]] of Object.entries(refusals)) {
      it(name, () => assert.rejects(testCommands(path, codebaseWith(files)), { name: 'UserError', message }));
    }
  });
});
