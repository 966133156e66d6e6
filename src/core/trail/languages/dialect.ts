import type { BoundarySource, Problem } from '../trail';

/** All that the trail knows of one language, beyond its syntax. */
export interface Dialect {
  /** Tried in order on `Type: message`. */
  symptoms: SymptomRule[];
  /** What an omitted argument, an unset field or a failed lookup gives. */
  absent: 'null' | 'undefined';
  /** What its programmers call a bag of keys and values. */
  dictionary: string;
  /** Variables are declared and belong to a block. Otherwise an assignment makes one in its function. */
  declaresVariables?: true;
  /** A bare name can be a member of `self`. */
  hasImplicitSelf?: true;
  /** The compiler has checked types, so values have the members that are read, and functions return. */
  isCompiled?: true;
  /** `a.b` and `a['b']` are the same thing. */
  keysAreMembers?: true;
  /** An empty collection counts as false. */
  emptyIsFalse?: true;
  /** Reading a key or index that is absent throws, so it never gives null. */
  indexThrows?: true;
  /** A class is known by its name everywhere, with no import that names its file. */
  hasGlobalClasses?: true;
  /** Library functions and methods by what they do, separated by spaces. */
  library: Partial<Record<Behaviour, string>>;
  /** Library functions and methods by the type of their result, as `typeFamily` names it. */
  results?: Record<string, string>;
  /** Tried on the full name of what is read or called, such as `os.environ` or `json.loads()`. */
  boundaries: Partial<Record<BoundarySource, RegExp>>;
  /** The paths that an import could mean. One that starts with `*` matches the end of a path. */
  modulePaths?(module: string, fromFolder: string): string[];
}

export type Behaviour =
  /** Gives the element under a key, or the language's absent value. */
  | 'lookup'
  /** Gives the first or last element, which an empty collection lacks. */
  | 'end'
  /** Gives the element that passes a test, or the absent value. */
  | 'find'
  /** Gives null when it finds nothing. */
  | 'nullable'
  /** Gives an element, or throws. */
  | 'element'
  /** Gives its receiver or argument back. */
  | 'identity'
  /** Gives a collection of the same elements. */
  | 'copy'
  /** Of those that copy: it takes key and value pairs. */
  | 'table'
  /** Of those that copy: its argument is a size or a type, so it starts empty. */
  | 'blank'
  /** Gives some of the elements, maybe none. */
  | 'filter'
  /** Gives what a callback returns for each element. */
  | 'map'
  /** Of those that map: it joins the collections that the callback returns. */
  | 'flatten'
  /** Gives what a callback returns, which also gets its own last result. */
  | 'fold'
  /** Gives a promise of what a callback returns. */
  | 'promise'
  /** Gives a promise of its receiver's result, or on an error, of what a callback returns. */
  | 'recover'
  /** Gives the result of a promise. */
  | 'await'
  /** Only calls a callback with each element. */
  | 'visit'
  /** Wraps callbacks for another call, which gives them its elements. */
  | 'wrap'
  /** Builds a collection of its arguments. */
  | 'collect'
  /** Gives key and value pairs. */
  | 'entries'
  /** Turns text into other text or into a number. */
  | 'convert'
  /** Cuts text into any number of parts. */
  | 'split'
  | 'size'
  /** Puts its last argument into the receiver. */
  | 'add'
  /** Takes elements out of the receiver. */
  | 'remove'
  /** Always gives the absent value. */
  | 'void'
  /** Calls a function later, with its further arguments. */
  | 'defer';

/**
 * The groups of `pattern` say more: `member` is what was wanted of the value, `actual` its type,
 * `expression` its code, `key` the key or index, `callee` and `position` the argument that it was.
 */
export interface SymptomRule {
  pattern: RegExp;
  problem: Problem;
  site: Site;
  /** For an error that has one usual cause, the code that makes such a value. */
  cause?: RegExp;
}

/** What part the bad value plays on the line. */
export type Site =
  | 'receiver'
  | 'indexed'
  | 'collection'
  | 'divisor'
  | 'operand'
  | 'iterated'
  | 'callee'
  | 'argument'
  | 'cast'
  /** The call itself is wrong, or the name that the line uses. */
  | 'call'
  | 'name';

export function symptom(problem: Problem, site: Site, pattern: RegExp, cause?: RegExp): SymptomRule {
  return { problem, site, pattern, cause };
}
