import type { Codebase } from '../../codebase';
import { parentFolder } from '../../folders';
import { code } from '../../sentence';
import { placeOf, type SourceFile, textOf } from '../../syntax/model';
import { firstLineOf, nameOf, within } from '../../syntax/queries';
import { dialectOf } from '../../trail/languages/dialects';
import { baseName, type Place } from '../../workspace';
import type { PathFrame } from '../call-path';
import type { Finding } from '../diagnosis';

/** Evidence for a pattern that is in the code rather than in the trace. */

const MOST_MODULES = 40;

// JavaScript does not name an import cycle: it only finds that a binding is not there yet.
const NOT_YET_LOADED =
  /^(?:Cannot access|can't access lexical declaration) '([\w$]+)' before init|^Class extends value (?:undefined|#<Object>)/;

/** The shortest chain of imports that leads from the crashing file back to it, if the error suggests one. */
export async function findImportCycle(
  message: string,
  site: PathFrame | undefined,
  codebase: Codebase,
): Promise<Finding[]> {
  const start = site?.node?.file;
  const [isSuggested, name] = NOT_YET_LOADED.exec(message) ?? [];
  if (!start || !isSuggested || (name && !start.imports.some(({ local }) => local === name))) return [];

  const queue = new Map<SourceFile, Finding[]>([[start, []]]);
  for (const [file, chain] of queue) {
    for (const { module, place } of importsOf(file)) {
      const next = await importedFile(module, file, codebase);
      if (!next) continue;
      const longer = [...chain, { sentence: `${baseName(file.path)} imports ${baseName(next.path)}`, place }];
      if (next.path === start.path) return longer;
      if (!queue.has(next) && queue.size < MOST_MODULES) queue.set(next, longer);
    }
  }
  return [];
}

function importsOf(file: SourceFile): { module: string; place: Place }[] {
  const required = file.calls.flatMap((call) => {
    const [first] = call.args;
    return nameOf(call) === 'require' && first?.kind === 'literal' ? [first.value] : [];
  });
  const imported = [...file.imports, ...file.exports].flatMap(({ module }) => module ?? []);
  const lines = file.text.split('\n');
  return [...new Set([...imported, ...required])].flatMap((module) => {
    // Only types are imported by `import type`, and they are gone at run time.
    const index = lines.findIndex(
      (line) =>
        (line.includes(`'${module}'`) || line.includes(`"${module}"`)) &&
        !/^(?:import|export) type /.test(line),
    );
    return module.startsWith('.') && index >= 0
      ? [{ module, place: { path: file.path, line: index + 1 } }]
      : [];
  });
}

async function importedFile(
  module: string,
  file: SourceFile,
  codebase: Codebase,
): Promise<SourceFile | undefined> {
  for (const path of dialectOf({ file }).modulePaths?.(module, parentFolder(file.path)) ?? []) {
    const found = await codebase.syntax(path);
    if (found) return found;
  }
  return undefined;
}

const CHANGES_SIZE =
  /^(?:add|addAll|append|put|remove|removeAt|removeIf|removeAll|insert|clear|pop|popitem|delete|discard|update|setdefault|store)$/i;

/** Where the loop at the crash site adds to, or removes from, the collection that it goes through. */
export function findChangesInLoop(site: PathFrame | undefined): Finding[] {
  const loop = site?.node?.file.nodes.find(({ kind, line }) => kind === 'loop' && line === site.place.line);
  const [head] = loop?.kind === 'loop' ? loop.head : [];
  const source = head?.kind === 'assign' ? head.value : undefined;
  if (!site || !loop || !source) return [];
  // `stock.items()` and `stock.keySet()` are views of `stock`.
  const collection = textOf(
    source.kind === 'call' && source.callee.kind === 'member' ? source.callee.object : source,
  );
  const calls = within(loop, 'call').filter(
    ({ callee }) =>
      callee.kind === 'member' && CHANGES_SIZE.test(callee.name) && textOf(callee.object) === collection,
  );
  const writes = within(loop, 'assign').filter(
    ({ target }) => target.kind === 'index' && textOf(target.object) === collection,
  );
  return [...calls, ...writes].slice(0, 2).map((change) => ({
    sentence: `The loop over ${code(collection)} runs ${code(firstLineOf(change))}`,
    place: placeOf(change),
  }));
}
