import { parentFolder } from '../../../folders';
import type { FunctionNode, SourceFile } from '../../../syntax/model';
import { enclosing, within } from '../../../syntax/queries';
import { isGetter } from '../../../trail/walk/classes';
import { dottedPath, relativePath, stemOf } from '../../paths';
import { PLACEHOLDER_MESSAGE } from '../../placeholder';
import type { ClassNode } from '../../definitions';
import { exportOf } from '../reach';
import { type Argument, givenArguments, type Sample } from '../script';
import { bracketed, commented, type Destination, indented, sections, type Writer } from './writer';

const INDENT = '  ';

export const writeJavaScript: Writer = (script, destination) => {
  const printer = new Printer(destination);
  const { framework, modelText = '' } = destination.runner;
  const usesExpect = framework === 'vitest' || framework === 'jest';
  const action = printer.print(script.action);
  const check = usesExpect ? 'expect(result).toBeDefined();' : 'assert.notEqual(result, undefined);';
  const body = [
    ...script.setUp.map(
      ({ variable, value }) => `${variable ? `const ${variable} = ` : ''}${printer.print(value)};`,
    ),
    ...(script.setUp.length > 0 ? [''] : []),
    ...(script.expectsResult ? [`const result = ${action};`, '', check] : [`${action};`]),
  ];

  const declare = framework === 'mocha' && !/^[ \t]*suite\(/m.test(modelText) ? 'it' : 'test';
  const imports = [
    ...(script.expectsResult && !usesExpect
      ? [printer.import(printer.isTypeScript ? '* as assert' : 'assert', 'node:assert/strict')]
      : []),
    ...frameworkImports(printer, destination, script.expectsResult),
    ...printer.imports(),
  ];
  const test = `${declare}(${printer.quote(`${script.subject} does not fail`)}, ${printer.isAsync ? 'async ' : ''}() => {`;
  return Promise.resolve(
    sections(
      imports,
      [...commented(script.comment, '//'), test, indented(body, INDENT), '});'],
      printer.placeholderFunction(),
    ),
  );
};

function frameworkImports(printer: Printer, { runner }: Destination, expects: boolean): string[] {
  const names = expects ? '{ expect, test }' : '{ test }';
  if (runner.framework === 'node:test') return [printer.import('{ test }', 'node:test')];
  if (runner.framework === 'vitest') return [printer.import(names, 'vitest')];
  return runner.modelText?.includes('@jest/globals') ? [printer.import(names, '@jest/globals')] : [];
}

class Printer {
  readonly isTypeScript: boolean;
  isAsync = false;
  private hasPlaceholder = false;
  private readonly usesImport: boolean;
  /** For each file, the local name of each export. */
  private readonly wanted = new Map<SourceFile, Map<string, string>>();

  constructor(private readonly destination: Destination) {
    const { path, source, runner } = destination;
    this.isTypeScript = path.endsWith('ts');
    const isModule =
      this.isTypeScript || path.endsWith('.mjs') || runner.isModulePackage === true || isEcmaScript(source);
    this.usesImport = runner.framework === 'vitest' || (isModule && !path.endsWith('.cjs'));
  }

  print(sample: Sample): string {
    switch (sample.kind) {
      case 'plain':
        return typeof sample.value === 'string'
          ? this.quote(sample.value)
          : `${String(sample.value)}${sample.type?.name === 'bigint' ? 'n' : ''}`;
      case 'nothing':
        return this.cast(sample.isNull ? 'null' : 'undefined');
      case 'variable':
        return sample.name;
      case 'code':
        return sample.text;
      case 'list': {
        const list = bracketed('[', this.printAll(sample.items), ']', INDENT);
        return sample.type?.name.endsWith('Set') ? `new Set(${list})` : list;
      }
      case 'map': {
        const isMap = sample.type?.name.endsWith('Map');
        const entries = sample.entries
          .map((pair) => this.printAll(pair))
          .map((pair) => (isMap ? `[${pair.join(', ')}]` : pair.join(': ')));
        return isMap
          ? `new Map(${bracketed('[', entries, ']', INDENT)})`
          : bracketed('{ ', entries, ' }', INDENT);
      }
      case 'record': {
        const fields = sample.fields.map(
          ([name, value]) =>
            `${/^[a-z_$][\w$]*$/i.test(name) ? name : this.quote(name)}: ${this.print(value)}`,
        );
        const record = bracketed('{ ', fields, ' }', INDENT);
        return sample.isPartial ? this.cast(record) : record;
      }
      case 'stub': {
        const result = this.print(sample.result);
        return `() => ${result.startsWith('{') ? `(${result})` : result}`;
      }
      case 'json':
        return `JSON.stringify(${this.print(sample.value).replaceAll(' as never', '')})`;
      case 'optional':
        return this.print(sample.value ?? { kind: 'nothing', isNull: false });
      case 'new':
        return `new ${this.nameOf(sample.class)}${this.arguments(sample.args)}`;
      case 'constant':
        return `${this.nameOf(sample.class)}.${sample.name}`;
      case 'member':
        return `${this.print(sample.object)}.${sample.name}`;
      case 'call':
        return this.call(sample);
      case 'placeholder':
        this.hasPlaceholder = true;
        return `placeholder(${this.quote(sample.what)})`;
    }
  }

  private printAll(samples: readonly Sample[]): string[] {
    return samples.map((sample) => this.print(sample));
  }

  private call({ fn, receiver, args }: Sample & { kind: 'call' }): string {
    const owner = enclosing(fn, 'class');
    const object = receiver ? this.print(receiver) : owner && this.nameOf(owner);
    const callee = object ? `${object}.${fn.name ?? ''}` : this.nameOf(fn);
    const call = isGetter(fn) ? callee : callee + this.arguments(args);
    const isAsync = fn.modifiers.includes('async');
    if (within(fn, 'yield').length > 0 && !isAsync) return `[...${call}]`;
    const givesPromise = isAsync || /\bPromise\b|\.then\(/.test(fn.file.text.slice(fn.start, fn.end));
    this.isAsync ||= givesPromise;
    return givesPromise ? `await ${call}${within(fn, 'yield').length > 0 ? '.next()' : ''}` : call;
  }

  private arguments(args: readonly Argument[]): string {
    const texts = givenArguments(args).map(({ value }) => (value ? this.print(value) : 'undefined'));
    return bracketed('(', texts, ')', INDENT);
  }

  /** The test gives less than the type asks for, on purpose. */
  private cast(text: string): string {
    return this.isTypeScript ? `${text} as never` : text;
  }

  private nameOf(node: FunctionNode | ClassNode): string {
    const { name = 'default', member } = exportOf(node) ?? {};
    const isNamed = !member && node.name && node.name !== 'default' && node.name !== 'exports';
    const local =
      name !== 'default'
        ? name
        : isNamed
          ? (node.name ?? '')
          : `${stemOf(node.file.path).replace(/\W/g, '')}Module`;
    const names = this.wanted.get(node.file) ?? new Map<string, string>();
    this.wanted.set(node.file, names.set(name, local));
    return member ? `${local}.${member}` : local;
  }

  imports(): string[] {
    return [...this.wanted].flatMap(([file, names]) => {
      const named = [...names.keys()].filter((name) => name !== 'default').sort();
      const bindings = [names.get('default'), named.length > 0 && `{ ${named.join(', ')} }`];
      return bindings.flatMap((binding) => (binding ? this.import(binding, this.specifier(file)) : []));
    });
  }

  import(binding: string, module: string): string {
    const from = this.quote(module);
    return this.usesImport ? `import ${binding} from ${from};` : `const ${binding} = require(${from});`;
  }

  /** With the extension that the project's own imports would have. */
  private specifier({ path, imports }: SourceFile): string {
    const { runner, source, path: testPath } = this.destination;
    const relative = dottedPath(relativePath(parentFolder(testPath), path));
    const modules = [...imports, ...source.imports].map(({ module }) => module);
    const habit = [...modules, ...(runner.modelText?.match(/(?<=from ['"])\.[^'"]+/g) ?? [])].find((module) =>
      module.startsWith('.'),
    );
    if (!/\.[cm]?tsx?$/.test(path)) return this.usesImport ? relative : relative.replace(/\.js$/, '');
    if (
      habit === undefined
        ? runner.framework === 'node:test' && runner.isModulePackage
        : /\.[cm]?tsx?$/.test(habit)
    )
      return relative;
    const isCompiledName =
      /\.[cm]ts$/.test(path) || (habit === undefined ? runner.isModulePackage : habit.endsWith('js'));
    return relative.replace(/\.([cm]?)tsx?$/, isCompiledName ? '.$1js' : '');
  }

  quote(text: string): string {
    const { runner, source } = this.destination;
    const habit = runner.modelText?.length ? runner.modelText : source.text;
    const double = JSON.stringify(text);
    return habit.split('"').length > habit.split("'").length
      ? double
      : `'${double.slice(1, -1).replaceAll("'", "\\'")}'`;
  }

  placeholderFunction(): string[] {
    const signature = this.isTypeScript ? 'what: string): never' : 'what)';
    const lines = [
      `function placeholder(${signature} {`,
      `${INDENT}throw new Error(${this.quote(PLACEHOLDER_MESSAGE)} + what);`,
      '}',
    ];
    return this.hasPlaceholder ? lines : [];
  }
}

function isEcmaScript({ exports, imports }: SourceFile): boolean {
  return exports.length + imports.length > 0;
}
