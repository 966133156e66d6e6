import { capitalized } from '../../../diagnose/wording';
import { ancestorsOf, enclosing } from '../../../syntax/queries';
import { stemOf } from '../../paths';
import { PLACEHOLDER_MESSAGE } from '../../placeholder';
import type { DeclaredType } from '../declared-type';
import type { ClassNode } from '../../definitions';
import { type Argument, givenArguments, type Sample } from '../script';
import { bracketed, commented, indented, sections, wordsOf, type Writer } from './writer';

const INDENT = '    ';
/** `NUMBER` is a whole number. */
const NUMBERS: Partial<Record<string, string>> = {
  long: 'NUMBERL',
  float: 'NUMBERf',
  double: 'NUMBERd',
  short: '(short) NUMBER',
  byte: '(byte) NUMBER',
};

export const writeJava: Writer = (script, { path, source }) => {
  const printer = new Printer(source.namespace);
  const setUp = script.setUp.flatMap(({ variable, value }) => {
    if (!variable || value.kind !== 'new') return `${printer.print(value)};`;
    const setters = value.setters?.map(
      ([setter, argument]) => `${variable}.${setter}(${printer.print(argument)});`,
    );
    return [`${printer.nameOf(value.class)} ${variable} = ${printer.print(value)};`, ...(setters ?? [])];
  });
  const action = printer.print(script.action);
  const returnType = script.action.kind === 'call' ? script.action.fn.returnType : undefined;
  const expectsObject = script.expectsResult && /^[A-Z]/.test(returnType ?? '');
  const body = [
    ...setUp,
    ...(setUp.length > 0 ? [''] : []),
    expectsObject ? `assertNotNull(${action});` : `${action};`,
  ];

  const [first = '', ...rest] = wordsOf(script.subject);
  const test = [
    ...commented(script.comment, '//'),
    '@Test',
    `void ${first}${rest.map(capitalized).join('')}DoesNotFail() throws Exception {`,
    indented(body, INDENT),
    '}',
  ];
  const placeholder = [
    '',
    'private static <T> T placeholder(String what) {',
    `${INDENT}throw new UnsupportedOperationException(${JSON.stringify(PLACEHOLDER_MESSAGE)} + what);`,
    '}',
  ];
  return Promise.resolve(
    sections(
      source.namespace ? [`package ${source.namespace};`] : [],
      expectsObject ? ['import static org.junit.jupiter.api.Assertions.assertNotNull;'] : [],
      [...printer.imports, 'org.junit.jupiter.api.Test'].sort().map((name) => `import ${name};`),
      [
        `class ${stemOf(path)} {`,
        indented([...test, ...(printer.hasPlaceholder ? placeholder : [])], INDENT),
        '}',
      ],
    ),
  );
};

/** It keeps to Java 8, which JUnit 5 still runs on. */
class Printer {
  readonly imports = new Set<string>();
  hasPlaceholder = false;

  constructor(private readonly namespace: string | undefined) {}

  print(sample: Sample): string {
    switch (sample.kind) {
      case 'plain':
        return plain(sample.value, sample.type);
      case 'variable':
        return sample.name;
      case 'code':
        for (const name of sample.imports) this.imports.add(name);
        return sample.text;
      case 'list':
        return this.collection(sample);
      case 'map': {
        const [entry] = sample.entries;
        const content = entry
          ? `${this.util('Collections')}.singletonMap(${entry.map((each) => this.print(each)).join(', ')})`
          : '';
        return `new ${this.util('HashMap')}<>(${content})`;
      }
      case 'optional':
        return `${this.util('Optional')}.${sample.value ? `of(${this.print(sample.value)})` : 'empty()'}`;
      case 'new':
        return `new ${this.nameOf(sample.class)}${this.arguments(sample.args)}`;
      case 'constant':
        return `${this.nameOf(sample.class)}.${sample.name}`;
      case 'member':
        return `${this.print(sample.object)}.${sample.name}`;
      case 'call': {
        const { receiver, fn, args } = sample;
        const owner = enclosing(fn, 'class');
        const typed =
          receiver?.kind === 'placeholder' && owner
            ? `((${this.nameOf(owner)}) ${this.print(receiver)})`
            : undefined;
        return `${typed ?? (receiver ? this.print(receiver) : owner ? this.nameOf(owner) : '')}.${fn.name ?? ''}${this.arguments(args)}`;
      }
      case 'placeholder':
        this.hasPlaceholder = true;
        return `placeholder(${JSON.stringify(sample.what)})`;
      default:
        return 'null';
    }
  }

  private collection({ items, type }: Sample & { kind: 'list' }): string {
    const texts = items.map((item) => this.print(item));
    const [element] = type?.args ?? [];
    if (type?.name === '[]' && element) return `new ${this.typeName(element)}[] {${texts.join(', ')}}`;
    const content = texts.length > 0 ? `${this.util('Arrays')}.asList(${texts.join(', ')})` : '';
    return `new ${this.util(type?.name.endsWith('Set') ? 'HashSet' : 'ArrayList')}<>(${content})`;
  }

  private typeName({ name, args: [element], class: own }: DeclaredType): string {
    return own ? this.nameOf(own) : name === '[]' && element ? `${this.typeName(element)}[]` : name;
  }

  private arguments(args: readonly Argument[]): string {
    return bracketed(
      '(',
      givenArguments(args).map(({ value }) => (value ? this.print(value) : 'null')),
      ')',
      INDENT,
      '',
    );
  }

  private util(name: string): string {
    this.imports.add(`java.util.${name}`);
    return name;
  }

  nameOf(owner: ClassNode): string {
    const names = [owner, ...ancestorsOf(owner)]
      .flatMap((each) => (each.kind === 'class' ? (each.name ?? '') : []))
      .reverse();
    const { namespace } = owner.file;
    if (namespace && namespace !== this.namespace) this.imports.add(`${namespace}.${names[0] ?? ''}`);
    return names.join('.');
  }
}

function plain(value: string | number | boolean, type: DeclaredType | undefined): string {
  const name = type?.name.toLowerCase() ?? '';
  if (typeof value === 'number') return NUMBERS[name]?.replace('NUMBER', String(value)) ?? String(value);
  return name === 'char' || name === 'character' ? "'s'" : JSON.stringify(value);
}
