import * as z from 'zod/mini';
import type { Production } from './parse/failure';

/** The version of the stored history. A change of shape needs a new one, and a migration from this. */
const VERSION = 1;
const MOST_ENTRIES = 50;
/** The editor writes all of an extension's state on each change, so the whole is kept small. */
const MOST_CHARACTERS = 2_000_000;

const text = z.optional(z.string());
const number = z.optional(z.number());
const texts = z.optional(z.array(z.string()));
const productionSchema: z.ZodMiniType<Production> = z.looseObject({
  source: z.enum(['log', 'telemetry', 'sentry']),
  events: number,
  users: number,
  firstSeen: text,
  lastSeen: text,
  services: texts,
  releases: texts,
  commit: text,
  requestId: text,
  timeline: z.optional(z.array(z.object({ time: text, service: text, level: text, message: z.string() }))),
  hops: z.optional(z.array(z.object({ service: z.string(), failed: z.boolean(), failedFirst: z.boolean() }))),
  details: z.optional(z.array(z.object({ title: z.string(), lines: z.array(z.string()) }))),
  sentryIssue: z.optional(z.object({ id: z.string(), shortId: z.string(), permalink: z.string() })),
});

/** An earlier failure, kept as masked text so that any later parser can read it. */
const entrySchema = z.looseObject({
  fingerprint: z.string(),
  title: z.string(),
  /** ISO 8601: when it was last analysed. */
  time: z.string(),
  kind: z.enum(['failure', 'symptom']),
  text: z.string(),
  count: z.optional(z.number()),
  production: z.catch(z.optional(productionSchema), undefined),
});
const storedSchema = z.object({ version: z.number(), entries: z.catch(z.array(z.unknown()), []) });

export type HistoryEntry = z.infer<typeof entrySchema>;

/** Newest first. Undefined when a newer Backtrail wrote it, and it must be left alone. */
export function readHistory(stored: unknown): HistoryEntry[] | undefined {
  const { version = VERSION, entries = [] } = storedSchema.safeParse(stored).data ?? {};
  return version > VERSION ? undefined : entries.flatMap((entry) => entrySchema.safeParse(entry).data ?? []);
}

/** What to store for these entries, newest first: one for each fingerprint, and as many as fit. */
export function writeHistory(entries: readonly HistoryEntry[]): z.infer<typeof storedSchema> {
  const kept = new Map<string, HistoryEntry>();
  let room = MOST_CHARACTERS;
  for (const entry of entries) {
    if (kept.size === MOST_ENTRIES || kept.has(entry.fingerprint) || entry.text.length > room) continue;
    kept.set(entry.fingerprint, entry);
    room -= entry.text.length;
  }
  return { version: VERSION, entries: [...kept.values()] };
}
