/** One failure as a runtime printed it. */
export interface Trace<F extends Frame = Frame> {
  language: Language;
  /**
   * The one finally raised, then its causes and members depth first, then other threads.
   * The tree is kept flat, through `parent`, so that no chain is too deep to walk or to copy.
   */
  exceptions: Exception<F>[];
  /** The clean text that this trace was read from. Reading it again gives the same exceptions. */
  text: string;
}

export type Language =
  'javascript' | 'python' | 'jvm' | 'dotnet' | 'go' | 'rust' | 'ruby' | 'php' | 'native' | 'dart' | 'elixir';

export interface Exception<F extends Frame = Frame> {
  type?: string;
  message: string;
  /** Crash site first, in every language. */
  frames: F[];
  relation: Relation;
  /** The index of the exception that `relation` ties this one to. */
  parent?: number;
  /** The thread, goroutine or stack as the runtime named it: `main`, `goroutine 7`, `freed by`. */
  thread?: string;
}

/** `context` was being handled when its parent was raised; `member` belongs to a group or aggregate. */
export type Relation = 'raised' | 'cause' | 'context' | 'suppressed' | 'member' | 'thread';

/** `function`, `file`, `line` and `column` are as printed, and absent when not printed. */
export interface Frame {
  function?: string;
  file?: string;
  line?: number;
  column?: number;
  /** The module, jar, assembly, OTP application or binary printed with the frame. */
  module?: string;
  /** The parameter list of a .NET frame that has no file: all that tells overloads apart. */
  parameters?: string;
  /** The line of code that the runtime echoed, trimmed. */
  source?: string;
  /** What the runtime underlined in `source`, as offsets; `focus` is the `^^^` part among `~~~`. */
  underline?: Span & { focus?: Span };
  /** How many more times in a row the runtime said that this frame repeats. */
  repeats?: number;
  /** Set when the trace itself says whose code this is, as Sentry's in-app flag does. */
  statedOrigin?: Origin;
  /** Not printed, but filled in from a line such as `... 12 more`. */
  inferred?: true;
}

export interface Span {
  start: number;
  end: number;
}

export type Origin = 'app' | 'library' | 'runtime';

/** The raised exception, then what caused it, down to the root cause. A group leads to its first member. */
export function causeChain<F extends Frame>({ exceptions }: Trace<F>): Exception<F>[] {
  const chain = exceptions.slice(0, 1);
  let last = 0;
  exceptions.forEach((exception, index) => {
    if (exception.parent === last && exception.relation !== 'suppressed' && exception.relation !== 'thread') {
      chain.push(exception);
      last = index;
    }
  });
  return chain;
}

/** `KeyError: 'sku'`: an exception on one line. */
export function headline({ type, message, thread }: Exception): string {
  const firstLine = message.trimStart().split('\n', 1)[0]?.trim();
  return [type, firstLine].filter(Boolean).join(': ') || (thread ?? 'Stack trace');
}
