import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { DiskWorkspace } from '../../../src/services/disk/disk-workspace';
import { diskProject } from '../../support/project';
import { check, resolveText, summary, v8 } from '../../support/mapping';

const PROJECT = `
  //- .gitignore
  dist
  //- web/package.json
  {}
  //- web/node_modules/each/index.js
  export const each = (items, visit) => { for (const item of items) visit(item); };
  //- web/src/cart.ts
  interface Line {
    price?: { cents: number };
  }

  export class Cart {
    add(line: Line): number {
      return line.price!.cents;
    }
  }
  //- web/src/main.ts
  import { each } from '../node_modules/each/index.js';
  import { Cart } from './cart';

  function fill(line: object) {
    console.log(new Cart().add(line));
  }
  try {
    each([{}], fill);
  } catch (error) {
    console.log((error as Error).stack);
  }
  //- main.js
  console.log('a namesake');
`;
const EXPECTED = [
  'web/src/cart.ts:7',
  'web/src/main.ts:5',
  'library web/node_modules/each/index.js:1',
  'web/src/main.ts:8',
];
const CDN = 'https://cdn.example.com/v3/static';

/** Bundles the project, runs it, and gives the trace as a machine that serves it from `deployed` prints it. */
function built(options, deployed = CDN) {
  const root = diskProject(PROJECT);
  const folder = join(root, 'web/dist/client/js');
  const bundle = join(folder, 'main.js');
  const build = (more = {}) =>
    buildSync({
      entryPoints: [join(root, 'web/src/main.ts')],
      outfile: bundle,
      bundle: true,
      minify: true,
      ...options,
      ...more,
    });
  build();
  return {
    root,
    bundle,
    build,
    trace: run(bundle).replaceAll(folder, deployed),
    workspace: workspaceAt(root),
  };
}

const workspaceAt = (path) => new DiskWorkspace([{ name: 'project', path }], { mayRunGit: false });
const run = (file) =>
  execFileSync(process.execPath, [file], { encoding: 'utf8' }).split('\n').slice(0, 5).join('\n');
const edit = (file, change) => writeFileSync(file, change(readFileSync(file, 'utf8')));

describe('source maps', () => {
  for (const sourcemap of ['linked', 'inline', 'external']) {
    it(`reads a bundle's ${sourcemap} map in an ignored folder, for a CDN's URL`, async () => {
      const { workspace, trace } = built({ sourcemap });
      const { exceptions, warnings } = await check(workspace, trace, EXPECTED);
      assert.deepEqual(
        exceptions[0].frames.map((frame) => frame.originalFunction),
        ['Cart.add', 'fill', undefined, undefined],
      );
      assert.deepEqual([exceptions[0].frames[0].resolved.column, warnings], [24, []]);
    });
  }

  it('needs only the map', async () => {
    const { workspace, trace, bundle } = built({ sourcemap: 'external', sourcesContent: false }, 'C:\\srv');
    rmSync(bundle);
    await check(workspace, trace, EXPECTED);
  });

  it("reads an indexed map with a bundler's own URLs, and never the URL of the map", async () => {
    const { workspace, trace, bundle } = built({ sourcemap: 'external' });
    edit(bundle, (text) => `${text}//# sourceMappingURL=https://maps.invalid/main.js.map\n`);
    edit(`${bundle}.map`, (json) => {
      const map = JSON.parse(json.replaceAll('../../../', 'webpack://web/./'));
      return JSON.stringify({ version: 3, sections: [{ offset: { line: 0, column: 0 }, map }] });
    });
    await check(workspace, trace, EXPECTED);
  });

  it('follows a source that was edited after the build', async () => {
    const { workspace, trace, root } = built({ sourcemap: 'linked' });
    edit(join(root, 'web/src/cart.ts'), (text) => `// One.\n// Two.\n${text}`);
    await check(workspace, trace, ['web/src/cart.ts:9 moved', ...EXPECTED.slice(1)]);
  });

  it('does not use the map of another build', async () => {
    const { workspace, trace, root, build } = built({ sourcemap: 'linked' });
    edit(join(root, 'web/src/cart.ts'), (text) => `console.log('the cart is loading');\n${text}`);
    build();
    assert.match((await check(workspace, trace, ['?', '?', '?', '?'])).warnings[0], /not the one that ran/);
  });

  it('says what to do about minified frames with no map, or a damaged one', async () => {
    const { workspace, trace, bundle } = built({ sourcemap: 'external' });
    for (const spoil of [
      () => writeFileSync(`${bundle}.map`, '{"version":3,'),
      () => rmSync(`${bundle}.map`),
    ]) {
      spoil();
      const { warnings, drifted } = await check(workspace, trace, ['?', '?', '?', '?']);
      assert.deepEqual([warnings.length, drifted], [1, false]);
      assert.match(warnings[0], /minified.*source maps on/);
    }
    const { exceptions } = await check('', v8(`n (${CDN}/index-BqZ3x_9a.js:1:88)`), ['?']);
    assert.match(exceptions[0].frames[0].note, /index-BqZ3x_9a.js is minified/);
  });

  it('knows a minified file by its name, or by its punctuation however wordy its strings are', async () => {
    const wordy = `function t(e){if(!e){throw new Error("${'no cart is here '.repeat(8)}")}return e.n}t();t();t();`;
    await check(
      `//- public/a.min.js\nfunction t(e){return e.n}t();\n//- public/b.js\n${wordy}`,
      'Error: failed\n    at t (/app/public/a.min.js:1:24)\n    at t (/app/public/b.js:1:22)',
      ['?', '?'],
    );
  });

  it("reads the compiler's maps, and without a build goes by the functions", async () => {
    const root = diskProject(PROJECT);
    const options = {
      outDir: join(root, 'web/dist'),
      rootDir: join(root, 'web/src'),
      sourceMap: true,
      noLib: true,
      types: [],
      module: ts.ModuleKind.CommonJS,
    };
    edit(join(root, 'web/node_modules/each/index.js'), (text) => text.replace('export const ', 'exports.'));
    ts.createProgram([join(root, 'web/src/main.ts')], options).emit();
    const trace = run(join(root, 'web/dist/main.js')).replaceAll(join(root, 'web'), '/usr/src/app');
    await check(workspaceAt(root), trace, EXPECTED);

    renameSync(join(root, 'web/dist'), join(diskProject(), 'dist'));
    const unbuilt = await resolveText(workspaceAt(root), trace);
    assert.deepEqual(summary(unbuilt), [
      'web/src/cart.ts:7 moved',
      'web/src/main.ts:5 moved',
      EXPECTED[2],
      '?',
    ]);
  });
});
