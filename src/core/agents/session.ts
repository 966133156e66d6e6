import { LRUCache } from 'lru-cache';
import { type JournalChange, journalEdits } from '../journal/change';
import { currentFingerprint, fingerprintOf, journalFileName } from '../journal/create';
import type { Journal, Subject } from '../journal/journal';
import { type ParsedJournal, parseJournal } from '../journal/parse';
import { JournalError } from '../journal/read/journal-error';
import { draftJournal, type JournalStore } from '../journal/store';
import { applyEdits } from '../text-edit';
import { messageOf, UserError } from '../user-error';
import type { AgentHost } from './host';

/**
 * What the tools keep between calls. Analysing writes nothing, so an analysis is remembered under the
 * name that its journal will have, until the first thing is recorded.
 */
export class AgentSession {
  private readonly subjects = new LRUCache<string, Subject>({ max: 50 });
  private lastWrite: Promise<unknown> = Promise.resolve();

  constructor(readonly host: AgentHost) {}

  async list(): Promise<({ name: string } & ParsedJournal)[]> {
    const found = [];
    for (const store of this.host.journals) {
      for (const name of await store.names()) {
        const parsed = await store.read(name).then(
          (text) => parseJournal(text, store.links),
          (error: unknown) => ({ problem: { line: 1, message: messageOf(error) } }),
        );
        found.push({ name, ...parsed });
      }
    }
    return found;
  }

  /** Each subject with the name of its journal, and that journal if it exists. */
  async remember(subjects: Subject[]): Promise<{ subject: Subject; name: string; journal?: Journal }[]> {
    const existing = await this.list();
    return subjects.map((subject) => {
      const found = existing.find(
        ({ journal }) => journal && currentFingerprint(journal) === fingerprintOf(subject),
      );
      const name = found?.name ?? journalFileName(subject);
      this.subjects.set(name, subject);
      return { subject, name, journal: found?.journal };
    });
  }

  /** The journal as it is, or as it will be once it is made. */
  async read(name: string): Promise<Journal> {
    const { store, text } = await this.open(name);
    const { journal, problem } = parseJournal(text, store.links);
    if (problem) throw new JournalError(problem.line, problem.message);
    return journal;
  }

  /** Records changes, all or none, and returns the journal after them. Agents call tools in parallel. */
  record(name: string, ...changes: JournalChange[]): Promise<Journal> {
    const write = this.lastWrite.then(() => this.write(name, changes)).then(() => this.read(name));
    this.lastWrite = write.catch(() => undefined);
    return write;
  }

  private async write(name: string, changes: JournalChange[]): Promise<void> {
    const { store, text, isDraft } = await this.open(name);
    const editsOf = (change: JournalChange) => (current: string) =>
      journalEdits(current, change, store.links);
    // Tried on a copy first, so that a change that does not fit leaves nothing behind.
    const result = changes.reduce((current, change) => applyEdits(current, editsOf(change)(current)), text);
    if (isDraft) return store.create(name, result);
    for (const change of changes) await store.edit(name, editsOf(change));
  }

  /** A journal's text and folder, or those that it would start with. */
  private async open(name: string): Promise<{ store: JournalStore; text: string; isDraft: boolean }> {
    for (const store of this.host.journals) {
      if ((await store.names()).includes(name))
        return { store, text: await store.read(name), isDraft: false };
    }
    const subject = this.subjects.get(name);
    if (!subject) {
      throw new UserError(
        'There is no journal of that name. Use the name that backtrail_analyze_trace gives, or list them with backtrail_read_journal.',
      );
    }
    return { ...draftJournal(subject, this.host.journals), isDraft: true };
  }
}
