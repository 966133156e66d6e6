import { type Dialect, symptom } from './dialect';

export const csharp: Dialect = {
  symptoms: [
    symptom('null', 'receiver', /NullReferenceException|Nullable object must have a value/),
    symptom('null', 'argument', /ArgumentNullException/),
    // The given key 'sku' was not present in the dictionary.
    symptom('missing-key', 'indexed', /KeyNotFoundException(?:: The given key '(?<key>[^']*)')?/),
    symptom('bad-index', 'indexed', /IndexOutOfRangeException|Index was out of range/),
    symptom('empty', 'collection', /Sequence contains no|(?:Queue|Stack) empty/),
    symptom('zero', 'divisor', /DivideByZeroException/),
    // Unable to cast object of type 'System.String' to type 'System.Int32'.
    symptom(
      'wrong-type',
      'cast',
      /InvalidCastException(?:: Unable to cast object of type '(?<actual>[^']+)')?/,
    ),
  ],
  absent: 'null',
  dictionary: 'dictionary',
  declaresVariables: true,
  hasImplicitSelf: true,
  isCompiled: true,
  indexThrows: true,
  hasGlobalClasses: true,
  library: {
    lookup: 'GetValueOrDefault TryGetValue',
    find: 'FirstOrDefault SingleOrDefault LastOrDefault Find',
    nullable: 'GetService FindAsync FirstOrDefaultAsync GetProperty',
    element: 'First Last Single Dequeue Pop Peek ElementAt',
    identity: 'ConfigureAwait FromResult',
    copy: 'ToList ToArray OrderBy OrderByDescending Distinct List HashSet Queue Stack Dictionary',
    filter: 'Where Skip Take OfType FindAll',
    map: 'Select SelectMany',
    flatten: 'SelectMany',
    visit: 'ForEach Any All Sum Average Max Min GroupBy',
    collect: 'Empty',
    convert: 'Parse ToInt32 Trim ToLower ToUpper Substring',
    split: 'Split',
    size: 'Count Length',
    add: 'Add Enqueue Push Insert AddRange',
    remove: 'Clear Remove RemoveAll RemoveAt Dequeue Pop',
  },
  results: { string: 'ToString Format Trim' },
  boundaries: {
    json: /\.(?:Deserialize\w*|ReadFromJsonAsync|GetFromJsonAsync)\(\)$/,
    environment: /\.GetEnvironmentVariable\(\)$|\.(?:AppSettings|GetConnectionString\(\))$/,
    request: /\bRequest\.(?:Query|Form|Headers|Body)$/,
    file: /\bFile\.Read\w+\(\)$/,
    database: /\.Execute(?:Reader|Scalar)\w*\(\)$/,
    input: /^Console\.ReadLine\(\)$/,
  },
};
