import type { SourceLanguage } from '../../syntax/model';

/** How one language says what arrived. In the lines, a tab is one level of indentation. */
interface EnrichmentCode {
  /** An expression: the label, then the value's type and the start of the value. The label needs no escaping. */
  note(label: string, value: string): string;
  /** Joins two strings. */
  join: string;
  /** The lines around the statements that fail. Go has none, and tests for nil before them. */
  around?(note: string, error: string): { before: string; after: string[] };
  /** A variable declared in a try block is gone after it. */
  isBlockScoped?: boolean;
}

const SHOWN_CHARACTERS = 200;

/** It must not throw in place of the user's error, as `JSON.stringify` does on a BigInt or a cycle. */
const SHOW_IN_JAVASCRIPT =
  "(value) => { try { return JSON.stringify(value, (_, part) => typeof part === 'bigint' ? String(part) : part)" +
  `?.slice(0, ${SHOWN_CHARACTERS}); } catch { return 'that JSON cannot show'; } }`;

export const ENRICHMENT_CODE: Record<SourceLanguage, EnrichmentCode> = {
  javascript: {
    note: (label, value) => `\` (${label} \${typeof ${value}} \${(${SHOW_IN_JAVASCRIPT})(${value})})\``,
    join: '+',
    around: (note, error) => ({
      before: 'try {',
      after: [
        `} catch (${error}) {`,
        `\tif (${error} instanceof Error) {`,
        `\t\tconst ${error}Note = ${note};`,
        `\t\t${error}.stack = ${error}.stack?.replace(${error}.message, (text) => text + ${error}Note);`,
        // An assignment throws where `message` is only a getter, as on a DOMException.
        `\t\tReflect.defineProperty(${error}, 'message', { value: ${error}.message + ${error}Note });`,
        '\t}',
        `\tthrow ${error};`,
        '}',
      ],
    }),
    isBlockScoped: true,
  },
  python: {
    note: (label, value) =>
      `" ({} {} {!r:.${SHOWN_CHARACTERS}})".format("${label}", ${value}.__class__.__name__, ${value})`,
    join: '+',
    around: (note, error) => ({
      before: 'try:',
      after: [`except Exception as ${error}:`, `\t${error}.add_note(${note})`, '\traise'],
    }),
  },
  java: {
    note: (label, value) =>
      `String.format(" (${label} %s %.${SHOWN_CHARACTERS}s)", (Object) ${value} == null ? "null" : ((Object) ${value}).getClass().getName(), ${value})`,
    join: '+',
    around: (note, error) => ({
      before: 'try {',
      after: [
        `} catch (RuntimeException ${error}) {`,
        `\t${error}.addSuppressed(new RuntimeException(${note}));`,
        `\tthrow ${error};`,
        '}',
      ],
    }),
    isBlockScoped: true,
  },
  csharp: {
    note: (label, value) =>
      `$" (${label} {((object)${value})?.GetType().Name ?? "null"} {$"{${value}}".PadRight(${SHOWN_CHARACTERS}).Remove(${SHOWN_CHARACTERS - 1}).TrimEnd()})"`,
    join: '+',
    around: (note, error) => ({
      before: 'try {',
      after: [
        `} catch (System.Exception ${error}) {`,
        `\tthrow new System.InvalidOperationException(${error}.Message + ${note}, ${error});`,
        '}',
      ],
    }),
    isBlockScoped: true,
  },
  ruby: {
    note: (label, value) => `" (${label} #{${value}.class} #{${value}.inspect[0, ${SHOWN_CHARACTERS}]})"`,
    join: '+',
    around: (note, error) => ({
      before: 'begin',
      after: [`rescue StandardError => ${error}`, `\traise ${error}, ${error}.message + ${note}`, 'end'],
    }),
  },
  php: {
    note: (label, value) =>
      `sprintf(' (${label} %s %.${SHOWN_CHARACTERS}s)', gettype(${value}), json_encode(${value}))`,
    join: '.',
    around: (note, error) => ({
      before: 'try {',
      after: [
        `} catch (\\Throwable $${error}) {`,
        `\tthrow new \\RuntimeException($${error}->getMessage() . ${note}, 0, $${error});`,
        '}',
      ],
    }),
  },
  go: {
    note: (label, value) =>
      `fmt.Sprintf(" (${label} %T %.${SHOWN_CHARACTERS}s)", ${value}, fmt.Sprintf("%+v", ${value}))`,
    join: '+',
  },
};
