import type { Production } from '../../core/parse/failure';
import type { Git } from './git';

/** A commit of the workspace, and the name that the failure gave it. */
export interface Revision {
  name: string;
  commit: string;
}

const MOST_RELEASES = 5;
const LONGEST_NAME = 200;

/** The commit, then the releases, that a failure names. */
export function revisionNames(production: Production | undefined): string[] {
  const names = [production?.commit, ...(production?.releases?.slice(0, MOST_RELEASES) ?? [])];
  return names.flatMap((name) => (name && name.length <= LONGEST_NAME ? name : []));
}

/** Only tags and hashes count: a release called `main` or `HEAD` says nothing of what ran. */
export async function findRevision(name: string, git: Git): Promise<Revision | undefined> {
  for (const spelling of spellings(name)) {
    const commit = await git.commitOf(spelling);
    if (commit && (spelling.startsWith('refs/') || commit.startsWith(spelling))) return { name, commit };
  }
  return undefined;
}

function spellings(name: string): string[] {
  // 4f2a9c1   shop@4f2a9c1   1.4.0+4f2a9c1   v1.4.0-12-g4f2a9c1
  const hashes = [...name.toLowerCase().matchAll(/(?<![a-z\d])g?([\da-f]{7,64})(?![a-z\d])/g)].map(
    ([, hash = '']) => hash,
  );
  // shop@1.4.0+57   shop-v1.4.0-rc.1   1.4.0
  const [, product, version] = /^(?:(.*?)[@/_ -])?v?(\d+\.\d[\w.-]*)(?:\+.*)?$/.exec(name) ?? [];
  const prefixes = ['v', '', 'release-', 'release/', 'release/v'];
  if (product) prefixes.unshift(...['@', '@v', '-', '-v', '/', '/v'].map((joint) => product + joint));
  const tags = [name, ...(version ? prefixes.map((prefix) => prefix + version) : [])];
  const plainTags = tags.filter((tag) => /^[\w@][\w@./+-]*$/.test(tag) && !tag.includes('..'));
  return [...hashes, ...new Set(plainTags.map((tag) => `refs/tags/${tag}`))];
}
