/** How one runtime prints what a JSON record holds in separate fields. */
export interface Style {
  /** Finds the runtime in a stack's text or in the file name of a frame. */
  sign: RegExp;
  frame(frame: FrameFields, index: number): string;
  printsOutermostFirst?: true;
  /** Set where the first line does not tell whether the stack has its type and message. */
  hasHeader?(stack: string): boolean;
  whole(exception: ExceptionFields): string;
  /** Joins whole exceptions, given with the raised one first. */
  chain(exceptions: string[]): string;
}

export interface FrameFields {
  name?: string;
  file?: string;
  line?: string;
  column?: string;
  source?: string;
}

export interface ExceptionFields {
  type?: string;
  message: string;
  stack: string;
  /** The throw site, which PHP keeps apart from the stack: `/app/Cart.php:12`. */
  place?: string;
}

const joined = (separator: string, ...parts: (string | undefined)[]) => parts.filter(Boolean).join(separator);
const headerFirst = ({ type, message, stack }: ExceptionFields) =>
  joined('\n', joined(': ', type, message), stack);
const causedBy = (exceptions: string[]) => exceptions.join('\nCaused by: ');

const TRACEBACK = 'Traceback (most recent call last):';

const python: Style = {
  sign: /File "[^"]{1,400}", line \d|\.py$/,
  printsOutermostFirst: true,
  frame: ({ name = '<module>', file = '<unknown>', line = '0', source }) =>
    joined('\n    ', `  File "${file}", line ${line}, in ${name}`, source),
  // Python's header comes last, at the margin.
  hasHeader(stack) {
    const margin = /^ */.exec(stack.replace(/^[\r\n]+/, ''))?.[0] ?? '';
    const isOwnLine = (line: string) =>
      line.startsWith(margin) && /^(?!Traceback|File "|Stack \()\S/.test(line.slice(margin.length));
    return stack.split('\n').some(isOwnLine);
  },
  whole: ({ type, message, stack }) =>
    joined(
      '\n',
      stack.includes(TRACEBACK) ? '' : TRACEBACK,
      stack,
      joined(': ', type ?? 'Exception', message),
    ),
  chain: (exceptions) =>
    exceptions
      .toReversed()
      .join('\n\nThe above exception was the direct cause of the following exception:\n\n'),
};

const jvm: Style = {
  sign: /\.(?:java|kt|scala|groovy|clj)(?::\d+\)|$)/,
  frame: ({ name = 'Unknown.unknown', file, line }) =>
    `\tat ${name}(${file ? joined(':', file, line) : 'Unknown Source'})`,
  whole: (exception) =>
    headerFirst({ ...exception, stack: exception.stack.replace(/^(?=[\w$./]+\()/gm, '\tat ') }),
  chain: causedBy,
};

const dotnet: Style = {
  sign: /\.(?:cs|vb|fs)(?::\S{1,12} \d|$)|^ {3}at [A-Z][^\s(]{1,400}\([^():]{0,400}\)\r?$/m,
  frame: ({ name = 'Unknown.Unknown', file, line }) =>
    `   at ${name.endsWith(')') ? name : `${name}()`}${file && line ? ` in ${file}:line ${line}` : ''}`,
  whole: headerFirst,
  // The headers come first, outermost first; then the stacks, innermost first.
  chain(exceptions) {
    const cuts = exceptions.map((text) => ({ text, at: text.search(/\n +\S+ \S+\(|$/) }));
    const headers = cuts.map(({ text, at }) => text.slice(0, at)).join('\n ---> ');
    const stacks = cuts.map(({ text, at }) => text.slice(at)).reverse();
    return headers + stacks.join('\n   --- End of inner exception stack trace ---');
  },
};

const ruby: Style = {
  sign: /:\d+:in [`']|\.rb$/,
  frame: ({ name = '<main>', file = '', line = '0' }) => `${file}:${line}:in '${name}'`,
  hasHeader: (stack) => !/^\s*\S[^\n]{0,400}?:\d+:in [`'][^'\n]*'\r?(?:\n|$)/.test(stack),
  whole({ type = 'Exception', message, stack }) {
    const [first = '', ...rest] = stack.split('\n').map((line) => line.trim().replace(/^from /, ''));
    const [firstLine = '', ...more] = message.split('\n');
    return [`${first}: ${firstLine} (${type})`, ...more, ...rest.map((line) => `\tfrom ${line}`)].join('\n');
  },
  chain: (exceptions) => exceptions.join('\n'),
};

const php: Style = {
  sign: /\.php(?:\(\d+\)|$)/,
  frame: ({ name = '{unknown}', file, line = '0' }, index) =>
    `#${index} ${file ? `${file}(${line})` : '[internal function]'}: ${name}()`,
  whole: ({ type = 'Exception', message, stack, place }) =>
    `${type}: ${joined(' in ', message, place)}\nStack trace:\n${stack}`,
  chain: (exceptions) => exceptions.toReversed().join('\n\nNext '),
};

const go: Style = {
  sign: /\.go(?::\d+|$)/,
  frame: ({ name = 'unknown', file = '', line = '0' }) => `${name}(...)\n\t${file}:${line}`,
  // goroutine 1 [running]:   or a function above its place
  hasHeader: (stack) => !/^(?:goroutine \d|[^\s:]+(?:\(.*\))?\r?\n\t)/.test(stack.trimStart()),
  whole: ({ message, stack }) =>
    joined(stack.startsWith('goroutine') ? '\n\n' : '\n', message && `panic: ${message}`, stack),
  chain: (exceptions) => exceptions[0] ?? '',
};

const javascript: Style = {
  sign: /(?:)/,
  frame: ({ name, file = '<anonymous>', line, column }) => {
    const place = joined(':', file, line, line && (column ?? '1'));
    return `    at ${name ? `${name} (${place})` : place}`;
  },
  whole: (exception) => headerFirst({ ...exception, type: exception.type ?? untypedHeader(exception) }),
  chain: causedBy,
};

/** A message may bring its own type. If not, `Error` lets it be read as a header. */
function untypedHeader({ message }: ExceptionFields): string | undefined {
  return message === '' || /^[\w.$]*(?:Error|Exception)\b/.test(message) ? undefined : 'Error';
}

export function styleOf(stackOrFile: string): Style {
  return [python, jvm, dotnet, ruby, php, go].find(({ sign }) => sign.test(stackOrFile)) ?? javascript;
}
