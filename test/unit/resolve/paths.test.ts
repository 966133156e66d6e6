import assert from 'node:assert/strict';
import fc from 'fast-check';
import { choiceKey } from '../../../src/core/resolve/choice-key';
import { plainPath } from '../../../src/core/resolve/printed-path';
import { resolveFailure } from '../../../src/core/resolve/resolve';
import { DiskWorkspace } from '../../../src/services/disk/disk-workspace';
import { codebaseOf } from '../../support/codebase';
import { check, python, v8 } from '../../support/mapping';
import { diskProject } from '../../support/project';

const TOTAL = 'function total(cart) {\n  return sum(cart.lines);\n}\n';
const files = (text, ...paths) => paths.map((path) => `//- ${path}\n${text}`).join('');

describe('mapping by path', () => {
  for (const file of [
    '/app/src/my cart/total.js',
    'C:\\build\\shop\\src\\my cart\\total.js',
    'file:///C:/shop/src/my%20cart/total.js',
    'src/my cart/total.js',
    '../shop/lib/../src/my cart/total.js',
    'http://localhost:5173/src/my%20cart/total.js?t=1719912044310',
    'http://localhost:5173/@fs/home/dev/shop/src/my%20cart/total.js',
    'webpack://shop/./src/my cart/total.js?8f2a',
    'webpack-internal:///(app-pages-browser)/./src/my cart/total.js',
    'rsc://React/Server/webpack-internal:///(rsc)/./src/my cart/total.js?3',
    'turbopack:///[project]/src/my cart/total.js',
    'app:///src/my cart/total.js',
  ]) {
    it(`lands ${file} in the checkout`, async () => {
      const project = files(TOTAL, 'src/my cart/total.js', 'src/order/total.js', 'docs/src/my cart/total.js');
      await check(project, v8(`total (${file}:2:10)`), ['src/my cart/total.js:2']);
    });
  }

  it('keeps the brackets and groups of a route', () => {
    assert.equal(
      plainPath('webpack-internal:///(rsc)/./app/(shop)/[slug]/page.tsx'),
      'app/(shop)/[slug]/page.tsx',
    );
  });

  it('lets the root that explains most frames settle the others', async () => {
    const project = files(TOTAL, 'api/src/total.js', 'admin/src/total.js', 'api/src/only.js');
    await check(project, v8('total (/app/src/total.js:2:10)', 'total (/app/src/only.js:2:10)'), [
      'api/src/total.js:2',
      'api/src/only.js:2',
    ]);
  });

  it('maps into the right one of several root folders, and into its build', async () => {
    const api = diskProject(
      `${files(TOTAL, 'src/total.js', 'dist/cart.js')}//- .gitignore\ndist\n//- package.json\n{}`,
    );
    const roots = [
      { name: 'admin', path: diskProject(files('other();\n', 'src/total.js')) },
      { name: 'api', path: api },
    ];
    const trace = v8('total (C:\\srv\\SRC\\Total.js:2:10)', 'total (/app/dist/cart.js:2:10)');
    await check(new DiskWorkspace(roots, { mayRunGit: false }), trace, [
      'api/src/total.js:2',
      'api/dist/cart.js:2',
    ]);
  });

  it('prefers the right folder in another case, on Windows, to a namesake in the printed case', () =>
    check(files(TOTAL, 'Cart/Total.js', 'order/total.js'), v8('total (c:\\shop\\cart\\total.js:2:10)'), [
      'Cart/Total.js:2',
    ]));

  it('finds a file that is printed by its name alone, beside one that has its folder', () =>
    check(
      `//- src/net/util.c
void copy(char *to) {
  strcpy(to, name);
}
//- src/main.c
int main(void) {
  copy(buffer);
}`,
      '#0 0x7f01 in __interceptor_strcpy (/lib/libasan.so.8+0x602c9)\n#1 0x5602 in copy util.c:2\n#2 0x5603 in main ../src/main.c:2',
      ['runtime', 'src/net/util.c:2', 'src/main.c:2'],
    ));

  it('tells many namesakes apart by their code', async () => {
    const others = Array.from({ length: 400 }, (_, index) => `functions/f${index}/index.js`);
    const project =
      files('function other() {\n  return 1;\n}\n', 'index.js', ...others) +
      files(TOTAL, 'functions/pay/index.js');
    await check(project, v8('total (/var/task/index.js:2:10)'), ['functions/pay/index.js:2']);
  });

  it('takes a hint from the name of the deployment folder', async () => {
    const project = files(TOTAL, 'services/billing/total.js', 'services/search/total.js');
    await check(project, v8('total (/opt/billing-v2/total.js:2:10)'), ['services/billing/total.js:2']);
  });

  it('offers a tie as candidates, and remembers the choice', async () => {
    const project = files(TOTAL, 'north/total.js', 'south/total.js');
    const trace = v8('total (/srv/total.js:2:10)');
    const { exceptions } = await check(project, trace, ['either north/total.js:2 | south/total.js:2']);
    const key = choiceKey(exceptions[0].frames[0]);
    await check(project, trace, ['south/total.js:2'], { choices: { [key]: 'south/total.js' } });
    await check(project, trace, ['either north/total.js:2 | south/total.js:2'], {
      choices: { [key]: 'gone/total.js' },
    });
  });

  it('does not give a deleted file to its namesake', async () => {
    const project = files(TOTAL, 'src/users/index.js', 'src/main.js');
    await check(project, v8('total (/app/src/orders/index.js:2:10)', 'total (/app/src/main.js:2:10)'), [
      '?',
      'src/main.js:2',
    ]);
  });

  it('follows a file to another folder when its code proves it', async () => {
    const project =
      '//- shop/money/tax.py\ndef vat(net):\n    return net * RATES[country]\n//- main.py\nprint(vat(12))\n';
    const trace = python(
      ['/app/shop/tax.py', 2, 'vat', 'return net * RATES[country]'],
      ['/app/main.py', 1, '<module>', 'print(vat(12))'],
    );
    await check(project, trace, ['shop/money/tax.py:2', 'main.py:1']);
  });

  it('maps nothing of another project, and says so', async () => {
    const project = files('function main() {\n  start();\n}\n', 'src/index.js', 'tools/utils.js');
    const trace = v8(
      'parse (/opt/bot/lib/utils.js:2:3)',
      'crawl (/opt/bot/src/crawl.js:9:3)',
      'boot (/opt/bot/src/index.js:2:3)',
    );
    const { drifted, warnings } = await check(project, trace, ['?', '?', '?']);
    assert.ok(drifted);
    assert.match(warnings[0], /another project/);
  });

  it('has no warning and no note without a workspace', async () => {
    const { drifted, warnings, exceptions } = await check('', v8('total (/app/total.js:2:10)'), ['?']);
    assert.deepEqual([drifted, warnings, exceptions[0].frames[0].note], [false, [], undefined]);
  });

  it('obeys path mappings before anything else', async () => {
    const project = files(TOTAL, 'total.js', 'legacy/total.js', 'forks/ms/total.js');
    const pathMappings = {
      'D:\\srv': 'legacy',
      'D:\\srv\\node_modules\\ms\\': './forks/ms',
      '/sr': 'forks/ms',
    };
    const trace = v8('total (D:\\srv\\node_modules\\ms\\total.js:2:10)', 'total (D:\\srv\\total.js:2:10)');
    await check(project, trace, ['forks/ms/total.js:2', 'legacy/total.js:2'], { pathMappings });
  });

  it("obeys the settings for what is the user's own", async () => {
    const project = files(TOTAL, 'generated/total.js', 'node_modules/@shop/tax/total.js ignored');
    const trace = v8(
      'total (/app/node_modules/@shop/tax/total.js:2:10)',
      'total (/app/generated/total.js:2:10)',
    );
    const options = { ownCode: ['**/@shop/**'], libraryCode: ['generated/**', ''] };
    await check(
      project,
      trace,
      ['node_modules/@shop/tax/total.js:2', 'library generated/total.js:2'],
      options,
    );
  });

  it('maps a repeated frame once, and says when a trace has too many others', async () => {
    const frames = Array.from({ length: 1200 }, (_, index) => ({ file: `/app/f${index}.js`, line: 1 }));
    const repeated = Array(5000).fill({ function: 'total', file: '/app/total.js', line: 2 });
    const exceptions = [{ message: '', relation: 'raised', frames: [...repeated, ...frames] }];
    const failure = await resolveFailure(
      { language: 'javascript', exceptions },
      codebaseOf(files(TOTAL, 'total.js')),
    );
    assert.equal(failure.exceptions[0].frames.filter(({ resolved }) => resolved).length, 5000);
    assert.deepEqual(failure.warnings, ['The trace is too large to map in full: 201 frames left out.']);
  });

  it('keeps every frame and stays in the workspace, whatever a frame holds', async () => {
    const piece = fc.constantFrom(
      ...'/ \\ .. . : @ % * ( < > [ $ total total.js Total.java .cs node_modules vendor site-packages src'.split(
        ' ',
      ),
    );
    const text = fc.option(
      fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join('')),
      { nil: undefined },
    );
    const position = fc.option(fc.integer({ min: 1, max: 6 }), { nil: undefined });
    const frame = fc.record({
      file: text,
      function: text,
      module: text,
      source: text,
      line: position,
      column: position,
    });
    const language = fc.constantFrom(
      ...'javascript python jvm dotnet go rust ruby php native dart elixir'.split(' '),
    );
    const property = fc.asyncProperty(
      language,
      fc.array(frame, { maxLength: 4 }),
      async (language, frames) => {
        const exceptions = [{ message: '', relation: 'raised', frames }];
        const failure = await resolveFailure(
          { language, exceptions },
          codebaseOf(files(TOTAL, 'src/total.js')),
        );
        assert.equal(failure.exceptions[0].frames.length, frames.length);
        for (const { resolved } of failure.exceptions[0].frames) {
          assert.ok(
            resolved === null ||
              (resolved.path === 'src/total.js' && resolved.line >= 1 && resolved.line <= 4),
          );
        }
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 1500 });
  });
});
