import { type Node, type SourceFile, type SourceLanguage, textOf } from '../../syntax/model';
import { enclosing, nameOf, ownerLabel } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import { shapeOf, subtreeOf } from '../nodes';
import { isLogging, reportsError, silenceOf } from './effects';
import type { ReviewFinding } from './review';
import { betterPlace, type Scene } from './scene';

interface Swallower {
  node: Node;
  key: string;
  /** `catch is empty` */
  fault: string;
}

const HANDLER_WORDS: Partial<Record<SourceLanguage, string>> = { python: 'except', ruby: 'rescue' };

/** The handlers that the diff adds or empties, and that do nothing with the error. */
export function swallowedErrors(scene: Scene): ReviewFinding[] {
  return scene.changes
    .filter(({ path }) => !isTestPath(path))
    .flatMap((change) =>
      change.newAmong(swallowersIn(change.before), swallowersIn(change.after)).map(({ node, fault }) => ({
        rule: 'swallowed-error',
        path: change.path,
        line: node.line,
        ...betterPlace(
          scene,
          `In ${ownerLabel(node)}, this ${fault}, so the failure still happens and no caller hears of it.`,
        ),
      })),
    );
}

export function isSwallower(node: Node): boolean {
  return faultOf(node) !== undefined;
}

function swallowersIn(file: SourceFile | undefined): Swallower[] {
  return (file?.nodes ?? []).flatMap((node) => {
    const fault = faultOf(node);
    if (!fault) return [];
    // A handler at the end of a long chain of calls is where its own line is.
    const at = node.kind === 'call' ? (node.args[0] ?? node) : node;
    return {
      node: at,
      fault,
      key: node.kind === 'catch' ? node.types.join() : node.kind === 'call' ? shapeOf(at) : '',
    };
  });
}

function faultOf(node: Node): string | undefined {
  if (node.kind === 'catch') {
    const silence = silenceOf(node.body);
    return silence && `${HANDLER_WORDS[node.file.language] ?? 'catch'} ${silence}`;
  }
  if (node.kind === 'other') {
    // Ruby's `total rescue nil`, and PHP's `@total()`
    const isRescue =
      node.file.language === 'ruby' && textOf(node).endsWith(' rescue nil') && node.parts.length === 2;
    const isAt =
      node.file.language === 'php' && node.file.text[node.start] === '@' && node.parts.length === 1;
    return isRescue ? 'rescue is empty' : isAt ? '`@` drops the error' : undefined;
  }
  if (node.kind !== 'call') return undefined;
  const name = nameOf(node);
  if (name === 'suppress' && node.file.language === 'python') return '`suppress` drops the error';
  if (name === 'recover' && node.file.language === 'go')
    return isDropped(node) ? '`recover` drops the panic' : undefined;
  const [handler] = node.args;
  if (!handler || (name !== 'catch' && name !== 'exceptionally')) return undefined;
  const silence =
    handler.kind === 'function' ? handler.body && silenceOf(handler.body) : silenceByName(handler, node);
  return silence && `\`${name}\` ${silence}`;
}

/** `.catch(console.error)`, `.catch(noop)` */
function silenceByName(handler: Node, call: Node & { kind: 'call' }): string | undefined {
  if (/^(?:noop|ignore)$/i.test(nameOf(handler) ?? '')) return 'is empty';
  return isLogging({ ...call, callee: handler }) ? 'only logs' : undefined;
}

/** A deferred function deals with a panic when it sets a result, panics again, or calls on for help. */
function isDropped(recover: Node): boolean {
  const body = enclosing(recover, 'function')?.body;
  const deals = (node: Node) =>
    node.kind === 'throw' ||
    (node.kind === 'assign' && !node.declares && nameOf(node.target) !== '_') ||
    (node.kind === 'call' &&
      node !== recover &&
      !isLogging(node) &&
      (reportsError(node) || node.parent?.kind === 'block'));
  return body !== undefined && !subtreeOf(body).some(deals);
}
