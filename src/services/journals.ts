import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { access, chmod, lstat, mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { decode } from '../core/intake/decode';
import { type Links, linksFrom } from '../core/journal/links';
import type { JournalStore } from '../core/journal/store';
import { applyEdits, type TextEdit } from '../core/text-edit';
import { messageOf, UserError } from '../core/user-error';
import { absent } from './disk/confined-reads';
import { type MountedRoot, relativeInside } from './disk/workspace-paths';

const DEFAULT_JOURNAL_FOLDER = '.backtrail';

/** Four bytes for each character that a journal may have. */
const LARGEST_FILE = 4 * 2 ** 20;

// typeerror-in-money-9f2c41d07ab3.md, with no folder and no dot before it
const JOURNAL_NAME = /^[^./\\:\0][^/\\:\0]*\.md$/i;

/**
 * The journals on disk. A repository can hold links that lead anywhere, so none is followed: neither a
 * journal that is one, nor one on the way from the workspace to the folder.
 */
export class JournalFolder implements JournalStore {
  readonly links: Links;
  readonly prefix: string;
  readonly path: string;

  /** `folder` is relative to `home`, or absolute. */
  constructor(
    private readonly roots: readonly MountedRoot[],
    private readonly folder = DEFAULT_JOURNAL_FOLDER,
    home = roots[0],
  ) {
    this.prefix = home?.prefix ?? '';
    this.path = resolve(home?.path ?? '.', folder);
    this.links = linksFrom(this.path, roots);
  }

  async names(): Promise<string[]> {
    if (this.roots.length === 0) return [];
    await this.refuseLinks();
    const entries = (await readdir(this.path, { withFileTypes: true }).catch(absent)) ?? [];
    return entries
      .flatMap((entry) => (entry.isFile() && JOURNAL_NAME.test(entry.name) ? entry.name : []))
      .sort();
  }

  async read(name: string): Promise<string> {
    return decode((await this.open(name)).bytes);
  }

  async create(name: string, text: string): Promise<void> {
    const path = await this.pathOf(name);
    await this.replace(name, Buffer.from(text), undefined, async () => {
      if (await lstat(path).catch(absent)) throw new UserError('A file of that name exists.');
    });
  }

  async edit(name: string, editsOf: (text: string) => TextEdit[]): Promise<void> {
    const { path, bytes, mode } = await this.open(name);
    const { text, encode } = decodeExactly(bytes, name);
    const edits = editsOf(text);
    if (edits.length === 0) return;
    await this.replace(name, encode(applyEdits(text, edits)), mode, async () => {
      // A rename would replace a read-only file without asking.
      const isWritable = await access(path, constants.W_OK).then(() => (mode & 0o222) !== 0, absent);
      if (!isWritable) throw new UserError('It is read-only.');
      if (!bytes.equals(await readFile(path))) throw new UserError('It changed meanwhile. Try again.');
    });
  }

  /** Writes beside the journal, then renames, so that no reader and no crash ever sees half of it. */
  private async replace(
    name: string,
    bytes: Buffer,
    mode: number | undefined,
    lastCheck: () => Promise<void>,
  ) {
    const temporary = join(this.path, `.${randomUUID()}.tmp`);
    try {
      await mkdir(this.path, { recursive: true });
      await writeFile(temporary, bytes, { flag: 'wx', mode });
      if (mode !== undefined) await chmod(temporary, mode);
      await lastCheck();
      await rename(temporary, join(this.path, name));
    } catch (error) {
      await rm(temporary, { force: true }).catch(absent);
      throw new UserError(`The journal ${name} was not written. ${messageOf(error)}`);
    }
  }

  private async open(name: string): Promise<{ path: string; bytes: Buffer; mode: number }> {
    const path = await this.pathOf(name);
    const stats = await lstat(path).catch(absent);
    if (!stats) throw new UserError(`There is no journal ${name} in ${this.folder}.`);
    if (!stats.isFile()) throw new UserError(`The journal ${name} is not a plain file.`);
    if (stats.size > LARGEST_FILE) throw new UserError(`${name} is too large to be a journal.`);
    return { path, bytes: await readFile(path), mode: stats.mode & 0o777 };
  }

  private async pathOf(name: string): Promise<string> {
    if (this.roots.length === 0) throw new UserError('Open a folder to keep a journal.');
    if (!JOURNAL_NAME.test(name)) throw new UserError('A journal is named by a file name that ends in .md.');
    await this.refuseLinks();
    return join(this.path, name);
  }

  private async refuseLinks(): Promise<void> {
    for (const root of this.roots) {
      let path = root.path;
      for (const segment of relativeInside(root.path, this.path)?.split('/').filter(Boolean) ?? []) {
        path = join(path, segment);
        if ((await lstat(path).catch(absent))?.isSymbolicLink()) {
          throw new UserError(
            `The journal folder ${this.folder} is reached through a link, which Backtrail does not follow.`,
          );
        }
      }
    }
  }
}

/** The text with its byte-order mark, and the way back to the very same bytes. */
function decodeExactly(bytes: Buffer, name: string): { text: string; encode: (text: string) => Buffer } {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8';
  const text = bytes.toString(encoding);
  const encode = (edited: string) => Buffer.from(edited, encoding);
  if (encode(text).equals(bytes) && !text.startsWith('-\0') && !text.startsWith('\0'))
    return { text, encode };
  throw new UserError(`The journal ${name} is not UTF-8, so a change could damage it. Save it as UTF-8.`);
}
