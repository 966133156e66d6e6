import { posix } from 'node:path';
import { type Dialect, symptom } from './dialect';

export const python: Dialect = {
  symptoms: [
    // 'NoneType' object has no attribute 'split'
    symptom('missing-attribute', 'receiver', /'(?<actual>[\w.]+)' object has no attribute '(?<member>\w+)'/),
    // module 'shop' has no attribute 'cart'
    symptom('missing-attribute', 'receiver', /^AttributeError: .*has no attribute '(?<member>\w+)'/),
    // KeyError: 'sku'
    symptom('missing-key', 'indexed', /^KeyError: '?(?<key>[^']*)/),
    symptom(
      'empty',
      'collection',
      /^StopIteration|empty (?:sequence|list|deque)|argument is empty|at least one data/,
    ),
    symptom('bad-index', 'indexed', /^IndexError/),
    symptom('zero', 'divisor', /^(?:ZeroDivisionError|decimal\.DivisionByZero)/),
    // 'bool' object is not subscriptable
    symptom(
      'wrong-type',
      'indexed',
      /'(?<actual>\w+)' object (?:is not subscriptable|does not support item)/,
    ),
    // string indices must be integers, not 'str'
    symptom('wrong-type', 'indexed', /(?<actual>string|list|tuple) indices must be/),
    // cannot unpack non-iterable NoneType object
    symptom('wrong-type', 'iterated', /cannot unpack non-iterable (?<actual>\w+)/),
    symptom('wrong-type', 'iterated', /'(?<actual>\w+)' (?:object )?is not iterable/),
    symptom('bad-index', 'iterated', /values to unpack/),
    symptom('wrong-type', 'callee', /'(?<actual>\w+)' object is not callable/),
    // unsupported operand type(s) for +: 'NoneType' and 'int'
    symptom(
      'wrong-type',
      'operand',
      /(?:operand type\(s\) for .+:|instances of) '(?<actual>[\w.]+)' and '(?<other>[\w.]+)'/,
    ),
    // can only concatenate str (not "int") to str
    symptom('wrong-type', 'operand', /can only concatenate (?<other>\w+) \(not "(?<actual>\w+)"/),
    symptom('wrong-type', 'operand', /multiply sequence by non-int of type '(?<actual>\w+)'/),
    // can't subtract offset-naive and offset-aware datetimes
    symptom(
      'rejected',
      'operand',
      /offset-naive/,
      /\.(?:utcnow|now|today)\(\)|\.strptime\(|\bdatetime\([\d, ]*\)/,
    ),
    // total() missing 1 required positional argument: 'cart'
    symptom('rejected', 'call', /^TypeError: \S+\(\) (?:missing \d|takes |got )/),
    // Object of type set is not JSON serializable
    symptom(
      'wrong-type',
      'argument',
      /^TypeError: .*(?:bject of type|unhashable type:|passed to) '?(?<actual>\w+)/,
    ),
    // int() argument must be a string or a real number, not 'NoneType'
    symptom('wrong-type', 'argument', /^TypeError: .*, (?:not|got) '?(?<actual>\w+)/),
    // sequence item 0: expected str instance, int found
    symptom('wrong-type', 'argument', /^TypeError: .*?'?(?<actual>\w+)(?: found|' object cannot be)/),
    // name 'totl' is not defined
    symptom('undefined', 'name', /^(?:NameError|UnboundLocalError): [^']*'(?<expression>\w+)'/),
  ],
  absent: 'null',
  dictionary: 'dict',
  emptyIsFalse: true,
  indexThrows: true,
  library: {
    lookup: 'get getattr',
    nullable: 'match search fullmatch find first one_or_none fetchone which select_one',
    element: 'next pop popleft choice min max setdefault',
    identity: 'copy deepcopy replace _replace __enter__',
    copy: 'list tuple set frozenset sorted reversed iter cycle values deque dict OrderedDict defaultdict gather',
    table: 'dict OrderedDict',
    blank: 'defaultdict',
    promise: 'submit',
    await: 'result run run_until_complete',
    filter: 'filter',
    map: 'map',
    visit: 'sort',
    entries: 'items enumerate zip',
    convert: 'int float str Decimal strip rstrip lstrip lower upper decode',
    split: 'split rsplit splitlines findall glob',
    size: 'len',
    add: 'append appendleft extend add insert put',
    remove: 'pop popleft clear remove',
    void: 'sort append extend reverse update insert add remove clear shuffle print',
    defer: 'submit Thread Process Timer partial to_thread run_in_executor call_soon call_later',
  },
  results: {
    string:
      'str repr join format strip lstrip rstrip lower upper title capitalize zfill ljust rjust strftime isoformat dumps decode hexdigest basename dirname token_hex token_urlsafe input',
    number: 'int float len sum round abs ceil floor timestamp total_seconds randint',
    list: 'list sorted split rsplit findall splitlines listdir choices sample most_common',
    tuple: 'tuple divmod partition rpartition splitext groups',
    set: 'set frozenset',
    dict: 'dict defaultdict OrderedDict',
    generator: 'filter map',
    zip: 'zip',
    dict_keys: 'keys',
    dict_values: 'values',
    dict_items: 'items',
    timedelta: 'timedelta',
    bytes:
      'bytes encode b64encode b64decode b32encode urlsafe_b64encode urlsafe_b64decode hexlify digest token_bytes urandom pack check_output',
    datetime: 'datetime now utcnow strptime fromtimestamp utcfromtimestamp combine',
    date: 'date today',
    Decimal: 'Decimal quantize',
    UUID: 'uuid4',
  },
  boundaries: {
    json: /^(?:\w*json|yaml|toml\w*|pickle)\.(?:safe_)?loads?\(\)$/,
    environment: /^os\.(?:environ|getenv\(\))$/,
    request: /\brequest\.(?:args|form|json|data|GET|POST|headers|query_params|(?:get_)?json\(\))$/,
    response: /^(?:requests|httpx)\.\w+\(\)$|\.(?:json|urlopen)\(\)$/,
    message: /\.recv\(\)$|\b(?:msg|message)\.(?:body|payload)$/,
    file: /^(?:open|csv\.\w+|configparser\.\w+)\(\)$|\.read_(?:text|bytes|csv)\(\)$/,
    database:
      /\.(?:fetchall|fetchmany|execute|Column|mapped_column|relationship)\(\)$|\bmodels\.\w+(?:Field|Key)\(\)$/,
    input: /^sys\.(?:argv|stdin)$|^input\(\)$|\.parse_args\(\)$/,
  },
  modulePaths(module, fromFolder) {
    const name = module.replace(/^\.+/, '');
    const dots = module.length - name.length;
    const path = name.replaceAll('.', '/');
    const bases = dots > 0 ? [posix.join(fromFolder, '../'.repeat(dots - 1), path)] : [path, `*${path}`];
    return bases.flatMap((base) => [`${base}.py`, posix.join(base, '__init__.py')]);
  },
};
