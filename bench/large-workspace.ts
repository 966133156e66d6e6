import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { repositoryAt } from '../test/support/repository';

export interface GeneratedWorkspace {
  root: string;
  /** From a real run of its one service, with the paths of a container. */
  trace: string;
  remove(): void;
}

const FILES_A_PACKAGE = 100;
const FOLDERS = ['src', 'src/model', 'src/view', 'src/store', 'test'];

/** The bad value is made in a function that is not on the stack, so the trail has to search for it. */
const SERVICE = {
  'package.json': '{ "name": "checkout" }\n',
  'src/index.js': `const { total } = require('./cart');\nconst { loadCart } = require('./store');\n\nfunction checkout(id) {\n  return total(loadCart(id));\n}\n\ncheckout(7);\n`,
  'src/cart.js': `function total(cart) {\n  return cart.lines.map((line) => line.price.cents);\n}\n\nmodule.exports = { total };\n`,
  'src/store.js': `function loadCart(id) {\n  return { id, lines: [{ sku: 'tea', price: null }] };\n}\n\nmodule.exports = { loadCart };\n`,
};

/**
 * A git monorepo of one failing service and `fileCount` further files. Each of its packages has a
 * manifest and a `src/index.js`, and every tenth has namesakes of all the service's files.
 */
export function generateWorkspace(fileCount: number): GeneratedWorkspace {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'backtrail-bench-')));
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  write('.gitignore', 'node_modules\ndist\n');
  for (const [path, text] of Object.entries(SERVICE)) write(`services/checkout/${path}`, text);
  for (let index = 0; index < fileCount; index++) {
    const [name, place] = [`package-${Math.floor(index / FILES_A_PACKAGE)}`, index % FILES_A_PACKAGE];
    const namesakes = Object.keys(SERVICE).slice(
      0,
      index % (10 * FILES_A_PACKAGE) < FILES_A_PACKAGE ? undefined : 2,
    );
    const path = namesakes[place] ?? `${FOLDERS[place % FOLDERS.length]}/part-${index}.js`;
    const code = `function part${place}(input) {\n  return input.value + ${place};\n}\n\nmodule.exports = { part${place} };\n`;
    write(`packages/${name}/${path}`, place === 0 ? `{ "name": "${name}" }\n` : code);
  }
  const { git } = repositoryAt(root);
  git('init');
  git('add', '--all');
  git('-c', 'gc.auto=0', 'commit', '--quiet', '--message=Start');

  const service = join(root, 'services/checkout');
  const { stderr } = spawnSync(process.execPath, ['src/index.js'], { cwd: service, encoding: 'utf8' });
  return {
    root,
    trace: stderr.replaceAll(service, '/app'),
    remove: () => rmSync(root, { recursive: true, force: true }),
  };
}
