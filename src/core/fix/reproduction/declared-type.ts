import { filesMentioning } from '../../syntax/callers';
import { simpleTypeName } from '../../syntax/languages/rules';
import { type SourceFile, textOf } from '../../syntax/model';
import type { ClassNode, Definitions } from '../definitions';

/** A type as the source spells it, with its names looked up. */
export interface DeclaredType {
  text: string;
  /** Without package or arguments. Arrays and slices are `[]`, a Go map is `map`, and a function is `=>`. */
  name: string;
  args: DeclaredType[];
  isPointer?: boolean;
  /** The workspace's class, enum or struct. */
  class?: ClassNode;
  /** The members of a TypeScript interface or object type, still as text. */
  members?: Member[];
  /** For a union of constants, the first. */
  literal?: string;
}

export interface Member {
  name: string;
  type: string;
  isOptional: boolean;
  file: SourceFile;
}

const DEEPEST_TYPE = 6;
/** `readonly total?: number`, `find(id: string): Order` */
const MEMBER = /^(?:readonly )?['"]?([\w$]+)['"]?(\??)(:|\(|<)/;

export async function readType(
  written: string,
  file: SourceFile,
  definitions: Definitions,
  depth = 0,
): Promise<DeclaredType> {
  const inner = (text: string, near = file) => readType(text, near, definitions, depth + 1);
  const unquoted = file.language === 'python' ? written.replace(/^['"]|['"]$/g, '') : written;
  const choices = splitOutside(unquoted, '|').filter((choice) => !/^(?:null|undefined|None)$/.test(choice));
  const text = (choices[0] ?? written).replace(/^(?:readonly|final) /, '');
  const type = (name: string, args: DeclaredType[] = []): DeclaredType => ({ text, name, args });
  if (depth > DEEPEST_TYPE) return type('');

  if (/^['"]/.test(text)) return { ...type('string'), literal: text.slice(1, -1) };
  if (text.startsWith('*')) return { ...(await inner(text.slice(1))), isPointer: true };
  if (text.startsWith('[]')) return type('[]', [await inner(text.slice(2))]);
  if (text.endsWith('[]')) return type('[]', [await inner(text.slice(0, -2))]);
  if (text.startsWith('map['))
    return type(
      'map',
      await Promise.all(
        text
          .slice(4)
          .split(/\](.*)/s, 2)
          .map((part) => inner(part)),
      ),
    );
  if (/^(?:func)?\(/.test(text)) {
    const [, result] = splitOutside(text.replace('=>', '→'), '→');
    return result === undefined && text.startsWith('(')
      ? inner(text.slice(1, -1))
      : type('=>', result ? [await inner(result)] : []);
  }
  if (text.startsWith('{')) return { ...type('{}'), members: membersOf(text, file) };

  const name = simpleTypeName(text);
  const opening = text.search(/[<[]/);
  const args = await Promise.all(
    splitOutside(opening < 0 ? '' : text.slice(opening + 1, -1), ',').map((part) =>
      inner(part.replace(/^\? (?:extends|super) /, '')),
    ),
  );
  const isWrapper =
    /^(?:Readonly|Partial|Required|Promise|Union|Final|Annotated|Literal)$/.test(name) ||
    (name === 'Optional' && file.language === 'python');
  if (isWrapper && args[0]) return args[0];
  if (file.language !== 'go' && !/^_?[A-Z]/.test(name)) return type(name, args);

  const declared =
    file.language === 'javascript' ? await typeScriptDeclaration(name, file, definitions) : undefined;
  if (declared?.keyword === 'type') return inner(declared.body.replace(/;$/, ''), declared.file);
  if (declared?.keyword === 'interface') {
    const bases = await Promise.all(
      splitOutside(declared.bases, ',').map((base) => inner(base, declared.file)),
    );
    const members = [
      ...bases.flatMap((base) => base.members ?? []),
      ...membersOf(declared.body, declared.file),
    ];
    return { ...type(name), members };
  }
  return { ...type(name, args), class: await ownClass(text, file, definitions) };
}

/** The workspace may have a class with the same name as the library's that this file imports. */
async function ownClass(
  text: string,
  file: SourceFile,
  definitions: Definitions,
): Promise<ClassNode | undefined> {
  const name = simpleTypeName(text);
  const found = /^(?:string|bool|error|u?int\d*|float\d*|String|Integer|List|Map)$/.test(name)
    ? undefined
    : await definitions.classNamed(name, file);
  const imported =
    file.language === 'java' ? file.imports.find(({ local }) => local === name)?.module : undefined;
  const qualifier = file.language === 'go' ? /^(\w+)\./.exec(text)?.[1] : undefined;
  const home =
    imported ??
    file.imports
      .find(({ local }) => local === qualifier && qualifier)
      ?.module.split('/')
      .at(-1);
  return home === undefined || home.startsWith(found?.file.namespace ?? '') ? found : undefined;
}

/** The model keeps no types, so an interface or alias is read from its text. */
async function typeScriptDeclaration(name: string, near: SourceFile, { codebase }: Definitions) {
  const declares = (line: string) => line.includes(`interface ${name}`) || line.includes(`type ${name}`);
  for (const file of await filesMentioning(name, near, codebase, { mostFiles: 3, line: declares })) {
    for (const node of file.nodes[0]?.children ?? []) {
      const text =
        node.kind === 'other'
          ? textOf(node).replace(/\/\*[^*]{0,2000}(?:\*(?!\/)[^*]{0,2000}){0,200}\*\/|\/\/.*/g, '')
          : '';
      const [, keyword, declaredName] = /^(interface|type) ([\w$]+)/.exec(text) ?? [];
      if (declaredName !== name) continue;
      const start = keyword === 'type' ? text.indexOf('=') + 1 : text.indexOf('{');
      const bases = text.slice(0, start).split(/\bextends\b/)[1] ?? '';
      return { keyword, bases, body: text.slice(start).trim(), file };
    }
  }
  return undefined;
}

function membersOf(body: string, file: SourceFile): Member[] {
  return splitOutside(body.slice(1, body.lastIndexOf('}')), ';,\n').flatMap((member) => {
    const [head, name, optional, next] = MEMBER.exec(member) ?? [];
    if (!head || !name) return [];
    const type =
      next === ':' ? member.slice(head.length).trim() : `() => ${splitOutside(member, ':')[1] ?? 'void'}`;
    return { name, type, isOptional: optional === '?', file };
  });
}

/** Splits at separators that stand outside all brackets, and drops empty parts. */
function splitOutside(text: string, separators: string): string[] {
  const parts = [''];
  let [depth, previous] = [0, ''];
  for (const character of text) {
    if ('<([{'.includes(character)) depth++;
    else if (')]}'.includes(character) || (character === '>' && previous !== '=')) depth--;
    parts.push(depth === 0 && separators.includes(character) ? '' : (parts.pop() ?? '') + character);
    previous = character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}
