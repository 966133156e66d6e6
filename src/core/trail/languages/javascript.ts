import { posix } from 'node:path';
import { type Dialect, symptom } from './dialect';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.mjs', '.cjs', '.jsx', '.mts', '.cts'];

export const javascript: Dialect = {
  symptoms: [
    // Cannot read properties of undefined (reading 'decimal')
    symptom('null', 'receiver', /Cannot \w+ properties of (?<actual>\w+)(?: \(\w+ '(?<member>[^']*)'\))?/),
    // Cannot read property 'decimal' of undefined
    symptom('null', 'receiver', /Cannot (?:read|set) property '(?<member>[^']*)' of (?<actual>\w+)/),
    // Cannot destructure property 'id' of 'user' as it is undefined.
    symptom(
      'null',
      'receiver',
      /Cannot destructure property '(?<member>[^']*)' of .* as it is (?<actual>\w+)/,
    ),
    // can't access property "id", user is undefined
    symptom(
      'null',
      'receiver',
      /can't access property "(?<member>[^"]*)", (?<expression>\S+) is (?<actual>\w+)/,
    ),
    // undefined is not an object (evaluating 'user.id')
    symptom(
      'null',
      'receiver',
      /(?<actual>null|undefined) is not an object \(evaluating '[^']*\.(?<member>\w+)'/,
    ),
    // TypeError: user is undefined
    symptom('null', 'receiver', /^TypeError: (?<expression>[\w$.]+) is (?<actual>null|undefined)$/),
    // object null is not iterable (cannot read property Symbol(Symbol.iterator))
    symptom(
      'wrong-type',
      'iterated',
      /: (?:object )?(?<actual>null|undefined|number|object)(?: \S+)? is not iterable/,
    ),
    // TypeError: rows is not iterable
    symptom('wrong-type', 'iterated', /(?:: (?<expression>\S+) )?is not (?:async )?iterable/),
    // TypeError: cart.total is not a function
    symptom('wrong-type', 'callee', /: (?<expression>.+?) is not a (?:function|constructor)/),
    symptom('undefined', 'argument', /Cannot convert (?<actual>undefined) or (?<other>null) to object/),
    // The "path" argument must be of type string. Received undefined
    symptom('wrong-type', 'argument', /must be .* Received (?:type |an instance of )?(?<actual>\w+)/),
    symptom('empty', 'collection', /Reduce of empty array/),
    // Cannot use 'in' operator to search for 'id' in undefined
    symptom('wrong-type', 'operand', /Cannot use 'in' operator .* in (?<actual>null|undefined)?/),
    symptom('zero', 'divisor', /Division by zero/),
    // Cannot add property 0, object is not extensible
    symptom('rejected', 'receiver', /is not extensible|read only property/, /^Object\.(?:freeze|seal)\(/),
    // ReferenceError: totl is not defined
    symptom('undefined', 'name', /^ReferenceError: (?:Cannot access ')?(?<expression>[\w$]+)/),
  ],
  absent: 'undefined',
  dictionary: 'plain object',
  declaresVariables: true,
  keysAreMembers: true,
  library: {
    lookup: 'get',
    end: 'pop shift at',
    find: 'find findLast',
    nullable:
      'match exec querySelector getElementById closest getAttribute getItem getContext findOne findUnique findFirst findById',
    identity: 'freeze seal resolve structuredClone bind useMemo',
    copy: 'sort toSorted reverse toReversed concat flat from values Set Map fromEntries all',
    table: 'Map fromEntries',
    filter: 'filter slice splice',
    map: 'map flatMap',
    flatten: 'flatMap',
    fold: 'reduce',
    promise: 'then',
    recover: 'catch',
    visit: 'forEach some every findIndex reduce',
    entries: 'entries',
    convert: 'Number String parseInt parseFloat trim toLowerCase toUpperCase toString replace substring Date',
    split: 'split',
    size: 'length size',
    add: 'push unshift add set',
    remove: 'delete clear splice pop shift',
    void: 'forEach log',
    defer: 'setTimeout setInterval setImmediate nextTick',
  },
  results: {
    string:
      'String toFixed toString join trim toLowerCase toUpperCase replace stringify toISOString substring toLocaleString toLocaleDateString padStart padEnd',
    number:
      'Number parseInt parseFloat round floor ceil now indexOf findIndex push unshift getTime setDate setMonth setFullYear setHours setMinutes setUTCDate',
    list: 'map filter split keys entries from flatMap flat splice toSorted toReversed',
    set: 'Set',
    Map: 'Map',
  },
  boundaries: {
    json: /^(?:JSON5?\.parse|(?:js-)?ya?ml\.(?:load|parse))\(\)$/i,
    environment: /^(?:process|import\.meta|Bun|Deno)\.env$/,
    request:
      /\b(?:req|request|ctx)\.(?:body|query|params|headers|cookies|json\(\))$|\b(?:(?:URLS|s)earchParams(?:\(\))?|formData|headers)\.get\(\)$/,
    response: /^(?:fetch|axios|got|ky)\b.*\)$|\.json\(\)$/,
    ipc: /\bipc(?:Renderer|Main)\.|\bworkerData$/,
    message: /\b(?:msg|message|job|event)\.(?:data|content|payload|Records)$/,
    file: /\breadFile(?:Sync)?\(\)$|\b(?:local|session)Storage\.getItem\(\)$/,
    database: /\b(?:db|pool|client|connection|knex|prisma|redis)\b.*\.(?:query|execute|find\w*|all)\(\)$/,
    input: /^process\.(?:argv|stdin)$|\bcreateInterface\(\)$/,
  },
  modulePaths(module, fromFolder) {
    // `./cart.js` can stand for cart.ts, and `@/cart` for src/cart.ts.
    const stem = module.replace(/\.[cm]?[jt]sx?$/, '');
    const aliased = /^(?:[@~#]|src)\/(.+)/.exec(stem)?.[1];
    const base = module.startsWith('.') ? posix.join(fromFolder, stem) : aliased && `*${aliased}`;
    return base
      ? [base, posix.join(base, 'index')].flatMap((path) => EXTENSIONS.map((end) => path + end))
      : [];
  },
};
