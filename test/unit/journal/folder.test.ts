import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { JournalFolder } from '../../../src/services/journals';
import { diskProject } from '../../support/project';

function open(project = '//- .backtrail/a.md\nold\n', folder = undefined) {
  const root = diskProject(project);
  const journals = new JournalFolder([{ name: 'shop', path: root, prefix: '' }], folder);
  return { root, journals, file: join(root, '.backtrail/a.md') };
}

const append = (text) => [{ start: text.length, end: text.length, text: 'né' }];

describe('the journal folder', () => {
  it('is not made until a journal is', async () => {
    const { root, journals } = open('', 'docs/bugs');
    assert.deepEqual([await journals.names(), readdirSync(root)], [[], []]);
    await journals.create('a.md', 'new');
    assert.deepEqual(readdirSync(join(root, 'docs/bugs')), ['a.md']);
    assert.deepEqual([await journals.read('a.md'), journals.links], ['new', { '': '../..' }]);
  });

  it('is nowhere when no folder is open', () =>
    assert.rejects(new JournalFolder([]).create('a.md', ''), /Open a folder/));

  it('lists only Markdown files', async () => {
    const { journals } = open(
      '//- .backtrail/b.md\n//- .backtrail/a.md\n//- .backtrail/c.txt\n//- .backtrail/d.md/e.md\n',
    );
    assert.deepEqual(await journals.names(), ['a.md', 'b.md']);
  });

  for (const encoding of ['utf8', 'utf16le']) {
    it(`keeps a journal's mode, byte-order mark and ${encoding}`, async () => {
      const { journals, file } = open();
      writeFileSync(file, '\uFEFFcafé\r\n', encoding);
      chmodSync(file, 0o660);
      await journals.edit('a.md', append);
      assert.deepEqual(
        [readFileSync(file, encoding), statSync(file).mode & 0o777],
        ['\uFEFFcafé\r\nné', 0o660],
      );
    });
  }

  describe('leaves everything as it was', () => {
    async function check({ file }, write, message) {
      const before = readFileSync(file);
      await assert.rejects(write, message);
      assert.deepEqual([readFileSync(file), readdirSync(join(file, '..'))], [before, ['a.md']]);
    }

    it('when the name is taken', () => {
      const opened = open();
      return check(opened, () => opened.journals.create('a.md', 'new'), /exists/);
    });

    it('when the journal is read-only', () => {
      const opened = open();
      chmodSync(opened.file, 0o444);
      return check(opened, () => opened.journals.edit('a.md', append), /read-only/);
    });

    it('when the journal is in a legacy encoding, which it can still read', async () => {
      const opened = open();
      writeFileSync(opened.file, 'café', 'latin1');
      assert.equal(await opened.journals.read('a.md'), 'café');
      await check(opened, () => opened.journals.edit('a.md', append), /not UTF-8/);
    });

    it('when the name leads out of the folder', async () => {
      const opened = open();
      for (const name of ['../a.md', '..\\a.md', join(opened.root, 'a.md'), 'a.js', '.md']) {
        await check(opened, () => opened.journals.create(name, 'new'), /file name/);
      }
      assert.deepEqual(readdirSync(opened.root), ['.backtrail']);
    });

    it('when someone else saves in the meantime', async () => {
      const { journals, file } = open();
      const racing = (text) => (writeFileSync(file, 'theirs'), append(text));
      await assert.rejects(journals.edit('a.md', racing), /changed meanwhile/);
      assert.equal(readFileSync(file, 'utf8'), 'theirs');
    });

    it('when a journal is a link', async () => {
      const { root, journals } = open('//- .backtrail/a.md\n//- README.md\nmine\n');
      symlinkSync('../README.md', join(root, '.backtrail/b.md'));
      assert.deepEqual(await journals.names(), ['a.md']);
      await assert.rejects(journals.read('b.md'), /not a plain file/);
      await assert.rejects(journals.edit('b.md', append), /not a plain file/);
      await assert.rejects(journals.create('b.md', 'new'), /exists/);
      assert.equal(readFileSync(join(root, 'README.md'), 'utf8'), 'mine\n');
    });

    it('when the folder is behind a link', async () => {
      const elsewhere = diskProject();
      const { root, journals } = open('', 'docs/bugs');
      symlinkSync(elsewhere, join(root, 'docs'));
      await assert.rejects(journals.create('a.md', 'new'), /through a link/);
      assert.deepEqual(readdirSync(elsewhere), []);
    });
  });
});
