import { type Dialect, symptom } from './dialect';

export const go: Dialect = {
  symptoms: [
    symptom('null', 'receiver', /nil pointer dereference/),
    symptom('null', 'indexed', /assignment to entry in nil map/),
    symptom('empty', 'indexed', /out of range .* with (?:length|capacity) 0/),
    symptom('bad-index', 'indexed', /(?:index|slice bounds) out of range/),
    symptom('zero', 'divisor', /divide by zero/),
    // interface conversion: interface {} is string, not int
    symptom('wrong-type', 'cast', /interface conversion: .* is (?<actual>[^,]+), not/),
  ],
  absent: 'null',
  dictionary: 'map',
  declaresVariables: true,
  isCompiled: true,
  library: {
    nullable: 'FindStringSubmatch FindSubmatch Lookup ParseIP Value',
    copy: 'append make',
    blank: 'make',
    convert: 'Atoi ParseInt ParseFloat TrimSpace ToLower ToUpper string int int64 float64',
    split: 'Split SplitN Fields FindAllString',
    size: 'len',
    remove: 'delete',
  },
  results: { string: 'Sprintf Itoa string', number: 'len int int64 float64' },
  boundaries: {
    json: /\.(?:Unmarshal|Decode)\(\)$/,
    environment: /^os\.(?:Getenv|LookupEnv)\(\)$/,
    request: /\.(?:FormValue|PathValue|BindJSON|ShouldBind\w*|URL\.Query)\(\)$/,
    response: /\bhttp\.(?:Get|Post)\(\)$/,
    file: /\.(?:ReadFile|ReadAll|NewScanner)\(\)$/,
    database: /\.(?:Scan|QueryRow)\(\)$/,
    input: /^os\.Args$|\bscanner\.Text\(\)$|^flag\.\w+\(\)$/,
  },
  modulePaths(module) {
    // The module's own name is not a folder, so ever shorter ends of the import path are tried.
    const parts = module.split('/');
    return parts.slice(1).map((_, index) => `*${parts.slice(index + 1).join('/')}/`);
  },
};
