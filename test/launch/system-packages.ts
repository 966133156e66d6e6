import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findProgram(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/** Each Debian package that the tests need, with the program or file that shows that it is there. */
const NEEDED = {
  git: 'git',
  chromium: 'chromium',
  'fonts-dejavu-core': '/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf',
  'python3-pytest': '/usr/lib/python3/dist-packages/pytest',
  'default-jdk-headless': 'javac',
  junit5: '/usr/share/java/junit-platform-console.jar',
  'golang-go': 'go',
  ruby: 'ruby',
  elixir: 'elixir',
  cargo: 'cargo',
  gcc: 'gcc',
  'php-cli': 'php',
  'mono-mcs': 'mcs',
  'mono-runtime': 'mono',
};

export function installSystemPackages() {
  const isPresent = (sign) => (sign.startsWith('/') ? existsSync(sign) : findProgram(sign));
  const missing = Object.keys(NEEDED).filter((name) => !isPresent(NEEDED[name]));
  if (missing.length === 0) return;
  if (!findProgram('apt-get'))
    throw new Error(`The tests need these Debian packages: ${missing.join(', ')}.`);
  const apt = (...args) => {
    const [program, ...rest] = [...(process.getuid() === 0 ? [] : ['sudo']), 'apt-get', '-qq', ...args];
    execFileSync(program, rest, {
      stdio: 'inherit',
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
  };
  console.log(`Installing ${missing.join(', ')}`);
  apt('update');
  apt('install', '--yes', '--no-install-recommends', ...missing);
}
