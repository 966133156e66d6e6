import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { diskProject } from '../support/project';
import { installExtension, startCodeServer } from './code-server';
import { findProgram } from './system-packages';

/** A workbench with nothing in the way, which asks nothing and saves nothing by itself. */
const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'editor.fontFamily': 'DejaVu Sans Mono',
  'editor.fontSize': 13,
  'editor.autoClosingBrackets': 'never',
  'editor.autoClosingQuotes': 'never',
  'editor.autoSurround': 'never',
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.openRepositoryInParentFolders': 'never',
  'remote.autoForwardPorts': false,
  'security.workspace.trust.startupPrompt': 'never',
  'terminal.integrated.gpuAcceleration': 'off',
  'terminal.integrated.defaultProfile.linux': 'bash',
  'typescript.disableAutomaticTypeAcquisition': true,
};

/** A clean editor, and a browser that can reach nothing else. */
export async function launchEditor({ vsix, settings = {}, restricted = false, runsSuite = false } = {}) {
  const profile = diskProject();
  mkdirSync(join(profile, 'data/User'), { recursive: true });
  writeFileSync(join(profile, 'data/User/settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  if (vsix) installExtension(profile, vsix);
  const server = await startCodeServer(profile, [
    '--auth=none',
    // Without this option a suite in the address is ignored; with it, notifications never show.
    ...(runsSuite ? ['--vscode-option=enable-smoke-test-driver'] : []),
    ...(restricted ? [] : ['--disable-workspace-trust']),
  ]);
  const browser = await chromium.launch({
    executablePath: findProgram('chromium'),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost', '--no-proxy-server'],
  });
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  return {
    context,
    authority: server.authority,
    /** `query` is `{ folder }`, `{ workspace }`, or `{ ew: true }` for an empty window. */
    addressOf: (query) => `http://${server.authority}/?${new URLSearchParams(query)}`,
    async stop() {
      await browser.close();
      await server.stop();
    },
  };
}
