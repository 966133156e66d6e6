import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { Git } from '../../git/git';
import type { JobContext } from '../protocol';

export const exampleJobs = {
  /** An earlier copy is left as the user left it. A new one gets a first commit, so that a fix has a diff to review. */
  async copyExample({ from, to }: { from: string; to: string }, { isTrusted, signal }: JobContext) {
    if (existsSync(to)) return;
    await cp(from, to, { recursive: true });
    if (!isTrusted) return;
    // Without git, or without a name to commit under, the example loses only its review.
    const git = new Git(to, signal);
    await git.ask('init');
    await git.ask('add', { options: ['--all'] });
    await git.ask('commit', { options: ['--no-gpg-sign', '--message=Print receipts for sales and refunds'] });
  },
};
