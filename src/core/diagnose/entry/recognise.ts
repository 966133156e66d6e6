import type { Codebase } from '../../codebase';
import { filesMentioning } from '../../syntax/callers';
import { simpleTypeName } from '../../syntax/languages/rules';
import { type Call, type FunctionNode, type Node, textOf } from '../../syntax/model';
import { ancestorsOf, callOf, enclosing, nameOf, within } from '../../syntax/queries';
import {
  CONVENTIONS,
  DECORATORS,
  type EntryKind,
  HTTP_METHODS,
  httpMethodIn,
  kindIn,
  PATH_DECORATORS,
  REGISTRATIONS,
  ROUTE_FILE,
} from './frameworks';

/** A function that a framework calls. */
export interface Entry {
  kind: EntryKind;
  label: string;
  /** Where it is declared to be one. */
  node: Node;
  /** The text by which other code sets it off: a route's path, an event, a queue, a name. */
  key?: string;
  method?: string;
}

/** What the function's own file says: a decorator, or the call that it is written in. */
export function declaredEntry(fn: FunctionNode): Entry | undefined {
  const call = receivingCall(fn);
  return decoratedEntry(fn) ?? (call && registeredEntry(call));
}

/** A call somewhere in the workspace that hands the function over by name: `router.post('/refunds', refund)`. */
export async function entryByReference(fn: FunctionNode, codebase: Codebase): Promise<Entry | undefined> {
  const { name } = fn;
  if (!name) return undefined;
  const line = (text: string) =>
    text.includes(name) && !text.includes(`${name}(`) && !/^\s*(?:import|from|\*|\/\/)/.test(text);
  const files = await filesMentioning(name, fn.file, codebase, { mostFiles: 4, line });
  return files
    .filter((file) => file === fn.file || !file.functions.some((other) => other.name === name))
    .flatMap((file) => file.nodes.filter((node) => refersTo(node, fn)))
    .map((reference) => receivingCall(reference))
    .map((call) => call && registeredEntry(call))
    .find(Boolean);
}

function refersTo(node: Node, { name, className = '' }: FunctionNode): boolean {
  // Laravel: [RefundController::class, 'store']
  if (node.kind === 'literal')
    return node.value === name && node.parent?.kind === 'list' && textOf(node.parent).includes(className);
  return node.kind !== 'call' && nameOf(node) === name && !callOf(node);
}

/** The call that is given a function: directly, in an options object, or through one wrapper such as `asyncHandler(…)`. */
function receivingCall(value: Node): Call | undefined {
  const holders = ancestorsOf(value);
  const end = holders.findIndex(({ kind }) => !['call', 'pair', 'object', 'list'].includes(kind));
  return holders
    .slice(0, end)
    .filter((holder): holder is Call => holder.kind === 'call' && holder.callee.end <= value.start)
    .slice(0, 2)
    .find((call) => registeredEntry(call));
}

function registeredEntry(call: Call): Entry | undefined {
  const name = nameOf(call) ?? '';
  const kinds = httpMethodIn(name) ? ['route' as const] : kindIn(REGISTRATIONS, name);
  const text = stringIn(call, ['url', 'path', 'queue']);
  // Django and Laravel write paths with no leading slash; Go puts the method first.
  const mayBeBare = /^(?:re_)?path$|^Route::/.test(textOf(call.callee));
  const [, stated, path] =
    /^(?:([A-Z]+) )?(\/.*)/.exec(mayBeBare && text !== undefined ? `/${text}` : (text ?? '')) ?? [];
  if (kinds.includes('route') && path)
    return route(call, httpMethodIn(name) ?? stated ?? methodOption(call), [path]);

  const kind = kinds.find((each) => each !== 'route');
  const [first] = call.args;
  const constant =
    call.args.length > 1 && /^[A-Z]/.test(nameOf(first) ?? '') && first ? textOf(first) : undefined;
  const key = text ?? constant;
  if (!kind || (!key && !/^(?:createServer|setInterval|scheduleAtFixedRate)$/.test(name))) return undefined;
  return { kind, label: `${text === undefined ? (key ?? name) : `"${text}"`} ${kind}`, node: call, key };
}

function decoratedEntry(fn: FunctionNode): Entry | undefined {
  const routing =
    fn.decorators.find((each) => httpMethodIn(nameOf(each) ?? '')) ??
    fn.decorators.find((each) => kindIn(DECORATORS, nameOf(each) ?? '').includes('route'));
  // Python's `@patch('shop.mail')` is a mock, not a route.
  if (routing && (fn.file.language !== 'python' || /^(?:\/|$)/.test(pathIn(routing) ?? '?'))) {
    const owner = enclosing(fn, 'class');
    const givesPath = (each: Node) =>
      each === routing || PATH_DECORATORS.includes(nameOf(each)?.toLowerCase() ?? '');
    const parts = [owner?.decorators ?? [], fn.decorators].map((decorators) =>
      (decorators.filter(givesPath).map(pathIn).find(Boolean) ?? '').replace(
        '[controller]',
        () => owner?.name?.replace(/Controller$/, '').toLowerCase() ?? '',
      ),
    );
    return route(routing, httpMethodIn(nameOf(routing) ?? '') ?? methodOption(routing), parts);
  }
  for (const decorator of fn.decorators) {
    const [kind] = kindIn(DECORATORS, nameOf(decorator) ?? '');
    if (!kind || kind === 'route') continue;
    const topic =
      kind === 'listener' ? stringIn(decorator, ['topics', 'queues', 'destination', 'value']) : undefined;
    const key = topic ?? (kind === 'listener' ? eventOf(decorator, fn) : fn.name);
    return {
      kind,
      label: `${topic ? `"${topic}"` : (key ?? qualifiedName(fn))} ${kind}`,
      node: decorator,
      key,
    };
  }
  return undefined;
}

/** `@receiver(order_paid)`, or `@EventListener void on(OrderPaid event)`. */
function eventOf(decorator: Node, { parameters }: FunctionNode): string | undefined {
  const type = parameters[0]?.type;
  return decorator.kind === 'call' ? nameOf(decorator.args[0]) : type && simpleTypeName(type);
}

/** A function that its framework finds by name. */
export function conventionalEntry(fn: FunctionNode): Entry | undefined {
  const { name = '', file, className } = fn;
  const folder = ROUTE_FILE.exec(file.path)?.[1];
  if (folder !== undefined && HTTP_METHODS.includes(name))
    return route(fn, name, [folder.replace(/\/\([^()/]*\)/g, '')]);

  const owners = [className ?? '', ...(enclosing(fn, 'class')?.bases ?? [])];
  const kind = CONVENTIONS.find(
    ({ name: named, owner, path }) =>
      named.test(name) &&
      (!owner || owners.some((each) => owner.test(each))) &&
      (!path || path.test(file.path)),
  )?.kind;
  if (!kind || fn.modifiers.includes('private') || fn.isConstructor) return undefined;
  // Rails routes name an action as `refunds#create`.
  const action =
    kind === 'handler' && file.language === 'ruby'
      ? `${/(\w+)_controller\.rb$/.exec(file.path.slice(-255))?.[1] ?? ''}#${name}`
      : undefined;
  return { kind, label: `${qualifiedName(fn)} ${kind}`, node: fn, key: kind === 'job' ? className : action };
}

function qualifiedName({ className, name }: FunctionNode): string {
  return [className, name].filter(Boolean).join('.');
}

function route(node: Node, method: string | undefined, parts: string[]): Entry {
  const path = `/${parts
    .flatMap((part) => part.split('/'))
    .filter(Boolean)
    .join('/')}`;
  return { kind: 'route', label: method ? `${method} ${path}` : path, node, key: path, method };
}

function pathIn(decorator: Node): string | undefined {
  return stringIn(decorator, ['value', 'path']);
}

/** The first argument when it is a string, or else the string in one of the named options. */
function stringIn(call: Node, options: string[]): string | undefined {
  if (call.kind !== 'call') return undefined;
  const value = optionOf(call, options) ?? call.args[0];
  const first = value?.kind === 'list' ? value.items[0] : value;
  return first?.kind === 'literal' && first.type === 'string' ? first.value : undefined;
}

function methodOption(call: Node): string | undefined {
  const value = optionOf(call, ['method', 'methods']);
  const methods = HTTP_METHODS.filter((method) => value && textOf(value).toUpperCase().includes(method));
  return methods.length === 1 ? methods[0] : undefined;
}

function optionOf(call: Node, keys: string[]): Node | undefined {
  return within(call, 'pair').find(
    ({ key, parent }) => keys.includes(key ?? '') && (parent === call || parent?.parent === call),
  )?.value;
}
