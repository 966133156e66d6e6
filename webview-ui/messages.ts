import * as z from 'zod/mini';

/** What the extension tells the diagram page. */
export const toPage = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('show'),
    mermaid: z.string(),
    /** The ids of the nodes that lead to a line of code. */
    linkedNodes: z.array(z.string()),
    hasValuePath: z.boolean(),
  }),
  z.object({ type: z.literal('clear') }),
  z.object({ type: z.literal('export') }),
]);

/** What the page tells the extension. It names a node, never a path. */
export const fromPage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ready') }),
  z.object({ type: z.literal('open'), node: z.string() }),
  z.object({ type: z.literal('exported'), svg: z.string() }),
]);

export type ToPage = z.infer<typeof toPage>;
export type FromPage = z.infer<typeof fromPage>;
export type ShownDiagram = Extract<ToPage, { type: 'show' }>;
