import type { Analysis } from '../../../core/diagnose/diagnosis';
import { commitNote } from '../../../core/journal/notes';
import { type Row, section } from '../../../core/outline/row';
import type { Production } from '../../../core/parse/failure';
import { redact, redactDeep } from '../../../core/redact/redact';
import { ago } from '../../../core/sentence';
import { shortPlace } from '../../../core/workspace';
import { type FileVersion, recentCommits, textOfVersion, type TouchingCommit } from '../../git/blame';
import type { Revision } from '../../git/find-revision';
import { startFixBranch } from '../../git/fix-branch';
import { proposeFix } from '../../git/fix-proposal';
import { changedSince } from '../../git/revision';
import type { JobContext } from '../protocol';

export const gitJobs = {
  /** The rows that git adds to an outline: a warning for its top, and the commits for its end. */
  async gitEvidence(
    input: { analysis: Analysis; revision?: Revision; note?: string },
    { workspace, signal }: JobContext,
  ) {
    const { trail, diagnosis } = input.analysis;
    const places = [...diagnosis.suspects, ...(trail?.steps.map(({ place }) => place) ?? [])];
    const since =
      input.revision &&
      (await changedSince(input.revision, diagnosis.suspects.slice(0, 3), workspace, signal));
    const { commits, uncommitted, note } = redactDeep(await recentCommits(places, workspace, signal));
    const fresh = uncommitted.map((place): Row => ({
      kind: 'note',
      label: shortPlace(place),
      description: 'not committed yet',
      place,
    }));
    // A folder that is simply not a repository is no news.
    const notes = [
      input.note,
      commits.length + fresh.length > 0 || note?.includes('shallow') ? note : undefined,
    ];
    const rows = [...commits.map(commitRow), ...fresh, ...notes.flatMap((text) => sentenceRow('note', text))];
    return {
      warnings: sentenceRow('warning', since?.warning),
      rows: section('Recent changes', rows, { description: commits[0] && ago(commits[0].date) }),
      commits,
    };
  },

  proposeFix: ({ description, production }: { description: string; production?: Production }) =>
    proposeFix(redact(description), production?.sentryIssue),

  startFixBranch: ({ folder, branch }: { folder: string; branch: string }, { signal }: JobContext) =>
    startFixBranch(folder, branch, signal),

  textOfVersion: (version: FileVersion, { signal }: JobContext) => textOfVersion(version, signal),
};

function commitRow(commit: TouchingCommit): Row {
  const { hash, author, date, subject, places } = commit;
  const description = `${author}, ${ago(date)}`;
  return {
    kind: 'commit',
    label: subject,
    description,
    details: [
      subject,
      `${hash.slice(0, 12)} by ${description}, last changed ${places.map(shortPlace).join(', ')}`,
    ],
    commit: hash,
    evidence: commitNote({ ...commit, time: date }, 'Last changed in', places[0]),
  };
}

function sentenceRow(kind: Row['kind'], sentence: string | undefined): Row[] {
  return sentence ? [{ kind, label: sentence, details: [sentence] }] : [];
}
