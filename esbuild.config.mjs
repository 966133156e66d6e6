import { copyFile, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';

const GRAMMARS = ['javascript', 'typescript', 'tsx', 'python', 'java', 'go', 'c-sharp', 'ruby', 'php'];

const production = process.argv.includes('--production');
const shared = {
  bundle: true,
  minify: production,
  sourcemap: !production,
  metafile: true,
  logLevel: 'warning',
};
const node = {
  ...shared,
  outdir: 'dist',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
};

/**
 * esbuild copies a CommonJS module's own properties for each file that imports it. With the editor's
 * hundreds, that would be the largest part of activation, so each file inherits them instead.
 */
const inheritedApi = {
  name: 'inherited-api',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === 'api' ? { path, external: true } : { path, namespace: 'api' },
    );
    onLoad({ filter: /^vscode$/, namespace: 'api' }, () => ({
      contents: "module.exports = Object.create(require('vscode'));",
    }));
  },
};

await rm('dist', { recursive: true, force: true });
const bundles = await Promise.all([
  build({ ...node, entryPoints: { cli: 'src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({ ...node, entryPoints: { extension: 'src/extension.ts' }, plugins: [inheritedApi] }),
  build({ ...node, entryPoints: { worker: 'src/services/engine/worker.ts' } }),
  build({
    ...shared,
    entryPoints: [
      { in: 'webview-ui/main.ts', out: 'diagram' },
      { in: 'webview-ui/diagram.css', out: 'diagram' },
    ],
    outdir: 'dist/webview',
    target: 'chrome122',
    minify: true,
    sourcemap: false,
  }),
]);
await copyGrammars();
await writeNotices(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs)));

async function copyGrammars() {
  await mkdir('dist/grammars', { recursive: true });
  for (const file of ['tree-sitter.wasm', ...GRAMMARS.map((name) => `tree-sitter-${name}.wasm`)]) {
    await copyFile(`node_modules/@vscode/tree-sitter-wasm/wasm/${file}`, `dist/grammars/${file}`);
  }
}

/** The licence of every package that went into a bundle. */
async function writeNotices(inputs) {
  // node_modules/@scope/name/lib/index.js
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = await Promise.all([...folders].sort().map(noticeOf));
  const intro = 'Backtrail bundles the following packages.';
  await writeFile('dist/THIRD-PARTY-NOTICES.txt', [intro, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`));
}

async function noticeOf(folder) {
  const { name, version, license } = JSON.parse(await readFile(`${folder}/package.json`, 'utf8'));
  const files = (await readdir(folder)).filter((file) => /^(licen[cs]e|notice|third-?party)/i.test(file));
  const texts = await Promise.all(files.map((file) => readFile(`${folder}/${file}`, 'utf8')));
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...texts.map((text) => text.trim())].join(
    '\n\n',
  );
}
