import { cpSync } from 'node:fs';
import { resolve } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { diskProject } from '../support/project';
import { launchEditor } from './browser';

// Runs a suite inside a real extension host: code-server's, or with --desktop, desktop VS Code's.

if (require.main === module) {
  const folder = diskProject();
  cpSync('examples', folder, { recursive: true });
  const run = process.argv.includes('--desktop') ? runOnDesktop : runInCodeServer;
  run('test/host/index.ts', folder).then((exitCode) => process.exit(exitCode));
}

/** `suite` exports `run()`. Resolves to the exit code. */
export async function runInCodeServer(suite, folder, extension = resolve()) {
  const editor = await launchEditor({ runsSuite: true, settings: { 'chat.disableAIFeatures': false } });
  const remote = (path) => `vscode-remote://${editor.authority}${path}`;
  const payload = [
    ['extensionDevelopmentPath', remote(extension)],
    ['extensionTestsPath', remote(await bundle(suite, extension))],
  ];
  const editorLog = [];
  try {
    const page = await editor.context.newPage();
    await page.exposeFunction('codeAutomationLog', (_type, words) => {
      const line = words.join(' ');
      if (line.startsWith('│')) console.log(line.slice(1));
      else editorLog.push(line);
    });
    const exitCode = await new Promise((exit, fail) => {
      setTimeout(() => fail(new Error('The suite did not finish in half an hour.')), 1_800_000).unref();
      page
        .exposeFunction('codeAutomationExit', exit)
        .then(() => page.goto(editor.addressOf({ folder, payload: JSON.stringify(payload) })))
        .catch(fail);
    });
    if (exitCode !== 0) console.error(`The editor's log ends:\n${editorLog.slice(-10).join('\n')}`);
    return exitCode;
  } finally {
    await editor.stop();
  }
}

async function runOnDesktop(suite, folder) {
  const launchArgs = [folder, '--disable-workspace-trust'];
  return runTests({
    extensionDevelopmentPath: resolve(),
    extensionTestsPath: await bundle(suite, resolve()),
    launchArgs,
  });
}

/** Inside the extension's folder, so that the suite is given the same API object. */
async function bundle(suite, extension) {
  const outfile = resolve(extension, '.cache/host/suite.js');
  const external = ['vscode', 'mocha'];
  await build({
    entryPoints: [suite],
    outfile,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    external,
  });
  return outfile;
}
