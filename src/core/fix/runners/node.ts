import { parse } from 'jsonc-parser';
import * as z from 'zod';
import type { Codebase } from '../../codebase';
import { baseName } from '../../workspace';
import { foldersAbove, joinPath } from '../../folders';
import { dottedPath, stemOf } from '../paths';
import { modelTest, testFolder, testsOfPackage } from './layout';
import { entryNames, nearestFile, type Runner } from './runner';

export const SCRIPT_EXTENSION = /\.[cm]?[jt]sx?$/;

const FRAMEWORKS = ['vitest', 'jest', 'mocha', 'node:test'] as const;
type NodeFramework = (typeof FRAMEWORKS)[number];

/** How each framework shows in a test script, in a test, and in the name of its settings file. */
const SIGNS: Record<NodeFramework, { script: RegExp; test: RegExp; settings?: RegExp }> = {
  vitest: { script: /\bvitest\b/, test: /['"]vitest['"]/, settings: /^vitest\.(?:config|workspace)\./ },
  jest: {
    script: /\bjest\b|\breact-scripts test\b/,
    test: /@jest\/globals|\bjest\./,
    settings: /^jest\.config\./,
  },
  mocha: { script: /(?:\b|_)mocha\b/, test: /['"]mocha['"]/, settings: /^\.mocharc\./ },
  'node:test': { script: /\s--test(?:\s|$)/, test: /['"]node:test['"]/ },
};

/** `--require ts-node/register`, `--config=jest.unit.js`: what a test needs in order to load. */
const LOADING_OPTION =
  /\s(--require|-r|--import|--(?:experimental-)?loader|--config|-c|--ui|-u|--env-file|--conditions)[ =]['"]?(?!-)([^\s'"&|;]+)|\s(--experimental-(?:strip|transform)-types)/g;

const VM_MODULES = '--experimental-vm-modules';

const Names = z.record(z.string(), z.string()).catch({});
const Manifest = z
  .object({ type: z.string().catch(''), scripts: Names, dependencies: Names, devDependencies: Names })
  .catch({ type: '', scripts: {}, dependencies: {}, devDependencies: {} });

interface Package extends z.infer<typeof Manifest> {
  folder: string;
  names: string[];
}

export async function detectNodeRunner(source: string, codebase: Codebase, top: string): Promise<Runner> {
  const packages = await packagesAbove(source, codebase);
  const root = packages[0]?.folder ?? top;
  const tests = await testsOfPackage(
    root,
    { manifest: 'package.json', extension: SCRIPT_EXTENSION },
    codebase,
  );
  const model = modelTest(source, tests);
  const modelText = (model && (await codebase.read(model))) ?? '';
  const framework =
    FRAMEWORKS.find((name) => SIGNS[name].test.test(modelText)) ??
    packages.map(frameworkOf).find((name) => name !== undefined) ??
    'node:test';
  const usesPlugAndPlay = (await nearestFile(source, ['.pnp.cjs'], codebase)) !== undefined;

  return {
    framework,
    root,
    env: framework === 'jest' && needsVmModules(packages[0]) ? { NODE_OPTIONS: VM_MODULES } : undefined,
    isModulePackage: packages[0]?.type === 'module',
    modelText,
    testPath(suffix) {
      const folder = model ? testFolder(source, model, root) : joinPath(root, 'test');
      return joinPath(folder, testName([stemOf(source), ...suffix].join('-'), source, model));
    },
    command(files) {
      const command = commandOf(framework, packages, files.map(dottedPath));
      return usesPlugAndPlay ? ['yarn', 'exec', ...command] : command;
    },
  };
}

async function packagesAbove(source: string, codebase: Codebase): Promise<Package[]> {
  const packages = [];
  for (const folder of foldersAbove(source)) {
    const text = await codebase.read(joinPath(folder, 'package.json'));
    if (text === undefined) continue;
    packages.push({ ...Manifest.parse(parse(text)), folder, names: await entryNames(folder, codebase) });
  }
  return packages;
}

function frameworkOf(found: Package): NodeFramework | undefined {
  return (
    FRAMEWORKS.find((name) => scriptOf(name, found) !== undefined) ??
    FRAMEWORKS.find((name) => found.names.some((file) => SIGNS[name].settings?.test(file))) ??
    FRAMEWORKS.find((name) => dependsOn(name, found))
  );
}

/** The script that runs the unit tests with this framework. */
function scriptOf(framework: NodeFramework, { scripts }: Package): string | undefined {
  const names = ['test', 'test:unit', ...Object.keys(scripts).filter((name) => /test|unit/.test(name))];
  return names
    .map((name) => ` ${scripts[name] ?? ''}`)
    .find((script) => SIGNS[framework].script.test(script));
}

function needsVmModules(found: Package | undefined): boolean {
  return found !== undefined && (scriptOf('jest', found) ?? '').includes(VM_MODULES);
}

function dependsOn(name: string, { dependencies, devDependencies }: Package): boolean {
  return name in dependencies || name in devDependencies;
}

function testName(subject: string, source: string, model = 'a.test.js'): string {
  const [, prefix = '', marker = ''] =
    /^(test[_-])?.*?([._-](?:test|spec))?\.\w+$/.exec(baseName(model)) ?? [];
  return prefix + subject + marker + extensionOf(source, model);
}

/** The source's kind of script, so that the test can import it. JSX is left to tests that hold some. */
function extensionOf(source: string, model: string): string {
  const [ofSource = '.js', ofModel = '.js'] = [source, model].map((path) => SCRIPT_EXTENSION.exec(path)?.[0]);
  return (ofSource === '.js' && /^\.[cm]js$/.test(ofModel) ? ofModel : ofSource).replace(/x$/, '');
}

/** Programs are named bare, for the PATH to find among the installed ones: `npx` would download them. */
function commandOf(
  framework: NodeFramework,
  packages: readonly Package[],
  files: readonly string[],
): string[] {
  const script = (packages[0] && scriptOf(framework, packages[0])) ?? '';
  const step = script.split(/&&|;|\|\|/).find((part) => SIGNS[framework].script.test(part)) ?? '';
  const options = loadingOptions(step, framework);
  switch (framework) {
    case 'vitest':
      return ['vitest', 'run', ...options, ...files];
    case 'jest': {
      const program = step.includes('react-scripts')
        ? ['react-scripts', 'test', '--watchAll=false']
        : ['jest'];
      return [...program, ...options, '--coverage=false', '--runTestsByPath', ...files];
    }
    case 'mocha': {
      const isSetUp = options.length > 0 || packages[0]?.names.some((name) => name.startsWith('.mocharc.'));
      return ['mocha', ...(isSetUp ? options : typeScriptLoader(files, packages)), '--exit', ...files];
    }
    case 'node:test': {
      const loader = options.length > 0 ? options : typeScriptLoader(files, packages);
      return ['node', ...loader, '--test', '--test-reporter=spec', ...files];
    }
  }
}

function loadingOptions(step: string, framework: NodeFramework): string[] {
  const isRunByNode = framework === 'node:test' || framework === 'mocha';
  // What stands before the framework's name belongs to a wrapper, such as a coverage tool.
  const own =
    framework === 'node:test' ? step : step.slice(Math.max(step.search(SIGNS[framework].script), 0));
  return [...own.matchAll(LOADING_OPTION)].flatMap(([, name = '', value = '', flag]) => {
    if (flag) return isRunByNode ? [flag] : [];
    const isConfig = name === '--config' || (name === '-c' && !isRunByNode);
    return isConfig || (isRunByNode && name !== '-c') ? [name, value] : [];
  });
}

function typeScriptLoader(files: readonly string[], packages: readonly Package[]): string[] {
  if (!files.some((file) => /\.[cm]?ts$/.test(file))) return [];
  if (packages.some((found) => dependsOn('tsx', found))) return ['--import', 'tsx'];
  return packages.some((found) => dependsOn('ts-node', found)) ? ['--require', 'ts-node/register'] : [];
}
