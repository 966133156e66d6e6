import { type Dialect, symptom } from './dialect';

export const ruby: Dialect = {
  symptoms: [
    // undefined method `lines' for nil:NilClass
    symptom('null', 'receiver', /undefined method [`'](?<member>[^']+)' for nil/),
    // undefined method `email' for "rhea":String   undefined method 'email' for an instance of String
    symptom(
      'missing-attribute',
      'receiver',
      /undefined method [`'](?<member>[^']+)' for (?:an instance of |#<|.*:)(?<actual>[A-Z]\w*)/,
    ),
    symptom('missing-attribute', 'receiver', /undefined method [`'](?<member>[^']+)'/),
    // key not found: :sku
    symptom('missing-key', 'indexed', /key not found: [:"]?(?<key>[^"]*)/),
    symptom('bad-index', 'indexed', /^IndexError/),
    symptom('zero', 'divisor', /^ZeroDivisionError/),
    // nil can't be coerced into Integer   no implicit conversion of nil into String
    symptom(
      'wrong-type',
      'operand',
      /(?:conversion (?:of|from) |comparison of \w+ with |^TypeError: (?=\w+ can't))(?<actual>\w+)/,
    ),
    symptom('wrong-type', 'argument', /can't convert (?<actual>\w+)/),
    symptom('rejected', 'call', /wrong number of arguments|(?:missing|unknown) keyword/),
    // undefined local variable or method `totl'
    symptom('undefined', 'name', /undefined local variable or method [`'](?<expression>\w+)/),
  ],
  absent: 'null',
  dictionary: 'hash',
  hasImplicitSelf: true,
  hasGlobalClasses: true,
  library: {
    lookup: 'dig delete',
    end: 'first last pop shift min max min_by max_by sample',
    find: 'find detect',
    nullable:
      'match index find_by compact! uniq! gsub! sub! strip! reject! select! flatten! downcase! upcase!',
    element: 'fetch',
    identity: 'freeze dup clone tap',
    copy: 'sort sort_by reverse uniq to_a values flatten each',
    filter: 'select reject filter compact take drop',
    map: 'map collect flat_map filter_map',
    flatten: 'flat_map',
    fold: 'reduce inject',
    visit: 'each_with_index each_with_object sum any? all? group_by reduce inject',
    convert: 'to_i to_f to_s to_sym Integer Float strip chomp downcase upcase',
    split: 'split scan lines',
    size: 'size length count',
    add: 'push append unshift store',
    remove: 'delete clear shift pop',
    void: 'puts',
  },
  results: {
    string: 'to_s join strip format',
    number: 'to_i to_f size length count sum',
    list: 'map select split',
  },
  boundaries: {
    json: /^(?:JSON|YAML)\.(?:parse|load\w*|safe_load\w*)\(\)$/,
    environment: /^ENV$/,
    request: /^params$|\brequest\.(?:body|headers)\(\)$/,
    file: /^(?:File|CSV|IO)\.(?:read\w*|foreach|parse)\(\)$/,
    input: /^(?:ARGV|gets|STDIN|\$stdin)$/,
  },
};
