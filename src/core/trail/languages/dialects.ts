import type { Node, SourceLanguage } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import type { BoundarySource } from '../trail';
import { csharp } from './csharp';
import type { Behaviour, Dialect } from './dialect';
import { go } from './go';
import { java } from './java';
import { javascript } from './javascript';
import { php } from './php';
import { python } from './python';
import { ruby } from './ruby';

const DIALECTS: Record<SourceLanguage, Dialect> = { javascript, python, java, go, csharp, ruby, php };

export function dialectOf({ file }: Pick<Node, 'file'>): Dialect {
  return DIALECTS[file.language];
}

/** Whether a call or member has the name of a library function with one of these behaviours. */
export function behaves(node: Node, ...behaviours: Behaviour[]): boolean {
  const { library } = dialectOf(node);
  return behaviours.some((behaviour) => isListed(nameOf(node), library[behaviour]));
}

export function isLibraryName(node: Node): boolean {
  return Object.values(dialectOf(node).library).some((names) => isListed(nameOf(node), names));
}

export function resultTypeOf(call: Node): string | undefined {
  return Object.entries(dialectOf(call).results ?? {}).find(([, names]) =>
    isListed(nameOf(call), names),
  )?.[0];
}

export function boundaryOf(node: Node, fullName: string): BoundarySource | undefined {
  const { boundaries } = dialectOf(node);
  return SOURCES.find((source) => boundaries[source]?.test(fullName.slice(-LONGEST_NAME)));
}

const SOURCES = [
  'json',
  'environment',
  'request',
  'response',
  'ipc',
  'message',
  'file',
  'database',
  'input',
] as const;
const LONGEST_NAME = 120;

function isListed(name: string | undefined, names = ''): boolean {
  return name !== undefined && ` ${names} `.includes(` ${name} `);
}
