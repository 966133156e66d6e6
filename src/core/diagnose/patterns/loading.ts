import { code } from '../../sentence';
import { shell, type FailurePattern } from './pattern';
import type { Subject } from './subject';

export const CHUNK: FailurePattern = {
  id: 'chunk-load',
  name: 'Chunk failed to load',
  class: 'dependency',
  intermittent: true,
  types: ['ChunkLoadError', 'DeferredLoadException'],
  // prettier-ignore
  phrases: [
    'loading chunk … failed', 'loading css chunk', 'failed to fetch dynamically imported module',
    'error loading dynamically imported module', 'importing a module script failed', 'unable to preload css',
  ],
  collect: ({ url }) => [
    { what: "The chunk's status and content type today", command: shell`curl -sI ${url}` },
    { what: 'The times of the failures beside the times of deployments' },
  ],
  causes: ({ url }) => {
    const chunk = url ? code(url.slice(url.lastIndexOf('/') + 1)) : 'the chunk';
    return [
      {
        title: `A deployment removed ${chunk}`,
        statement: 'A page that was opened before the deployment still asks for files by their old hashes.',
        test: 'Request the same URL now.',
        refutedIf: 'it returns the script',
      },
      {
        title: `The user's network or a blocker stopped ${chunk}`,
        statement: 'The file is there, but this browser did not get it.',
        test: 'Plot the failures over time.',
        refutedIf: 'they come in bursts after deployments',
      },
    ];
  },
  prevention:
    "Keep earlier releases' chunks on the server, do not cache the HTML, and reload once when a chunk fails.",
};

export const CIRCULAR_IMPORT: FailurePattern = {
  id: 'circular-import',
  name: 'Circular import',
  class: 'code',
  intermittent: false,
  types: [
    'BeanCurrentlyInCreationException',
    'CircularDependencyException',
    'ServiceCircularReferenceException',
  ],
  // prettier-ignore
  phrases: [
    'partially initialized module', 'due to a circular import', 'circular require considered harmful',
    'circular dependency detected', 'circular dependency was detected', 'import cycle not allowed',
    'inside circular dependency', 'err_require_cycle_module', 'deadlocked waiting on module',
  ],
  collect: ({ language }) => [
    {
      what: 'The order in which the modules load',
      command: {
        python: 'python -X importtime SCRIPT',
        javascript: 'npx madge --circular .',
        ruby: 'ruby -w SCRIPT',
      },
    },
    language !== 'python' && { what: 'What each member of the cycle needs from the next' },
  ],
  causes: (subject) => [
    {
      title: `A cycle uses ${moduleOf(subject)} before it has loaded`,
      statement: `Loading ${moduleOf(subject)} leads to code that needs it back, before the wanted name is defined.`,
      test: 'Move the use that closes the cycle into the function that needs it.',
      refutedIf: 'the same error is raised',
    },
    subject.language === 'python' &&
      subject.text.includes('has no attribute') && {
        title: `A file of yours shadows the library ${moduleOf(subject)}`,
        statement: 'A script that has the name of a library imports itself in its place.',
        test: "Print the module's `__file__`.",
        refutedIf: 'it is the file that you meant',
      },
  ],
  prevention: 'Move what both sides need into a third module, and have the linter forbid cycles.',
};

export const VERSION_CLASH: FailurePattern = {
  id: 'version-clash',
  name: 'Version clash',
  class: 'dependency',
  intermittent: false,
  // prettier-ignore
  types: [
    'java.lang.NoSuchMethodError', 'NoSuchFieldError', 'AbstractMethodError', 'IncompatibleClassChangeError',
    'UnsupportedClassVersionError', 'VersionConflict', 'Gem::ConflictError',
  ],
  // prettier-ignore
  phrases: [
    'cannot import name', 'the requested module … does not provide an export', 'err_require_esm',
    'require() of es module', 'err_package_path_not_exported', 'is not defined by "exports"',
    'node_module_version', 'numpy.dtype size changed', 'manifest definition does not match',
    'missingmethodexception: method not found', 'you have already activated',
    'composer detected issues in your platform', 'undefined symbol:', 'version `glibc',
    'wrong full snapshot version',
  ],
  collect: (subject) => [installedVersions(subject)],
  causes: (subject) => [
    {
      title: `The loaded ${moduleOf(subject, 'dependency')} is not the version that the code expects`,
      statement: `The code in ${subject.actor} was written or built for one version, and another is found first at run time.`,
      test: 'Compare the version that is loaded with the one in the lock file or the build.',
      refutedIf: 'there is one copy, and it is that version',
    },
    /cannot import name|provide an export/.test(subject.text) && {
      title: `The name imported from ${moduleOf(subject)} is misspelt or has moved`,
      statement: 'The module loads, but defines no such name.',
      test: "Search the module's source for the name.",
      refutedIf: 'it is defined at the top level',
    },
  ],
  prevention: 'Install from a lock file, on the same runtime version, in every environment.',
};

export const MISSING_MODULE: FailurePattern = {
  id: 'missing-module',
  name: 'Module not found',
  class: 'dependency',
  intermittent: false,
  types: [
    'ModuleNotFoundError',
    'ClassNotFoundException',
    'UnsatisfiedLinkError',
    'DllNotFoundException',
    'LoadError',
    'GemNotFound',
    'MissingPluginException',
  ],
  // prettier-ignore
  phrases: [
    'cannot find module', 'cannot find package', 'err_module_not_found', 'module not found',
    'no module named', 'failed to resolve module specifier', 'cannot load such file',
    'could not load file or assembly', 'noclassdeffounderror: … /', 'error: class … not found',
    'error: interface … not found', 'failed opening required', 'is undefined (module … is not available)',
    'cannot open shared object file', 'no required module provides package',
  ],
  collect: (subject) => [
    installedVersions(subject),
    {
      what: 'Where the runtime looks for it',
      command: {
        python: 'python -c "import sys; print(sys.executable, sys.path)"',
        jvm: 'jcmd PID VM.command_line',
        ruby: 'gem env',
        php: 'composer dump-autoload --optimize --strict-psr --dry-run',
      },
    },
  ],
  causes: (subject) => [
    !isFilePath(subject.module) && {
      title: `${subject.module ? code(subject.module) : 'A dependency'} is not installed where ${subject.actor} runs`,
      statement:
        'It is undeclared, declared for development only, or installed in another environment than the one that ran.',
      test: 'List the installed packages with the same runtime and user that failed.',
      refutedIf: 'it is among them',
    },
    {
      title: `The name or path of ${moduleOf(subject)} is wrong`,
      statement:
        'The file was moved, is left out of the build, or differs in case or extension from the import.',
      test: 'Look for the exact name in what was deployed.',
      refutedIf: 'it is there, where the runtime looks',
    },
  ],
  prevention: 'Have CI start the built artefact from a clean, production-only install.',
};

function moduleOf({ module }: Subject, standIn = 'the module'): string {
  return module ? code(module) : standIn;
}

function isFilePath(module = ''): boolean {
  return /^(?:[./\\]|[A-Za-z]:)/.test(module);
}

function installedVersions({ module }: Subject) {
  const name = isFilePath(module) ? undefined : module;
  // `@scope/name/sub` is in `@scope/name`, and `name/sub` in `name`.
  const npmPackage = name?.split('/', name.startsWith('@') ? 2 : 1).join('/');
  return {
    what: 'Which versions are installed, and what asks for them',
    command: {
      javascript: name === module ? (shell`npm ls ${npmPackage}` ?? 'npm ls') : undefined,
      python: 'python -m pip list',
      jvm: 'mvn dependency:tree -Dverbose',
      dotnet: 'dotnet list package --include-transitive',
      go: 'go list -m all',
      rust: 'cargo tree --duplicates',
      ruby: 'bundle list',
      php: 'composer show --tree',
      native: 'ldd PROGRAM',
      dart: 'dart pub deps',
      elixir: 'mix deps',
    },
  };
}
