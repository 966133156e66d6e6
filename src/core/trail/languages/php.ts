import { type Dialect, symptom } from './dialect';

export const php: Dialect = {
  symptoms: [
    // Call to a member function total() on null
    symptom('wrong-type', 'receiver', /Call to a member function (?<member>\w+)\(\) on (?<actual>\w+)/),
    // Attempt to read property "total" on null
    symptom('wrong-type', 'receiver', /Attempt to \w+ property "(?<member>\w+)" on (?<actual>\w+)/),
    // Call to undefined method Shop\Cart::totl()
    symptom(
      'missing-attribute',
      'receiver',
      /[uU]ndefined (?:method|property:) (?<actual>[\w\\]+)::\$?(?<member>\w+)/,
    ),
    // Typed property Shop\Cart::$items must not be accessed before initialization
    symptom('null', 'receiver', /Typed property \S+::\$(?<expression>\w+) must not/),
    // Undefined array key "sku"
    symptom('missing-key', 'indexed', /Undefined (?:array key|index:|offset:) "?(?<key>[^" ]*)/),
    symptom(
      'wrong-type',
      'indexed',
      /(?:array offset on value|access offset) of type (?:\w+ on )?(?<actual>\w+)/,
    ),
    // Shop\Cart::add(): Argument #1 ($item) must be of type Shop\Item, null given
    symptom(
      'wrong-type',
      'argument',
      /\b(?<callee>\w+)\(\): Argument #(?<position>\d+) .*, (?<actual>[\w\\]+) given/,
    ),
    // Return value must be of type Shop\Item, null returned
    symptom('wrong-type', 'operand', /Return value must be .*, (?<actual>[\w\\]+) returned/),
    // Unsupported operand types: string + int
    symptom('wrong-type', 'operand', /Unsupported operand types: (?<actual>\w+) \S+ (?<other>\w+)/),
    symptom('wrong-type', 'operand', /Cannot assign (?<actual>\w+) to property/),
    symptom(
      'rejected',
      'indexed',
      /Cannot use object of type stdClass as array/,
      /^json_decode\([^,]*$|^\(object\)/,
    ),
    symptom('empty', 'collection', /must contain at least one element/),
    symptom('zero', 'divisor', /(?:Division|Modulo) by zero/),
    symptom('rejected', 'call', /Too few arguments/),
  ],
  absent: 'null',
  dictionary: 'array',
  emptyIsFalse: true,
  hasGlobalClasses: true,
  library: {
    end: 'array_pop array_shift reset end current',
    nullable: 'find findOneBy first array_search createFromFormat',
    copy: 'array_values array_merge array_reverse array_unique',
    filter: 'array_filter array_slice',
    map: 'array_map',
    visit: 'usort array_walk array_reduce',
    convert: 'int float string intval trim strtolower strtoupper',
    split: 'explode preg_split str_getcsv',
    size: 'count strlen',
  },
  results: { string: 'string sprintf implode number_format trim', number: 'int float count round' },
  boundaries: {
    json: /^(?:json_decode|unserialize)\(\)$/,
    environment: /^(?:(?:get)?env\(\)|\$_ENV)$/,
    request: /^\$_(?:GET|POST|REQUEST|COOKIE|SERVER)$|\$request\.(?:input|get|query|all)\(\)$/,
    file: /^(?:file|file_get_contents|fgets|fgetcsv|parse_ini_file)\(\)$/,
    database: /\.fetch(?:All|Column|_assoc)?\(\)$/,
    input: /^\$argv$/,
  },
};
