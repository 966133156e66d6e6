import assert from 'node:assert/strict';
import { follow } from '../../support/trail';

/** Where the trail ends when `apps/web/main.ts` imports a function that returns null from `module`. */
async function endOf(module, source, settings) {
  const files = {
    ...Object.fromEntries(
      Object.entries(settings).map(([path, json]) => [
        path,
        typeof json === 'string' ? json : JSON.stringify(json),
      ]),
    ),
    'other/cart.ts': 'export const load = () => null;',
    [source]: 'export const load = () => null;',
    'apps/web/main.ts': `import { load } from '${module}';\nload().id;`,
    trace: "TypeError: Cannot read properties of null (reading 'id')\n    at /app/apps/web/main.ts:2:8",
  };
  const project = Object.entries(files).map(([path, text]) => `//- ${path}\n${text}\n`);
  return (await follow(project.join(''))).trail.steps.at(-1).place.path;
}

async function check(module, source, settings) {
  assert.equal(await endOf(module, source, settings), source);
}

describe('imports that the settings of a project resolve', () => {
  it('follows `paths`, by the longest pattern, in a file with comments', () =>
    check('@app/shop/cart', 'apps/web/store/cart.ts', {
      'apps/web/tsconfig.json': `{ // aliases
        "compilerOptions": { "paths": { "@app/*": ["../../other/*"], "@app/shop/*": ["gone/*", "store/*"], } } }`,
    }));

  it('follows `baseUrl` in a jsconfig', () =>
    check('shop/cart', 'apps/web/code/shop/cart/index.js', {
      'apps/web/jsconfig.json': { compilerOptions: { baseUrl: 'code' } },
    }));

  it('reads `paths` from the folder of the config that is extended', () =>
    check('@shop', 'libs/shop/api.ts', {
      'apps/web/tsconfig.json': { extends: '../../tsconfig.base' },
      'tsconfig.base.json': { compilerOptions: { paths: { '@shop': ['libs/shop/api.ts'] } } },
    }));

  it('reads the parts that a config refers to', () =>
    check('$lib/cart', 'apps/web/code/cart.ts', {
      'apps/web/tsconfig.json': { references: [{ path: './tsconfig.app.json' }] },
      'apps/web/tsconfig.app.json': { compilerOptions: { paths: { '$lib/*': ['./code/*'] } } },
    }));

  it("follows the nearest package's `imports`, through conditions", () =>
    check('#shop/cart', 'apps/web/code/cart.js', {
      'package.json': { imports: { '#shop/*': './other/*.js' } },
      'apps/web/package.json': { imports: { '#shop/*': { node: './code/*.js' } } },
    }));

  it("finds the source of a sibling package's built entry point", () =>
    check('@acme/shop', 'packages/shop/src/api.ts', {
      'packages/shop/package.json': { name: '@acme/shop', main: 'dist/api.js' },
    }));

  it("follows a sibling package's `exports`", () =>
    check('@acme/shop/cart', 'packages/shop/code/basket.ts', {
      'packages/shop/package.json': {
        name: '@acme/shop',
        exports: { './cart': { types: './code/basket.d.ts', import: './code/basket.js' } },
      },
    }));

  it('finds a package that is not named after its folder', () =>
    check('@acme/shop', 'packages/store/src/index.ts', {
      'packages/shop/package.json': { name: 'old-shop', dependencies: { '@acme/shop': '*' } },
      'packages/store/package.json': { name: '@acme/shop' },
    }));

  it('finds a package among a thousand', () =>
    check('@acme/shop', 'packages/shop/src/index.ts', {
      ...Object.fromEntries(
        Array.from({ length: 1000 }, (_, n) => [`packages/p${n}/package.json`, { name: `@acme/p${n}` }]),
      ),
      'packages/shop/package.json': { name: '@acme/shop' },
    }));

  it('takes no package for another whose name starts alike, and survives broken or circular settings', async () => {
    const end = await endOf('shopping', 'packages/shop/src/index.ts', {
      'packages/shop/package.json': { name: 'shop' },
      'package.json': '[1,',
      'apps/web/tsconfig.json': { extends: './tsconfig.json', compilerOptions: { paths: 3 } },
    });
    assert.equal(end, 'apps/web/main.ts');
  });
});
