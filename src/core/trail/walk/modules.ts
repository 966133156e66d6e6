import { parentFolder } from '../../folders';
import { type Node, type NodeOf, type SourceFile, textOf } from '../../syntax/model';
import { enclosing, nameOf } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import { baseName } from '../../workspace';
import { boundaryOf, dialectOf } from '../languages/dialects';
import { aliasTargets } from './aliases';
import { variableAt } from './definitions';
import { project } from './members';
import { placeholders, type Scope, type Value, valueAt } from './value';
import { assignedValues, definedValues } from './variables';
import type { Walker } from './walker';

const MOST_RE_EXPORTS = 6;
const MOST_PACKAGE_FILES = 20;

/** A name that a file does not define itself. Undefined when nothing in the workspace does. */
export async function importedValues(
  walker: Walker,
  file: SourceFile,
  name: string,
  at: Node,
  scope: Scope,
  hops = 0,
): Promise<Value[] | undefined> {
  const dialect = dialectOf({ file });
  const named = file.imports.find(({ local }) => local === name);
  if (dialect.hasGlobalClasses) return globalValues(walker, file, named?.imported ?? name, scope);
  if (named) {
    const module = await moduleValue(walker, named.module, file, at, scope);
    if (named.imported === undefined) return [module];
    if (module.origin.kind === 'module') {
      const values = await exportedValues(walker, module, named.imported, at, scope, hops + 1);
      if (values ?? named.imported !== 'default') return values;
      return wholeExport(walker, module);
    }
    const submodule = await moduleValue(
      walker,
      `${named.module}${named.module.endsWith('.') ? '' : '.'}${named.imported}`,
      file,
      at,
      scope,
    );
    return [named.imported === 'default' ? module : submodule];
  }
  for (const { module, local } of file.imports) {
    const values =
      local === undefined &&
      (await exportedValues(
        walker,
        await moduleValue(walker, module, file, at, scope),
        name,
        at,
        scope,
        hops + 1,
      ));
    if (values) return values;
  }
  return file.language === 'go' ? globalValues(walker, file, name, scope) : undefined;
}

/** A class, function or constant that other files see without naming its file. */
async function globalValues(
  walker: Walker,
  near: SourceFile,
  name: string,
  scope: Scope,
): Promise<Value[] | undefined> {
  const found =
    /^[A-Z]/.test(name) || near.language === 'go' ? await findClass(walker, name, near) : undefined;
  if (found) return [valueAt(found, scope)];
  if (near.language === 'java' || near.language === 'csharp' || name.startsWith('$')) return undefined;
  const files = await walker.filesWith('global', name, near);
  for (const file of files) {
    if (near.language === 'go' && parentFolder(file.path) !== parentFolder(near.path)) continue;
    const values = await topLevelValues(walker, file, name, scope);
    if (values) return values;
  }
  return undefined;
}

export async function findClass(
  walker: Walker,
  name: string,
  near: SourceFile,
): Promise<NodeOf<'class'> | undefined> {
  const classIn = (file: SourceFile | undefined) => file?.classes.find((each) => each.name === name);
  if (classIn(near)) return classIn(near);
  const extension = near.path.slice(near.path.lastIndexOf('.'));
  const paths = await walker.codebase.workspace.filesNamed(name + extension);
  const folder = near.imports.find(({ local }) => local === name)?.module.replaceAll(/[.\\]/g, '/');
  const path =
    paths.find((each) => parentFolder(each).endsWith(folder ?? parentFolder(near.path))) ?? paths[0];
  const inOwnFile = path === undefined ? undefined : classIn(await walker.codebase.syntax(path));
  if (inOwnFile) return inOwnFile;
  return (await walker.filesWith('class', name, near)).map(classIn).find(Boolean);
}

/** The module that an import or `require` names: files of the workspace, or else a library. */
export async function moduleValue(
  walker: Walker,
  module: string,
  from: SourceFile,
  at: Node,
  scope: Scope,
): Promise<Value> {
  const { codebase } = walker;
  const isBare = from.language === 'javascript' && !/^(?:\.|node:)/.test(module);
  const targets = isBare ? await aliasTargets(module, from.path, codebase) : [];
  const dialect = dialectOf({ file: from });
  const candidates = [
    ...targets.flatMap((target) => dialect.modulePaths?.(`./${target}`, '') ?? []),
    ...(dialect.modulePaths?.(module, parentFolder(from.path)) ?? []),
  ];
  for (const candidate of candidates) {
    const paths = await pathsFor(walker, candidate, from);
    const files = (await Promise.all(paths.map((path) => codebase.syntax(path)))).filter(
      (file) => file !== undefined,
    );
    if (files.length > 0) return valueAt(at, scope, { kind: 'module', files, name: module });
  }
  if (module.startsWith('.') && module.endsWith('.json'))
    return valueAt(at, scope, { kind: 'boundary', source: 'file' });
  const name = from.language === 'go' ? baseName(module) : module.replace(/^node:/, '');
  const source = boundaryOf(at, name);
  return valueAt(at, scope, source ? { kind: 'boundary', source } : { kind: 'library', name });
}

async function pathsFor(
  { codebase: { workspace } }: Walker,
  candidate: string,
  from: SourceFile,
): Promise<string[]> {
  const end = `/${candidate.slice(1)}`;
  if (candidate.endsWith('/')) {
    const isInPackage = (path: string) =>
      path.endsWith('.go') && `/${parentFolder(path)}/`.endsWith(end) && !isTestPath(path);
    return (await workspace.files()).filter(isInPackage).slice(0, MOST_PACKAGE_FILES);
  }
  const named = await workspace.filesNamed(baseName(candidate.replace('*', '')));
  if (!candidate.startsWith('*')) return named.filter((path) => path === candidate);
  // A source root is a folder above the importing file, or `src`.
  const isUnderRoot = (path: string) => {
    const root = path.slice(0, path.length - end.length + 1);
    return `/${path}`.endsWith(end) && (from.path.startsWith(root) || root.endsWith('src/'));
  };
  return named.filter((path) => path !== from.path && isUnderRoot(path)).slice(0, 1);
}

/** What a module offers under a name, through any re-exports. */
export async function exportedValues(
  walker: Walker,
  module: Value,
  name: string,
  at: Node,
  scope: Scope,
  hops = 0,
): Promise<Value[] | undefined> {
  if (module.origin.kind !== 'module' || hops > MOST_RE_EXPORTS) return undefined;
  for (const file of module.origin.files) {
    if (file.language !== 'javascript') {
      const own = await topLevelValues(walker, file, name, scope);
      const values =
        own ??
        (file.language === 'python' ? await pythonExport(walker, file, name, at, scope, hops) : undefined);
      if (values) return values;
      continue;
    }
    for (const each of file.exports.filter((entry) => (entry.name ?? name) === name)) {
      const local = each.local ?? name;
      const source =
        each.module === undefined ? undefined : await moduleValue(walker, each.module, file, at, scope);
      if (source && each.name !== undefined && each.local === undefined) return [source];
      const values = source
        ? await exportedValues(walker, source, local, at, scope, hops + 1)
        : ((await topLevelValues(walker, file, local, scope)) ??
          (await importedValues(walker, file, local, at, scope, hops + 1)));
      if (values) return values;
    }
    const assigned = file.assignments.filter(({ target }) =>
      [`exports.${name}`, `module.exports.${name}`].includes(textOf(target)),
    );
    if (assigned.length > 0)
      return walker.each(assigned, (each) => assignedValues(walker, each, each.target, scope));
    const whole = await wholeExport(walker, module);
    if (name !== 'default' && whole[0] !== module)
      return walker.each(whole, (value) => project(walker, value, name, at, scope));
  }
  return undefined;
}

/** A package offers what it imports, and its submodules. */
async function pythonExport(
  walker: Walker,
  file: SourceFile,
  name: string,
  at: Node,
  scope: Scope,
  hops: number,
): Promise<Value[] | undefined> {
  const from = file.imports.find(({ local }) => local === name)?.module;
  const isFromElsewhere =
    from !== undefined &&
    from !== '.' &&
    !`/${file.path}`.endsWith(`/${from.replaceAll('.', '/')}/__init__.py`);
  if (baseName(file.path) === '__init__.py' && !isFromElsewhere) {
    const submodule = await moduleValue(walker, `.${name}`, file, at, scope);
    if (submodule.origin.kind === 'module') return [submodule];
  }
  return importedValues(walker, file, name, at, scope, hops + 1);
}

/** What `require` gives: the value of `module.exports` when that is assigned, else the module. */
export async function wholeExport(walker: Walker, module: Value): Promise<Value[]> {
  const [file] = module.origin.kind === 'module' ? module.origin.files : [];
  const assigned = file?.assignments.findLast(
    ({ target }) => nameOf(target) === 'exports' && textOf(target) === 'module.exports',
  );
  const isExtended = file?.assignments.some(({ target }) => textOf(target).startsWith('module.exports.'));
  if (!assigned?.value || (isExtended && assigned.value.kind === 'object')) return [module];
  return walker.valuesOf(assigned.value, module.scope);
}

async function topLevelValues(
  walker: Walker,
  file: SourceFile,
  name: string,
  scope: Scope,
): Promise<Value[] | undefined> {
  const [root] = file.nodes;
  const definitions = (root && variableAt(root, name)?.definitions) ?? [];
  if (definitions.length === 0) return undefined;
  // Of Python's overloads, and of any function defined twice, the last one stands.
  const last = definitions.at(-1);
  if (last && definitions.every(({ statement }) => statement.kind === 'function'))
    return definedValues(walker, last, scope);
  const isReplaced = definitions.some(({ statement }) => enclosing(statement, 'function'));
  return walker.each(definitions, async (definition) =>
    placeholders(await definedValues(walker, definition, scope), isReplaced && definition === definitions[0]),
  );
}
