import type { Frame, Language } from '../parse/trace';

/** A frame's function, as the source would spell it. */
export interface FunctionName {
  /** Absent for top-level code, and for what only the compiler named. */
  name?: string;
  /** The frame is a closure somewhere inside `name`, so no caller calls it by that name. */
  isNested: boolean;
}

/** A longer name is not one that a person wrote, and is not worth matching. */
const LONGEST_NAME = 2000;
const IDENTIFIER = /^[\p{L}_$][\p{L}\d_$]*[?!]?$/u;

export function functionName(frame: Frame, language: Language): FunctionName {
  const printed = frame.function ?? '';
  const [name, isNested = false] =
    printed.length > LONGEST_NAME ? [] : READERS[language](printed, frame.file ?? '');
  return { ...(name && IDENTIFIER.test(name) && { name }), isNested };
}

type Reading = [name?: string, isNested?: boolean];

const READERS: Record<Language, (printed: string, file: string) => Reading> = {
  javascript(printed) {
    // async Cart.get total [as total]   new Cart   Cart.#sum   Firefox's load/<  and  async*load
    const plain = printed.replace(/ \[as .*$/, '').replace(/(\/?<)+$/, '');
    const name = lastPart(plain, /[\s./*#]/);
    const isSynthetic = /^(anonymous|eval|exports|default|code|_callee\d*\$?|__webpack_\w+)$/.test(name);
    // Bundlers make names distinct with `$1`.
    return isSynthetic ? [] : [name.replace(/(?<=\w)\$\$?\d+$/, ''), printed.endsWith('<')];
  },
  python: (printed) => [lastPart(beforeParameters(printed), /\./)],
  jvm(printed, file) {
    // com.shop.Cart$Line.lambda$total$0   com.shop.Cart.total$lambda$2   com.shop.Cart.$anonfun$total$1
    const { types, method } = jvmName(printed);
    const isJava = file.endsWith('.java');
    if (method === '<init>') return [];
    const enclosing = /^(?:lambda|\$anonfun)\$([^$]+)\$/.exec(method) ?? /^([^$]+)\$lambda/.exec(method);
    if (enclosing) return /^(new|static|null)$/.test(enclosing[1] ?? '') ? [] : [enclosing[1], true];
    // Kotlin compiles a lambda or a coroutine to a class: com.shop.Cart$total$1.invokeSuspend
    if (!isJava && /^\d+$/.test(types.at(-1) ?? '')) return [];
    return method.includes('$') ? [] : [method];
  },
  dotnet(printed) {
    const { name, isNested } = dotnetName(printed);
    return [name, isNested];
  },
  go(printed) {
    // example.com/shop/cart.(*Cart[...]).Total.func1.2
    const parts = withoutBrackets(lastPart(printed, /\//), '[]')
      .replace(/-range\d+|-fm$/g, '')
      .split('.');
    const closure = parts.findIndex((part) => /^((func|gowrap|deferwrap)?\d+)$/.test(part));
    // Inlining puts the callers' names in front of a closure's own.
    const name = (closure < 0 ? parts : parts.slice(0, closure)).at(-1);
    return closure >= 0 && /^(init|glob|)$/.test(name ?? '') ? [] : [name, closure >= 0];
  },
  rust(printed) {
    // <shop::Cart as core::fmt::Display>::fmt::{{closure}}::h0123456789abcdef
    const parts = withoutBrackets(printed, '<>')
      .replace(/::h[\da-f]{16}$/, '')
      .split('::');
    return [parts.findLast((part) => part !== '' && !part.startsWith('{')), parts.at(-1)?.startsWith('{')];
  },
  // block (2 levels) in Shop::Cart#total
  ruby: (printed) => [lastPart(printed, /[\s#.]/), printed.includes(' in ')],
  php(printed) {
    // Shop\Cart->total   Shop\{closure}   require_once
    const name = lastPart(beforeParameters(printed), /->|::|\\/);
    return /^((require|include)(_once)?|eval)$/.test(name) || printed.includes('{') ? [] : [name];
  },
  native(printed) {
    // shop::Cart<int>::total(int) const   total.part.0   __interceptor_strcpy
    const plain = withoutBrackets(printed.replace(/\(anonymous namespace\)|^__interceptor_/, ''), '<>');
    if (/operator|\{lambda|~/.test(plain)) return [];
    return [lastPart(beforeParameters(plain), /::|[\s`]/).split('.')[0]];
  },
  dart(printed) {
    // Cart.total.<anonymous closure>   new Cart.empty
    const plain = printed.replace(/\.<(anonymous closure|fn)>/g, '');
    return printed.startsWith('new ') ? [] : [lastPart(plain, /\./), plain !== printed];
  },
  elixir(printed) {
    // anonymous fn/2 in Shop.Cart.total/1   Shop.Cart."-total/1-fun-0-"/2
    const name = /[.:]["']?(-?)(\w+[?!]?)[/(]/.exec(lastPart(printed, / in /));
    return [name?.[2], printed.includes(' in ') || name?.[1] === '-'];
  },
};

/** The parts of `app//com.shop.Cart$Line.total`. */
export function jvmName(printed: string): { packageName: string; types: string[]; method: string } {
  const parts = lastPart(beforeParameters(printed).replace(/\/(0x)?[\da-f]+(?=\.[^.]*$)/, ''), /\//).split(
    '.',
  );
  const method = parts.pop() ?? '';
  const types = (parts.pop() ?? '').split('$');
  return { packageName: parts.join('.'), types, method };
}

export interface DotnetName extends FunctionName {
  /** The namespace, then the types, outermost first. */
  owners: string[];
}

/** The parts of ``Shop.Cart`1+<>c.<Total>b__2_0``, in any runtime's spelling. */
export function dotnetName(printed: string): DotnetName {
  const plain = withoutBrackets(printed.slice(0, LONGEST_NAME), '[]').replace(/`\d+/g, '');
  const path = lastPart(beforeParameters(plain).replace(/(?<=\w)<[^<>]*>/g, ''), /\s/).replace(
    /[.:]\.c?ctor$/,
    '.#ctor',
  );
  const parts = path.split(/[.+/:]/);
  // <Total>d__4.MoveNext   <>c__DisplayClass2_0.<<Total>b__0>d.MoveNext
  const firstMade = parts.findIndex((part) => part.startsWith('<'));
  if (firstMade >= 0) {
    const made = parts.slice(firstMade).join('.');
    const name = /<(\w+)>(?!\$)/.exec(made)?.[1]?.replace(/^[gs]et_/, '');
    return { owners: parts.slice(0, firstMade), name, isNested: /[bgm]__|AnonStorey/.test(made) };
  }
  const method = parts.pop() ?? '';
  const name = method === '#ctor' ? parts.at(-1) : method.replace(/^([gs]et|add|remove)_/, '');
  return { owners: withoutInterface(parts), name, isNested: false };
}

/** An explicit implementation has its interface before its name: `Shop.Cart.System.IDisposable.Dispose`. */
function withoutInterface(owners: string[]): string[] {
  if (!/^I[A-Z]/.test(owners.at(-1) ?? '')) return owners;
  const start = owners.findLastIndex((part) => [owners[0], 'System', 'Microsoft'].includes(part));
  return start > 1 ? owners.slice(0, start) : owners;
}

function lastPart(text: string, separator: RegExp): string {
  return text.split(separator).at(-1) ?? '';
}

function beforeParameters(text: string): string {
  return text.split('(', 1)[0]?.trimEnd() ?? '';
}

export function withoutBrackets(text: string, [open, close]: string): string {
  let depth = 0;
  let kept = '';
  for (const character of text) {
    if (character === open) depth++;
    else if (character === close && depth > 0) depth--;
    else if (depth === 0) kept += character;
  }
  return kept;
}
