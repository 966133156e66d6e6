import { capitalized } from '../../../diagnose/wording';
import { joinPath, parentFolder } from '../../../folders';
import type { SourceFile } from '../../../syntax/model';
import { nameOf } from '../../../syntax/queries';
import { relativePath, stemOf } from '../../paths';
import { PLACEHOLDER_MESSAGE } from '../../placeholder';
import type { DeclaredType } from '../declared-type';
import type { ClassNode } from '../../definitions';
import { givenArguments, type Sample } from '../script';
import { commented, type Destination, indented, sections, wordsOf, type Writer } from './writer';

export const writeGo: Writer = async (script, destination) => {
  const { path, source, runner, codebase } = destination;
  const manifest = (await codebase.read(joinPath(runner.root, 'go.mod'))) ?? '';
  const printer = new Printer(destination, /^module +"?([^\s"]+)/m.exec(manifest)?.[1] ?? '');
  const statements = [...script.setUp, { variable: undefined, value: script.action }].flatMap(
    ({ variable, value }) => {
      const text = printer.print(value);
      const results = value.kind === 'call' ? (value.fn.returnType?.split(',').length ?? 1) : 1;
      if (variable) return `${variable}${', _'.repeat(results - 1)} := ${text}`;
      return value.kind === 'placeholder' ? [] : text;
    },
  );
  const body = [
    ...printer.placeholders.map((what) => `t.Fatal(${JSON.stringify(PLACEHOLDER_MESSAGE + what)})`),
    ...statements,
  ];
  // The file's suffix keeps the name apart from that of an earlier reproduction in the package.
  const suffix = stemOf(path).slice(stemOf(source.path).length, -'_test'.length);
  const name = [...wordsOf(script.subject), 'DoesNotFail', ...suffix.split('_')].map(capitalized).join('');
  return sections(
    [`package ${source.namespace ?? 'main'}`],
    [
      'import (',
      indented(
        [...printer.imports].sort().map((each) => JSON.stringify(each)),
        '\t',
      ),
      ')',
    ],
    [...commented(script.comment, '//'), `func Test${name}(t *testing.T) {`, indented(body, '\t'), '}'],
  );
};

class Printer {
  readonly imports = new Set(['testing']);
  readonly placeholders: string[] = [];

  constructor(
    private readonly destination: Destination,
    private readonly module: string,
  ) {}

  print(sample: Sample): string {
    switch (sample.kind) {
      case 'plain':
        return sample.type?.isPointer ? `new(${sample.type.name})` : JSON.stringify(sample.value);
      case 'variable':
        return sample.name;
      case 'code':
        for (const name of sample.imports) this.imports.add(name);
        return sample.text;
      case 'list':
        return `${this.typeName(sample.type)}{${sample.items.map((item) => this.print(item)).join(', ')}}`;
      case 'map':
        return `${this.typeName(sample.type)}{${sample.entries.map((pair) => pair.map((each) => this.print(each)).join(': ')).join(', ')}}`;
      case 'record':
        return sample.type?.class
          ? this.struct(sample.type.class, sample.fields, sample.type.isPointer)
          : 'nil';
      case 'new':
        return this.struct(
          sample.class,
          sample.args.flatMap(({ parameter, value }): [string, Sample][] =>
            value ? [[nameOf(parameter.target) ?? '', value]] : [],
          ),
        );
      case 'member':
        return `${this.print(sample.object)}.${sample.name}`;
      case 'call': {
        const { fn, receiver, args } = sample;
        const callee = receiver
          ? `${this.print(receiver)}.${fn.name ?? ''}`
          : this.qualified(fn.name, fn.file);
        return `${callee}(${givenArguments(args)
          .map(({ value }) => (value ? this.print(value) : 'nil'))
          .join(', ')})`;
      }
      case 'placeholder':
        this.placeholders.push(sample.what);
        return `*new(${this.typeName(sample.type)})`;
      default:
        return 'nil';
    }
  }

  private struct(owner: ClassNode, fields: readonly [string, Sample][], isPointer = false): string {
    const visible = fields.filter(([name]) => this.isLocal(owner.file) || /^\p{Lu}/u.test(name));
    const texts = visible.map(([name, value]) => `${name}: ${this.print(value)}`);
    return `${isPointer ? '&' : ''}${this.qualified(owner.name, owner.file)}{${texts.join(', ')}}`;
  }

  private typeName(type: DeclaredType | undefined): string {
    if (!type) return 'interface{}';
    const [first, second] = type.args;
    const pointer = type.isPointer ? '*' : '';
    if (type.name === '[]') return `[]${this.typeName(first)}`;
    if (type.name === 'map') return `map[${this.typeName(first)}]${this.typeName(second)}`;
    if (type.class) return pointer + this.qualified(type.name, type.class.file);
    const library = this.destination.source.imports.find(
      ({ local }) => local && type.text.startsWith(`${local}.`),
    );
    if (library) this.imports.add(library.module);
    return pointer + type.text;
  }

  private qualified(name = '', file: SourceFile): string {
    if (this.isLocal(file)) return name;
    this.imports.add(
      joinPath(this.module, relativePath(this.destination.runner.root, parentFolder(file.path))),
    );
    return `${file.namespace ?? ''}.${name}`;
  }

  private isLocal({ path }: SourceFile): boolean {
    return parentFolder(path) === parentFolder(this.destination.path);
  }
}
