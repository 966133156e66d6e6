import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { UserError } from '../../core/user-error';
import { setContext } from '../support/commands';
import { Owner } from '../support/owner';

// The parts of the Debug Adapter Protocol that are read here.
const stoppedOnException = z.object({
  event: z.literal('stopped'),
  body: z.object({ reason: z.literal('exception'), threadId: z.number(), text: z.optional(z.string()) }),
});
const exceptionInfo = z.object({
  exceptionId: z.string(),
  description: z.optional(z.string()),
  details: z.optional(z.object({ stackTrace: z.optional(z.string()) })),
});
const stackTrace = z.object({
  stackFrames: z.array(
    z.object({
      name: z.string(),
      line: z.number(),
      column: z.number(),
      source: z.nullish(z.object({ path: z.optional(z.string()) })),
    }),
  ),
});

const RESUMING_REQUESTS = ['continue', 'next', 'stepIn', 'stepOut', 'restart'];
const MOST_FRAMES = 200;

/** Knows when a debug session is stopped on an exception, and reads that exception. */
export class DebugWatcher extends Owner {
  private stop?: { session: vscode.DebugSession; threadId: number; text?: string };

  constructor() {
    super();
    const createDebugAdapterTracker = (session: vscode.DebugSession): vscode.DebugAdapterTracker => ({
      onDidSendMessage: (message: { event?: unknown }) => {
        if (message.event === 'continued') this.resumed(session);
        if (message.event !== 'stopped') return;
        const body = stoppedOnException.safeParse(message).data?.body;
        this.setStop(body && { session, ...body });
      },
      onWillReceiveMessage: ({ command }: { command?: string }) => {
        if (command && RESUMING_REQUESTS.includes(command)) this.resumed(session);
      },
      onWillStopSession: () => this.resumed(session),
    });
    this.own(vscode.debug.registerDebugAdapterTrackerFactory('*', { createDebugAdapterTracker }));
  }

  async exception() {
    if (!this.stop) throw new UserError('No debug session is stopped on an exception.');
    const { session, threadId, text } = this.stop;
    const ask = (request: string, more = {}): Thenable<unknown> =>
      // Adapters may leave either request out.
      session.customRequest(request, { threadId, ...more }).then(undefined, () => undefined);
    const info = exceptionInfo.safeParse(await ask('exceptionInfo')).data;
    const stack = stackTrace.safeParse(await ask('stackTrace', { levels: MOST_FRAMES })).data;
    return {
      id: info?.exceptionId ?? text ?? 'Exception',
      description: info?.description ?? '',
      printedStack: info?.details?.stackTrace ?? '',
      frames: (stack?.stackFrames ?? []).flatMap(({ name, line, column, source }) =>
        source?.path ? [{ function: name, file: source.path, line, column }] : [],
      ),
    };
  }

  private resumed(session: vscode.DebugSession): void {
    if (this.stop?.session.id === session.id) this.setStop(undefined);
  }

  private setStop(stop: typeof this.stop): void {
    this.stop = stop;
    setContext('stoppedOnException', stop !== undefined);
  }
}
