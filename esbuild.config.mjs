import { copyFile, mkdir, rm } from 'node:fs/promises';
import { build } from 'esbuild';

const GRAMMARS = ['javascript', 'typescript', 'tsx', 'python', 'java', 'go', 'c-sharp', 'ruby', 'php'];

const production = process.argv.includes('--production');
const shared = {
  bundle: true,
  outdir: 'dist',
  minify: production,
  sourcemap: !production,
  logLevel: 'warning',
};
const node = { ...shared, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

await rm('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...node, entryPoints: { cli: 'src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  copyGrammars(),
]);

async function copyGrammars() {
  await mkdir('dist/grammars', { recursive: true });
  for (const file of ['tree-sitter.wasm', ...GRAMMARS.map((name) => `tree-sitter-${name}.wasm`)]) {
    await copyFile(`node_modules/@vscode/tree-sitter-wasm/wasm/${file}`, `dist/grammars/${file}`);
  }
}
