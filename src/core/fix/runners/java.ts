import type { Codebase } from '../../codebase';
import { capitalized } from '../../diagnose/wording';
import { UserError } from '../../user-error';
import { foldersAbove, joinPath, parentFolder } from '../../folders';
import { dottedPath, relativePath, stemOf } from '../paths';
import { nearestFile, type Runner } from './runner';

const GRADLE_SETTINGS = ['settings.gradle.kts', 'settings.gradle'];

export async function detectJavaRunner(source: string, codebase: Codebase, top: string): Promise<Runner> {
  const build = await nearestFile(source, ['pom.xml', 'build.gradle.kts', 'build.gradle'], codebase);
  const module = build?.folder ?? top;
  const isMaven = build?.name === 'pom.xml';
  const root = isMaven
    ? await outermostMavenProject(module, codebase)
    : ((await nearestFile(source, GRADLE_SETTINGS, codebase))?.folder ?? module);
  const wrapper = await nearestFile(source, [isMaven ? 'mvnw' : 'gradlew'], codebase);
  const installed = isMaven ? 'mvn' : 'gradle';
  const program = wrapper
    ? dottedPath(relativePath(root, joinPath(wrapper.folder, wrapper.name)))
    : installed;
  const packageFolder = (await packageOf(source, codebase)).replaceAll('.', '/');

  return {
    framework: 'junit',
    root,
    testPath(suffix) {
      const name = `${stemOf(source)}${suffix.map(capitalized).join('')}Test.java`;
      // src/main/java/a/B.java
      const mirrored = parentFolder(source).replace(/(^|\/)src\/main\/java(?=\/|$)/, '$1src/test/java');
      return joinPath(
        mirrored === parentFolder(source) ? joinPath(module, 'src/test/java', packageFolder) : mirrored,
        name,
      );
    },
    async command(files) {
      if (!build)
        throw new UserError('There is no Maven or Gradle build above the test. Set a test command.');
      const classes = await Promise.all(files.map((file) => className(joinPath(root, file), codebase)));
      const inner = relativePath(root, module);
      return [program, ...(isMaven ? mavenArguments(inner, classes) : gradleArguments(inner, classes))];
    },
  };
}

function mavenArguments(module: string, classes: readonly string[]): string[] {
  // The module's siblings may never have been installed, so they are built with it.
  const selection = module
    ? ['-pl', dottedPath(module), '-am', '-Dsurefire.failIfNoSpecifiedTests=false']
    : [];
  return ['--batch-mode', 'test', ...selection, `-Dtest=${classes.join(',')}`, '-DtrimStackTrace=false'];
}

/** Without `cleanTest` Gradle skips a test that has passed, and without `--info` it prints no message. */
function gradleArguments(module: string, classes: readonly string[]): string[] {
  const project = module && `:${module.replaceAll('/', ':')}`;
  const filters = classes.flatMap((name) => ['--tests', name]);
  return [`${project}:cleanTest`, `${project}:test`, ...filters, '--console=plain', '--info'];
}

async function outermostMavenProject(module: string, codebase: Codebase): Promise<string> {
  for (const folder of foldersAbove(module).reverse()) {
    const text = await codebase.read(joinPath(folder, 'pom.xml'));
    const [child] = relativePath(folder, module).split('/');
    if (child && text?.includes(`<module>${child}`)) return folder;
  }
  return module;
}

async function className(path: string, codebase: Codebase): Promise<string> {
  return [await packageOf(path, codebase), stemOf(path)].filter(Boolean).join('.');
}

/** Empty for the default package. */
async function packageOf(path: string, codebase: Codebase): Promise<string> {
  return /^package ([\w.]+)/m.exec((await codebase.read(path)) ?? '')?.[1] ?? '';
}
