import { isFields, isList, scalarText, textAt, type Fields } from './fields';
import { styleOf, type FrameFields, type Style } from './json-styles';

const FILE_KEYS = ['filename', 'file', 'abspath', 'path', 'source', 'url'];
const LINE_KEYS = ['lineno', 'linenumber', 'line'];
const COLUMN_KEYS = ['colno', 'columnnumber', 'column', 'col'];
const FUNCTION_KEYS = ['function', 'functionname', 'method', 'methodname', 'func', 'name', 'label'];
const CLASS_KEYS = ['class', 'classname', 'declaringclass'];
const SOURCE_KEYS = ['line', 'code', 'contextline', 'text'];

const POSITIVE = /^[1-9]\d*$/;

/** A list of frames that are objects, rows or bare places, as the lines that their runtime prints. */
export function printFrames(list: unknown[], key: string): { stack: string; style: Style } | undefined {
  const frames = list.flatMap((item) => readFrame(item) ?? []);
  const placed = frames.filter(({ file, line }) => file && line);
  if (placed.length === 0 || frames.length < list.length / 2) return undefined;
  // Python's first frames may be `<frozen runpy>`, and Java's a class with no file.
  const style = styleOf(placed.find(({ file = '' }) => /\.\w+$/.test(file))?.file ?? '');
  // Lists named `frames`, and Python's rows, start at the outermost call. All others start at the crash site.
  const startsOutermost = key === 'frames' || isList(list[0]);
  const ordered = startsOutermost === Boolean(style.printsOutermostFirst) ? frames : frames.reverse();
  return { stack: ordered.map((frame, index) => style.frame(frame, index)).join('\n'), style };
}

// /app/Cart.php:12
const BARE_PLACE = /^(?<file>\S{1,400}\.php):(?<line>\d+)$/;

function readFrame(item: unknown): FrameFields | undefined {
  if (isFields(item)) return frameOfFields(item);
  if (typeof item === 'string') return BARE_PLACE.exec(item)?.groups;
  // ["cart.py", 3, "add", "return items[0]"]
  const [file, line, name, source] = isList(item) ? item.map(scalarText) : [];
  return line && POSITIVE.test(line) ? { file, line, name, source } : undefined;
}

function frameOfFields(fields: Fields): FrameFields | undefined {
  const name = [textAt(fields, CLASS_KEYS), textAt(fields, FUNCTION_KEYS)].filter(Boolean);
  const file = textAt(fields, FILE_KEYS);
  if (name.length === 0 && !file) return undefined;
  return {
    name: name.join(textAt(fields, ['type'], /^(?:->|::)$/) ?? '.') || undefined,
    file,
    line: textAt(fields, LINE_KEYS, POSITIVE),
    column: textAt(fields, COLUMN_KEYS, POSITIVE),
    source: textAt(fields, SOURCE_KEYS, /[^\d-]/)?.trim(),
  };
}
