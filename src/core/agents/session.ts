import { LRUCache } from 'lru-cache';
import { drawDiagram } from '../diagram/diagram';
import { type JournalChange, journalEdits } from '../journal/change';
import { createJournal, currentFingerprint, fingerprintOf, journalFileName } from '../journal/create';
import type { Journal, Subject } from '../journal/journal';
import { type ParsedJournal, parseJournal } from '../journal/parse';
import { JournalError } from '../journal/read/journal-error';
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
    const { journals } = this.host;
    const found = [];
    for (const name of await journals.names()) {
      const parsed = await journals.read(name).then(
        (text) => parseJournal(text, journals.links),
        (error: unknown) => ({ problem: { line: 1, message: messageOf(error) } }),
      );
      found.push({ name, ...parsed });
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
    const { journals } = this.host;
    const { journal, problem } = parseJournal(
      (await this.draft(name)) ?? (await journals.read(name)),
      journals.links,
    );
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
    const { journals } = this.host;
    const draft = await this.draft(name);
    const editsOf = (change: JournalChange) => (text: string) => journalEdits(text, change, journals.links);
    // Tried on a copy first, so that a change that does not fit leaves nothing behind.
    const result = changes.reduce(
      (text, change) => applyEdits(text, editsOf(change)(text)),
      draft ?? (await journals.read(name)),
    );
    if (draft !== undefined) return journals.create(name, result);
    for (const change of changes) await journals.edit(name, editsOf(change));
  }

  /** The text that a journal would start with. Undefined when it exists. */
  private async draft(name: string): Promise<string | undefined> {
    const { journals } = this.host;
    if ((await journals.names()).includes(name)) return undefined;
    const subject = this.subjects.get(name);
    if (!subject) {
      throw new UserError(
        'There is no journal of that name. Use the name that backtrail_analyze_trace gives, or list them with backtrail_read_journal.',
      );
    }
    return createJournal(
      subject,
      journals.links,
      'failure' in subject ? drawDiagram(subject).mermaid : undefined,
    );
  }
}
