import { readFailures } from './logs/read-failures';
import type { Frame, Language } from './parse/trace';
import { writeReportText } from './sentry/report-text';
import { UserError } from './user-error';

/** An exception as a debug adapter describes it. */
export interface DebuggedException {
  id: string;
  description: string;
  /** Optional in the protocol, and in no fixed form. */
  printedStack: string;
  frames: Frame[];
}

const EXTENSIONS: [Language, RegExp][] = [
  ['javascript', /\.(?:[cm]?[jt]sx?|vue|svelte)$/],
  ['python', /\.py$/],
  ['jvm', /\.(?:java|kt|scala|groovy)$/],
  ['dotnet', /\.(?:cs|fs|vb)$/],
  ['go', /\.go$/],
  ['rust', /\.rs$/],
  ['ruby', /\.rb$/],
  ['php', /\.php$/],
  ['dart', /\.dart$/],
  ['elixir', /\.(?:exs?|erl)$/],
];

// TypeError: Cannot read properties of undefined     Uncaught RangeError     CLR/System.FormatException
const TYPE_AND_MESSAGE = /^(?:Uncaught |CLR\/)?([\w$.\\]+)(?::\s+(.*))?$/s;

/** The exception as the text of a trace, so that it is analysed and stored like any other. */
export function debuggedText({ id, description, printedStack, frames }: DebuggedException): string {
  const languages = frames.flatMap(
    ({ file = '' }) => EXTENSIONS.find(([, ending]) => ending.test(file))?.[0] ?? [],
  );
  const [language = 'native'] = languages;
  const [, type, statedMessage] = TYPE_AND_MESSAGE.exec(id) ?? [];
  const message = statedMessage ?? (description.replace(`${type ?? ''}: `, '') || (type ? '' : id));
  // A JavaScript error keeps the stack of its making, while the debugger stops where it was last thrown.
  const printed = `${[type, message].filter(Boolean).join(': ')}\n${printedStack}`;
  if (language === 'javascript' && readFailures(printed).failures.length > 0) return printed;
  if (frames.length === 0) throw new UserError('The debugger gave no stack for this exception.');
  return writeReportText({ language, exceptions: [{ type, message, frames, relation: 'raised' }] });
}
