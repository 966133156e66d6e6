import { basename, dirname, join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { type JournalChange, journalEdits } from '../../../core/journal/change';
import { currentFingerprint, fingerprintOf, journalFileName } from '../../../core/journal/create';
import { entryPointNotes, fiveWhys } from '../../../core/journal/deep-track';
import type { Journal, Subject } from '../../../core/journal/journal';
import { linksFrom } from '../../../core/journal/links';
import { nextStep } from '../../../core/journal/next-step';
import { codeNote, recordsNote } from '../../../core/journal/notes';
import { type ParsedJournal, parseJournal } from '../../../core/journal/parse';
import { proofOf } from '../../../core/journal/progress';
import { longReport, shortReport } from '../../../core/journal/report';
import { draftJournal } from '../../../core/journal/store';
import { currentTrack } from '../../../core/journal/track';
import type { Moment } from '../../../core/parse/failure';
import { redactDeep } from '../../../core/redact/redact';
import { UserError } from '../../../core/user-error';
import type { Place } from '../../../core/workspace';
import type { DiskWorkspace } from '../../disk/disk-workspace';
import { JournalFolder } from '../../journals';
import type { JobContext } from '../protocol';

/** A journal of the workspace, unsaved edits included. `file` is absolute. */
export type FoundJournal = ParsedJournal & { file: string; fingerprint?: string };

const parsedTexts = new LRUCache<string, ParsedJournal>({
  maxSize: 8_000_000,
  sizeCalculation: (_, key) => key.length,
});

export const journalJobs = {
  /** All that the Journal view shows. Of several journals for one failure, `preferred` wins. */
  async journalState(
    input: { folder: string; subject?: Subject; preferred?: string },
    { workspace }: JobContext,
  ) {
    const { folder, subject, preferred } = input;
    const all = await findJournals(folder, workspace);
    const fingerprint = subject && fingerprintOf(subject);
    // A mangled journal has lost its front matter, but its name still says whose it is.
    const own = all.filter(
      (each) =>
        fingerprint &&
        (each.fingerprint === fingerprint || (each.problem && each.file.includes(fingerprint))),
    );
    const current = own.find(({ file }) => file === preferred) ?? own[0];
    const journal = current?.journal;
    return {
      current,
      others: all.filter((each) => each !== current),
      suggested: redactDeep(subject?.diagnosis.hypotheses ?? []),
      next: subject && redactDeep(nextStep(journal, subject)),
      track: currentTrack(journal, subject),
      proof: journal && proofOf(journal),
    };
  },

  /** Returns the new file. */
  async createJournal({ folder, subject }: { folder: string; subject: Subject }, { workspace }: JobContext) {
    const { store, text } = draftJournal(subject, journalFolders(folder, workspace));
    const name = journalFileName(subject);
    await store.create(name, text);
    return join(store.path, name);
  },

  parseJournal: ({ file, text }: { file: string; text: string }, { workspace }: JobContext) =>
    parse(file, text, workspace),

  journalEdits: (input: { file: string; text: string; change: JournalChange }, { workspace }: JobContext) =>
    journalEdits(input.text, input.change, linksFrom(dirname(input.file), workspace.paths.roots)),

  codeNote: ({ place, code }: { place: Place; code: string }) => codeNote(place, code),
  timelineNote: (timeline: Moment[]) => recordsNote(timeline, 'What happened before the failure'),
  fiveWhys: (subject: Subject) => fiveWhys(subject),
  entryPoint: ({ diagnosis }: Subject) => entryPointNotes(diagnosis),
  report: ({ journal, form }: { journal: Journal; form: 'long' | 'short' }) =>
    form === 'long' ? longReport(journal) : shortReport(journal),
};

/** The journal folder of each root. The setting may come from the repository, so it cannot lead outside. */
export function journalFolders(folder: string, { paths }: DiskWorkspace): JournalFolder[] {
  return paths.roots.map((root) => {
    const path = paths.toAbsolute(root.prefix + folder.replace(/^\.\//, ''));
    if (path === undefined)
      throw new UserError('The setting backtrail.journal.folder must name a folder inside the workspace.');
    return new JournalFolder(paths.roots, path, root);
  });
}

async function findJournals(folder: string, workspace: DiskWorkspace): Promise<FoundJournal[]> {
  const found: FoundJournal[] = [];
  for (const store of journalFolders(folder, workspace)) {
    for (const name of await store.names()) {
      const file = join(store.path, name);
      const text = await workspace.read(workspace.paths.toWorkspacePath(file) ?? '');
      const parsed = text === undefined ? unreadable(file) : parse(file, text, workspace);
      found.push({ ...parsed, file, fingerprint: parsed.journal && currentFingerprint(parsed.journal) });
    }
  }
  return found;
}

function parse(file: string, text: string, { paths }: DiskWorkspace): ParsedJournal {
  const links = linksFrom(dirname(file), paths.roots);
  const key = JSON.stringify(links) + text;
  const parsed = parsedTexts.get(key) ?? parseJournal(text, links);
  parsedTexts.set(key, parsed);
  return parsed;
}

function unreadable(file: string): ParsedJournal {
  return { problem: { line: 1, message: `${basename(file)} cannot be read as text.` } };
}
