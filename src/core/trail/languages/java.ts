import { type Dialect, symptom } from './dialect';

export const java: Dialect = {
  symptoms: [
    // Cannot invoke "java.lang.Integer.intValue()" because the return value of "java.util.Map.get(Object)" is null
    symptom(
      'null',
      'receiver',
      /(?:invoke "[^"(]*\.(?<member>\w+)[^"]*" )?because the return value of "[^"(]*\.(?<expression>\w+)\(/,
    ),
    // Cannot invoke "shop.Log.append(String)" because "this.log" is null
    symptom(
      'null',
      'receiver',
      /Cannot (?:invoke "[^"(]*\.|\w+ field ")(?<member>\w+)[^"]*" because "(?<expression>[^"]+)"/,
    ),
    // Cannot read the array length because "rows" is null
    symptom('null', 'receiver', /NullPointerException(?:.* because "(?<expression>[^"]+)")?/),
    symptom('empty', 'indexed', /OutOfBoundsException.*(?:length|Size:) 0$/),
    symptom('bad-index', 'indexed', /IndexOutOfBoundsException/),
    symptom('rejected', 'argument', /NegativeArraySizeException/),
    // d != java.lang.Double
    symptom('wrong-type', 'argument', /IllegalFormatConversionException: \w != (?<actual>[\w.]+)/),
    symptom('empty', 'collection', /(?:NoSuchElement|EmptyStack)Exception/),
    symptom('zero', 'divisor', /ArithmeticException.*(?:by zero|Division undefined)/),
    // class java.lang.String cannot be cast to class java.lang.Integer
    symptom('wrong-type', 'cast', /ClassCastException: (?:class )?(?<actual>[\w.$]+)/),
    symptom(
      'rejected',
      'receiver',
      /UnsupportedOperationException$/,
      /^(?:List|Set|Map)\.(?:of|copyOf)\b|^Arrays\.asList|^Collections\.|\)\s*\.toList\(\)$/,
    ),
  ],
  absent: 'null',
  dictionary: 'map',
  declaresVariables: true,
  hasImplicitSelf: true,
  isCompiled: true,
  indexThrows: true,
  hasGlobalClasses: true,
  library: {
    lookup: 'get remove getOrDefault',
    end: 'poll peek pollFirst peekFirst',
    nullable:
      'getResource getResourceAsStream listFiles getAnnotation floorEntry ceilingEntry floorKey ceilingKey firstEntry lastEntry getParent getParentFile getCause put putIfAbsent',
    element:
      'next pop getFirst getLast removeFirst removeLast getAsInt getAsDouble orElseThrow orElse take join charAt computeIfAbsent',
    identity: 'requireNonNull',
    copy: 'stream toList collect sorted distinct copyOf values iterator toArray unmodifiableList ArrayList LinkedList HashSet HashMap ArrayDeque TreeMap TreeSet LinkedHashMap LinkedHashSet ConcurrentHashMap PriorityQueue EnumMap findFirst findAny min max average',
    blank: 'EnumMap',
    filter: 'filter subList skip limit',
    map: 'map flatMap mapToInt mapToLong mapToDouble mapToObj',
    flatten: 'flatMap',
    entries: 'entrySet',
    promise: 'supplyAsync submit thenApply thenApplyAsync thenCompose thenAccept',
    recover: 'exceptionally',
    await: 'join get',
    visit: 'forEach ifPresent anyMatch allMatch removeIf sort',
    wrap: 'comparing comparingInt comparingLong comparingDouble groupingBy toMap',
    collect: 'of asList ofNullable empty emptyList emptyMap singletonList',
    convert: 'parseInt parseLong parseDouble valueOf trim strip toLowerCase toUpperCase substring',
    split: 'split',
    size: 'size length count',
    add: 'add addLast addFirst push offer put putIfAbsent addAll',
    remove: 'clear remove removeIf removeAll removeFirst removeLast poll pollFirst pop',
  },
  results: { string: 'toString format trim substring', number: 'parseInt parseLong parseDouble size' },
  boundaries: {
    json: /\.(?:readValue|readTree|fromJson)\(\)$/,
    environment: /^System\.getenv\(\)$|\.getProperty\(\)$/,
    request: /\.(?:getParameter|getHeader)\(\)$/,
    response: /\.(?:getBody|getForObject|postForObject)\(\)$|\bresponse\.body\(\)$/,
    message: /\b(?:record|message|msg)\.(?:value|getPayload|getText)\(\)$/,
    file: /^Files\.(?:read\w*|lines)\(\)$|\.(?:readLine|readObject)\(\)$/,
    database: /\.(?:executeQuery|queryFor\w+|getSingleResult|getResultList)\(\)$/,
    input: /^Scanner\(\)$/,
  },
};
