import { capitalized } from '../../../diagnose/wording';
import { foldersAbove, joinPath, parentFolder } from '../../../folders';
import { type FunctionNode, type Node, textOf } from '../../../syntax/model';
import { ancestorsOf, enclosing, nameOf, within } from '../../../syntax/queries';
import { isGetter } from '../../../trail/walk/classes';
import { relativePath } from '../../paths';
import { PLACEHOLDER_MESSAGE } from '../../placeholder';
import type { ClassNode } from '../../definitions';
import type { Argument, Sample } from '../script';
import { bracketed, commented, type Destination, indented, sections, wordsOf, type Writer } from './writer';

const INDENT = '    ';

export const writePython: Writer = async (script, destination) => {
  const importRoot = await importRootOf(destination);
  const printer = new Printer(importRoot);
  const isUnittest = destination.runner.framework === 'unittest';
  const action = printer.print(script.action);
  const check = isUnittest ? 'self.assertIsNotNone(result)' : 'assert result is not None';
  const body = [
    ...script.setUp.map(({ variable, value }) => (variable ? `${variable} = ` : '') + printer.print(value)),
    ...(script.setUp.length > 0 ? [''] : []),
    ...(script.expectsResult ? [`result = ${action}`, '', check] : [action]),
  ];
  const words = wordsOf(script.subject);
  const test = [
    ...commented(script.comment, '#'),
    `def test_${words.join('_')}_does_not_fail(${isUnittest ? 'self' : ''}):`,
    indented(body, INDENT),
  ];
  if (isUnittest) printer.libraries.add('import unittest');

  // The runner's folder and its `src` are on the path already.
  const { root } = destination.runner;
  const isOnPath = importRoot === root || importRoot === joinPath(root, 'src');
  const fromTest = JSON.stringify(relativePath(parentFolder(destination.path), importRoot) || '.');
  if (!isOnPath) printer.libraries.add('import sys').add('from pathlib import Path');
  const placeholder = [
    '',
    'def placeholder(what):',
    `${INDENT}raise NotImplementedError(${JSON.stringify(PLACEHOLDER_MESSAGE)} + what)`,
  ];
  return sections(
    [...printer.libraries].sort(
      (a, b) => Number(a.startsWith('from')) - Number(b.startsWith('from')) || a.localeCompare(b),
    ),
    isOnPath ? [] : [`sys.path.insert(0, str(Path(__file__).parent / ${fromTest}))`],
    [...printer.modules]
      .map(([module, names]) => `from ${module} import ${[...names].sort().join(', ')}`)
      .sort(),
    [
      '',
      ...(isUnittest
        ? [`class ${words.map(capitalized).join('')}Test(unittest.TestCase):`, indented(test, INDENT)]
        : test),
    ],
    printer.hasPlaceholder ? placeholder : [],
  ).trimStart();
};

/** The folder from which the source's package is imported. */
async function importRootOf({ source, runner: { root }, codebase }: Destination): Promise<string> {
  const folders = foldersAbove(source.path);
  const isPackage = await Promise.all(
    folders.map(async (folder) => (await codebase.read(joinPath(folder, '__init__.py'))) !== undefined),
  );
  const outermost = isPackage.findLastIndex((is, index) => is && folders[index] !== root);
  if (outermost >= 0) return folders[outermost + 1] ?? root;
  // Without `__init__.py`, the source's own imports tell: they name a file or folder in the root.
  const firstNames = source.imports.flatMap(({ module }) => /^\w+/.exec(module) ?? []);
  for (const folder of folders) {
    const names = (await codebase.workspace.list(folder)).map(({ name }) => name.replace(/\.py$/, ''));
    if (firstNames.some((name) => names.includes(name))) return folder;
  }
  return (
    folders.find((folder) => folder === joinPath(root, 'src')) ??
    (/^[\w/]*$/.test(relativePath(root, folders[0] ?? '')) ? root : (folders[0] ?? root))
  );
}

class Printer {
  readonly libraries = new Set<string>();
  readonly modules = new Map<string, Set<string>>();
  hasPlaceholder = false;

  constructor(private readonly importRoot: string) {}

  print(sample: Sample): string {
    switch (sample.kind) {
      case 'plain':
        if (typeof sample.value === 'boolean') return sample.value ? 'True' : 'False';
        return (sample.type?.name === 'bytes' ? 'b' : '') + JSON.stringify(sample.value);
      case 'nothing':
        return 'None';
      case 'variable':
        return sample.name;
      case 'code':
        for (const line of sample.imports) this.libraries.add(line);
        return sample.text;
      case 'list': {
        const list = bracketed('[', this.printAll(sample.items), ']', INDENT);
        const [maker] = /^(?:set|frozenset|tuple)$/.exec(sample.type?.name.toLowerCase() ?? '') ?? [];
        return maker ? `${maker}(${list})` : list;
      }
      case 'map': {
        const entries = sample.entries.map((pair) => this.printAll(pair).join(': '));
        return bracketed('{', entries, '}', INDENT);
      }
      case 'record': {
        this.libraries.add('from types import SimpleNamespace');
        const fields = sample.fields.map(([name, value]) => `${name}=${this.print(value)}`);
        return bracketed('SimpleNamespace(', fields, ')', INDENT);
      }
      case 'stub':
        return `lambda *args, **kwargs: ${this.print(sample.result)}`;
      case 'json':
        this.libraries.add('import json');
        return `json.dumps(${this.print(sample.value)})`;
      case 'optional':
        return sample.value ? this.print(sample.value) : 'None';
      case 'new':
        return this.nameOf(sample.class) + this.arguments(sample.args);
      case 'constant':
        return `${this.nameOf(sample.class)}.${sample.name}`;
      case 'member':
        return `${this.print(sample.object)}.${sample.name}`;
      case 'call':
        return this.call(sample);
      case 'placeholder':
        this.hasPlaceholder = true;
        return `placeholder(${JSON.stringify(sample.what)})`;
    }
  }

  private printAll(samples: readonly Sample[]): string[] {
    return samples.map((sample) => this.print(sample));
  }

  private call({ fn, receiver, args }: Sample & { kind: 'call' }): string {
    const isMangled = fn.className && /^__.*[^_]$/.test(fn.name ?? '');
    const callee = receiver
      ? `${this.print(receiver)}.${isMangled ? `_${fn.className ?? ''}` : ''}${fn.name ?? ''}`
      : this.nameOf(fn);
    const call = isGetter(fn) ? callee : callee + this.arguments(args);
    const isGenerator = within(fn, 'yield').length > 0;
    if (!fn.modifiers.includes('async')) return isGenerator ? `list(${call})` : call;
    this.libraries.add('import asyncio');
    return `asyncio.run(${isGenerator ? `asyncio.wait_for(${call}.__anext__(), None)` : call})`;
  }

  /** By position, until one is left out or has to be named. */
  private arguments(args: readonly Argument[]): string {
    const firstNamed = args.findIndex(
      ({ parameter, value }, index) => !value || needsKeyword(parameter, args[index - 1]?.parameter),
    );
    const texts = args.flatMap(({ parameter, value }, index) => {
      const keyword = firstNamed >= 0 && index >= firstNamed ? `${nameOf(parameter.target) ?? ''}=` : '';
      return value ? keyword + this.print(value) : [];
    });
    return bracketed('(', texts, ')', INDENT);
  }

  private nameOf(node: FunctionNode | ClassNode): string {
    const classes = ancestorsOf(node).flatMap((each) => (each.kind === 'class' ? (each.name ?? '') : []));
    const names = [...classes.reverse(), node.name ?? ''];
    const module = relativePath(this.importRoot, node.file.path)
      .replace(/(?:\/__init__)?\.py$/, '')
      .replaceAll('/', '.');
    this.modules.set(module, (this.modules.get(module) ?? new Set<string>()).add(names[0] ?? ''));
    return names.join('.');
  }
}

/** A field of a data class, or a parameter after `*`. */
function needsKeyword(parameter: Node, previous: Node | undefined): boolean {
  const fn = enclosing(parameter, 'function');
  if (parameter.parent !== fn || !fn) return true;
  return textOf(fn)
    .slice((previous?.end ?? fn.start) - fn.start, parameter.start - fn.start)
    .includes('*');
}
