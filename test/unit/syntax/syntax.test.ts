import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { callersOf } from '../../../src/core/syntax/callers';
import { grammarOf } from '../../../src/core/syntax/grammar-of';
import { guardsAround } from '../../../src/core/syntax/guards';
import { textOf } from '../../../src/core/syntax/model';
import { functionAt, nameOf } from '../../../src/core/syntax/queries';
import { readSyntax } from '../../../src/core/syntax/read-syntax';
import { codebaseOf, grammars } from '../../support/codebase';
import { parseProject } from '../../support/project';

const SAME_METHOD = {
  'a.js': 'class Cart { add(item, count) { if (item) { save(count); } } }',
  'a.ts': 'class Cart { add(item: Item, count = 1): void { if (item) save(count!); } }',
  'a.py': 'class Cart:\n  def add(self, item, count=1):\n    if item:\n      save(count)\n',
  'a.java': 'class Cart { void add(boolean item, int count) { if (item) save(count); } }',
  'a.go': 'package p\nfunc (c *Cart) add(item bool, count int) { if item { save(count) } }',
  'a.cs': 'class Cart { void add(bool item, int count = 1) { if (item) save(count); } }',
  'a.rb': 'class Cart\n  def add(item, count = 1)\n    save(count) if item\n  end\nend\n',
  'a.php': '<?php class Cart { function add($item, $count = 1) { if ($item) { save($count); } } }',
};

describe('the model of a source file', () => {
  for (const [path, text] of Object.entries(SAME_METHOD)) {
    it(`is the same for ${path} as for any language`, async () => {
      const { functions, calls, hasErrors } = await readSyntax(path, text, grammars);
      const plain = (node) => textOf(node).replace('$', '');
      assert.deepEqual(
        {
          hasErrors,
          functions: functions.map((fn) => [
            fn.className,
            fn.name,
            ...fn.parameters.map(({ target }) => plain(target)),
          ]),
          calls: calls.map((call) => [nameOf(call), ...call.args.map(plain)]),
          guards: guardsAround(calls[0]).map(({ condition, holds }) => [plain(condition), holds]),
        },
        {
          hasErrors: false,
          functions: [['Cart', 'add', 'item', 'count']],
          calls: [['save', 'count']],
          guards: [['item', true]],
        },
      );
    });
  }

  it('counts lines and columns as an editor does', async () => {
    const { calls } = await readSyntax('a.js', "// é\r\n'😀'; go();\r\n", grammars);
    assert.deepEqual([calls[0].line, calls[0].column, textOf(calls[0])], [2, 7, 'go()']);
  });

  it('finds the function at a line, or at a column', async () => {
    const file = await readSyntax('a.js', 'function outer() {\n  list.map((x) => x.id);\n}', grammars);
    assert.equal(functionAt(file, 2).name, 'outer');
    assert.equal(functionAt(file, 2, 21).isLambda, true);
  });

  it('is read again when the text changes', async () => {
    await readSyntax('a.js', 'one();', grammars);
    assert.equal(nameOf((await readSyntax('a.js', 'two();', grammars)).calls[0]), 'two');
  });

  it('survives very deep nesting', async () => {
    const { calls } = await readSyntax('a.js', `go(${'1 + '.repeat(20_000)}1);`, grammars);
    assert.equal(calls.length, 1);
  });

  it('is a tree within the text, whatever is cut out of a program', async () => {
    const sources = readdirSync('test/fixtures/trail')
      .flatMap((name) => parseProject(readFileSync(`test/fixtures/trail/${name}`, 'utf8')))
      .filter(({ path }) => grammarOf(path));
    const property = fc.asyncProperty(
      fc.constantFrom(...sources),
      fc.nat(400),
      fc.nat(40),
      async ({ path, text }, at, length) => {
        const cut = text.slice(0, at) + text.slice(at + length);
        const { nodes } = await readSyntax(path, cut, grammars);
        assert.equal(new Set(nodes).size, nodes.length);
        assert.ok(nodes.every(({ start, end }) => start <= end && end <= cut.length));
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 400 });
  });
});

describe('searching a codebase', () => {
  const codebase = () =>
    codebaseOf(`
      //- far/a.js
      total(1); subtotal(2);
      //- shop/cart.test.js
      total(3);
      //- shop/cart.js
      export function total() {}
      //- shop/view.js
      import { total as sum } from './cart';
      sum(4);
      subtotal(5);
      //- notes.md
      total
    `);

  it('goes from near to far, with tests last', async () => {
    const hits = await codebase().search('total', { near: 'shop/view.js', wholeWord: true });
    assert.deepEqual(
      hits.map(({ path, line }) => `${path}:${line}`),
      ['shop/view.js:1', 'shop/cart.js:1', 'far/a.js:1', 'shop/cart.test.js:1'],
    );
  });

  it('reads only the nearest files of a large workspace', async () => {
    const paths = [...Array.from({ length: 20_000 }, (_, n) => `far/${n}.js`), 'shop/view.js'];
    const read = [];
    const workspace = { files: async () => paths, read: async (path) => (read.push(path), '') };
    await codebaseOf(workspace).search('total', { near: 'shop/cart.js' });
    assert.ok(read.includes('shop/view.js') && read.length < 500);
  });

  it('finds callers, through an alias too', async () => {
    const code = codebase();
    const { functions } = await code.syntax('shop/cart.js');
    assert.deepEqual((await callersOf(functions[0], code)).map(textOf), ['sum(4)', 'total(1)', 'total(3)']);
  });
});
