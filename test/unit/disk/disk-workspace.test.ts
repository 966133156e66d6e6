import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { renameSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join, win32 } from 'node:path';
import { DiskWorkspace } from '../../../src/services/disk/disk-workspace';
import { WorkspacePaths } from '../../../src/services/disk/workspace-paths';
import { diskProject } from '../../support/project';
import { repository } from '../../support/repository';

const open = (path, mayRunGit = false) => new DiskWorkspace([{ name: 'project', path }], { mayRunGit });
const filesOf = async (workspace) => (await workspace.files()).toSorted();

for (const mayRunGit of [true, false]) {
  describe(`DiskWorkspace's index, ${mayRunGit ? 'by git' : 'by a walk'}`, () => {
    it('honours nested .gitignore files and skips dependencies', async () => {
      const repo = repository();
      repo.write(`
        //- .gitignore
        *.log
        /dist
        //- a.log
        //- dist/a.js
        //- node_modules/a/index.js
        //- src/.gitignore
        !keep.log
        made/
        //- src/dist/é "b".js
        //- src/keep.log
        //- src/made/a.js
      `);
      const workspace = open(repo.root, mayRunGit);
      assert.deepEqual(await filesOf(workspace), [
        '.gitignore',
        'src/.gitignore',
        'src/dist/é "b".js',
        'src/keep.log',
      ]);
      assert.equal(await workspace.read('dist/a.js'), '');
      assert.deepEqual(await workspace.list('dist'), [{ name: 'a.js', isFolder: false }]);
    });

    it('goes into submodules and nested repositories, from a folder below the top too', async () => {
      const repo = repository('//- apps/a.js\n');
      repo.git(
        '-c',
        'protocol.file.allow=always',
        'submodule',
        'add',
        repository('//- lib/b.js\n').root,
        'apps/sub',
      );
      repo.git('init', 'apps/nested');
      repo.write('//- apps/nested/c.js\n');
      assert.deepEqual(await filesOf(open(join(repo.root, 'apps'), mayRunGit)), [
        'a.js',
        'nested/c.js',
        'sub/lib/b.js',
      ]);
    });

    it('lists a folder that is in no repository, or that its repository ignores', async () => {
      assert.deepEqual(await filesOf(open(diskProject('//- a.js\n'), mayRunGit)), ['a.js']);
      const home = repository('//- .gitignore\nprojects\n//- projects/a.js\n');
      assert.deepEqual(await filesOf(open(join(home.root, 'projects'), mayRunGit)), ['a.js']);
    });

    it('follows reported changes', async () => {
      const repo = repository('//- .gitignore\nout\n//- old/deep/a.js\n//- older.js\n//- b.js\n');
      const workspace = open(repo.root, mayRunGit);
      const report = (...paths) => workspace.reportChanges(paths.map((path) => join(repo.root, path)));
      const first = await workspace.files();
      repo.write('//- out/a.js\n//- node_modules/a/a.js\n');
      report('out/a.js', 'node_modules/a', 'b.js', '.git/index', '../outside.js');
      assert.equal(await workspace.files(), first);

      renameSync(join(repo.root, 'old'), join(repo.root, 'new'));
      rmSync(join(repo.root, 'b.js'));
      repo.write('//- c.js\n');
      report('old', 'new', 'b.js', 'c.js');
      assert.deepEqual(await filesOf(workspace), ['.gitignore', 'c.js', 'new/deep/a.js', 'older.js']);

      repo.commit('Show the output', '//- .gitignore\nnode_modules\n');
      report('.gitignore');
      for (let time = 0; time < 20; time++) {
        assert.deepEqual(await workspace.filesNamed('a.js'), ['new/deep/a.js', 'out/a.js']);
      }
    });
  });
}

describe('DiskWorkspace', () => {
  it('is empty with no root', async () => {
    const workspace = new DiskWorkspace([], { mayRunGit: true });
    assert.deepEqual(
      [await workspace.files(), await workspace.list(''), await workspace.read('a')],
      [[], [], undefined],
    );
  });

  it('puts the names of several roots first, and lists a nested root once', async () => {
    const outer = diskProject('//- a.js\nouter\n//- inner/a.js\ninner\n');
    const roots = [outer, join(outer, 'inner')].map((path) => ({ name: 'app', path }));
    const workspace = new DiskWorkspace(roots, { mayRunGit: false });
    assert.deepEqual(await workspace.files(), ['app/a.js', 'app-2/a.js']);
    assert.equal(await workspace.read('app-2/a.js'), 'inner\n');
    assert.deepEqual(
      (await workspace.list('')).map(({ name }) => name),
      ['app', 'app-2'],
    );
  });

  it('reads nothing outside its roots', async () => {
    const outer = diskProject('//- outside.txt\nx\n//- app/a.txt\na\n//- app-2/b.txt\nx\n');
    const root = join(outer, 'app');
    symlinkSync(join(outer, 'outside.txt'), join(root, 'file-link'));
    symlinkSync(outer, join(root, 'folder-link'));
    symlinkSync('a.txt', join(root, 'inner-link'));
    const workspace = open(root);
    for (const path of [
      '../outside.txt',
      '../app-2/b.txt',
      join(outer, 'outside.txt'),
      'file-link',
      'folder-link/outside.txt',
      'a.txt\0',
    ]) {
      assert.equal(await workspace.read(path), undefined, path);
    }
    assert.deepEqual([await workspace.list('..'), await workspace.list('folder-link')], [[], []]);
    assert.deepEqual(
      (await workspace.list('')).map(({ name }) => name),
      ['a.txt', 'inner-link'],
    );
    assert.equal(await workspace.read('inner-link'), 'a\n');
  });

  it('reads no FIFO, folder, binary or huge file', async () => {
    const root = diskProject(`//- folder/a\n//- binary\na\0b\n//- huge\n${'a'.repeat(9000)}`);
    execFileSync('mkfifo', [join(root, 'fifo')]);
    truncateSync(join(root, 'huge'), 100 * 1024 * 1024);
    for (const path of ['fifo', 'folder', 'binary', 'huge'])
      assert.equal(await open(root).read(path), undefined, path);
  });

  it('drops a byte order mark, and prefers unsaved text while there is some', async () => {
    const root = diskProject('//- a.cs\n\uFEFFsaved');
    writeFileSync(join(root, 'b.cs'), '\uFEFFwide', 'utf16le');
    const workspace = open(root);
    assert.equal(await workspace.read('b.cs'), 'wide');
    workspace.setUnsavedTexts([{ path: join(root, 'a.cs'), text: 'unsaved' }]);
    assert.deepEqual([await workspace.read('a.cs'), workspace.unsavedPaths()], ['unsaved', ['a.cs']]);
    workspace.setUnsavedTexts([]);
    assert.equal(await workspace.read('a.cs'), 'saved');
  });
});

describe('WorkspacePaths', () => {
  it('converts Windows paths both ways, and none that leaves the root', () => {
    const paths = new WorkspacePaths([{ name: 'shop', path: 'C:\\code\\shop' }], win32);
    assert.equal(paths.toAbsolute('src/a.ts'), 'C:\\code\\shop\\src\\a.ts');
    assert.equal(paths.toWorkspacePath('c:\\Code\\shop\\src\\a.ts'), 'src/a.ts');
    for (const path of ['..\\a', 'src/../../a', 'D:\\a', 'C:a', '\\\\host\\share\\a'])
      assert.equal(paths.toAbsolute(path), undefined, path);
    for (const path of ['D:\\code\\shop\\a', 'C:\\code\\shop2\\a'])
      assert.equal(paths.toWorkspacePath(path), undefined, path);
  });
});
