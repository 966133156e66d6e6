import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { name, version } from '../../package.json';
import { installCodeServer, installExtension, startCodeServer } from './code-server';
import { findProgram } from './system-packages';

// `npm start`: opens an editor on the example, with the extension that was just packaged.

const examples = resolve('examples');
const trace = join(examples, 'trace.txt');

/** The trace is the first thing on screen, and the diagram has room. */
const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
};
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

if (findProgram('code') && hasDisplay) {
  const args = [`--extensionDevelopmentPath=${resolve()}`, examples, trace];
  execFileSync('code', args, { stdio: 'inherit', shell: process.platform === 'win32' });
} else {
  serve();
}

async function serve() {
  const profile = resolve('.cache/example-editor');
  const password = randomBytes(12).toString('base64url');
  mkdirSync(join(profile, 'data/User'), { recursive: true });
  writeFileSync(join(profile, 'data/User/settings.json'), JSON.stringify(SETTINGS));
  writeFileSync(join(profile, 'config.yaml'), `auth: password\npassword: "${password}"\n`, { mode: 0o600 });
  installCodeServer();
  installExtension(profile, resolve(`${name}-${version}.vsix`));
  const { authority } = await startCodeServer(profile, []);
  const payload = JSON.stringify([['openFile', `vscode-remote://${authority}${trace}`]]);
  const query = new URLSearchParams({ folder: examples, payload });
  console.log(`\nOpen http://${authority}/?${query}\nPassword: ${password}\nCtrl+C stops it.`);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
}
