import * as z from 'zod/mini';

/** The version of the stored history. A change of shape needs a new one, and a migration from this. */
const VERSION = 1;
const MOST_ENTRIES = 50;
/** The editor writes all of an extension's state on each change, so the whole is kept small. */
const MOST_CHARACTERS = 2_000_000;

/** An earlier failure, kept as masked text so that any later parser can read it. */
const entrySchema = z.looseObject({
  fingerprint: z.string(),
  title: z.string(),
  location: z.optional(z.string()),
  /** ISO 8601: when it was last analysed. */
  time: z.string(),
  kind: z.enum(['failure', 'symptom']),
  text: z.string(),
  count: z.optional(z.number()),
  production: z.optional(z.unknown()),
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
