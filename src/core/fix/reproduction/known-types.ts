import type { SourceLanguage } from '../../syntax/model';
import type { Kind } from './usage';

const words = (kind: Kind, names: string) => names.split(' ').map((name) => [name, kind] as const);

/** The types that every writer can spell from a plain value. */
export const KINDS_OF_TYPES: ReadonlyMap<string, Kind> = new Map([
  ...words('string', 'string str String CharSequence char Character bytes'),
  ...words(
    'number',
    'number bigint int long short byte float double Integer Long Short Byte Float Double Number',
  ),
  ...words('number', 'int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 float32 float64 rune'),
  ...words('boolean', 'boolean bool Boolean'),
  ...words('list', '[] Array ReadonlyArray list List ArrayList Collection Iterable Sequence tuple Tuple'),
  ...words('list', 'set Set HashSet ReadonlySet frozenset'),
  ...words('map', 'map Map HashMap ReadonlyMap Record dict Dict Mapping MutableMapping'),
]);

/** Types that say nothing about a value, so that its use has to. */
export const ANY_TYPE = /^(?:any|unknown|object|Any|Object|interface|[A-Z]|)$/;

/** For each library type: a value, then the imports that it needs. */
export const LIBRARY_VALUES: Partial<Record<SourceLanguage, Record<string, [string, ...string[]]>>> = {
  javascript: {
    Date: ["new Date('2020-01-01')"],
    RegExp: ['/sample/'],
    URL: ["new URL('https://example.com/')"],
    Buffer: ["Buffer.from('sample')"],
    Uint8Array: ['new Uint8Array(1)'],
    Error: ["new Error('sample')"],
    AbortSignal: ['new AbortController().signal'],
    void: ['undefined'],
  },
  python: {
    datetime: ['datetime(2020, 1, 1)', 'from datetime import datetime'],
    date: ['date(2020, 1, 1)', 'from datetime import date'],
    timedelta: ['timedelta(seconds=1)', 'from datetime import timedelta'],
    Decimal: ['Decimal(1)', 'from decimal import Decimal'],
    Path: ['Path("sample")', 'from pathlib import Path'],
    UUID: ['UUID(int=1)', 'from uuid import UUID'],
    Callable: ['lambda *args, **kwargs: None'],
  },
  java: {
    BigDecimal: ['BigDecimal.ONE', 'java.math.BigDecimal'],
    BigInteger: ['BigInteger.ONE', 'java.math.BigInteger'],
    LocalDate: ['LocalDate.of(2020, 1, 1)', 'java.time.LocalDate'],
    LocalDateTime: ['LocalDateTime.of(2020, 1, 1, 0, 0)', 'java.time.LocalDateTime'],
    Instant: ['Instant.EPOCH', 'java.time.Instant'],
    Duration: ['Duration.ofSeconds(1)', 'java.time.Duration'],
    Clock: ['Clock.systemUTC()', 'java.time.Clock'],
    Date: ['new Date(0)', 'java.util.Date'],
    Locale: ['Locale.ROOT', 'java.util.Locale'],
    UUID: ['new UUID(0, 1)', 'java.util.UUID'],
    Path: ['Paths.get("sample")', 'java.nio.file.Paths'],
    StringBuilder: ['new StringBuilder()'],
    Runnable: ['() -> {}'],
    Consumer: ['value -> {}'],
    Predicate: ['value -> true'],
  },
  go: {
    Context: ['context.Background()', 'context'],
    Time: ['time.Unix(0, 0)', 'time'],
    Duration: ['time.Second', 'time'],
    Writer: ['io.Discard', 'io'],
    Reader: ['strings.NewReader("sample")', 'strings'],
    ResponseWriter: ['httptest.NewRecorder()', 'net/http/httptest'],
    Request: ['httptest.NewRequest("GET", "/", nil)', 'net/http/httptest'],
    error: ['nil'],
  },
};
