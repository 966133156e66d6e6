import * as z from 'zod';
import { redact } from '../redact/redact';
import { printable, shorten } from '../sentence';
import { messageOf } from '../user-error';
import type { AgentSession } from './session';

export interface Tool {
  name: string;
  /** For the user. */
  title: string;
  /** For the model: when to use the tool, and what it gives. */
  description: string;
  /** Whether it writes to a journal. No tool writes anything else. */
  writes: boolean;
  input: z.ZodObject;
  /** Checks the input. Never rejects: a model recovers better from a sentence than from an exception. */
  run(input: unknown, session: AgentSession, signal?: AbortSignal): Promise<ToolResult>;
}

export interface ToolResult {
  text: string;
  isError: boolean;
}

interface Definition<Shape extends z.ZodRawShape> extends Omit<Tool, 'input' | 'run'> {
  input: Shape;
  run: (
    input: z.output<z.ZodObject<Shape, z.core.$strict>>,
    session: AgentSession,
    signal?: AbortSignal,
  ) => Promise<string>;
}

export function defineTool<Shape extends z.ZodRawShape>({
  input: shape,
  run,
  ...facts
}: Definition<Shape>): Tool {
  const input = z.strictObject(shape);
  const failed = (message: string) => ({ text: shorten(printable(redact(message)), 500), isError: true });
  return {
    ...facts,
    input,
    async run(given, session, signal) {
      const checked = input.safeParse(given);
      if (!checked.success) return failed(z.prettifyError(checked.error));
      try {
        return { text: await run(checked.data, session, signal), isError: false };
      } catch (error) {
        return failed(messageOf(error));
      }
    },
  };
}

/** The tool's `inputSchema`, as the extension's manifest declares it. */
export function inputSchema({ input }: Tool): object {
  const { $schema, ...schema } = z.toJSONSchema(input, { target: 'draft-7', io: 'input' });
  return schema;
}
