import type { Codebase } from '../codebase';
import { joinPath, parentFolder } from '../folders';
import { baseName, type FolderEntry } from '../workspace';
import type { Candidate } from './ballot';
import { isOwnPath, likeliest } from './own-packages';
import { segmentsOf } from './printed-path';

// dist   .next   dist-server   out-tsc
const BUILD_FOLDER =
  /^\.?(dist|build|out|output|release|deploy|compiled|artifacts|sourcemaps|lib|esm|cjs|bundles?|public|static|assets|www|wwwroot|next|nuxt|svelte-kit|webpack|serverless|esbuild)([-_.]\w+)?$/;
const MOST_FOLDERS_LISTED = 600;
const MOST_PROJECTS_PROBED = 12;
const LONGEST_ENDING = 8;

/** Finds compiled JavaScript and its source maps, which git ignores and the index therefore lacks. */
export class BuildOutput {
  private readonly listings = new Map<string, Promise<readonly FolderEntry[]>>();

  private searched?: Promise<{ projects: string[]; buildFolders: string[] }>;

  constructor(private readonly codebase: Codebase) {}

  /** The built files with the printed file's name, beyond the `indexed` ones. One whose map alone exists counts. */
  async find(printed: string, indexed: readonly Candidate[]): Promise<string[]> {
    const name = baseName(printed);
    if (!/\.([cm]?js|(js)?bundle)$/.test(name)) return [];
    const segments = segmentsOf(printed).slice(-LONGEST_ENDING);
    const folders = segments.map((_, start) => segments.slice(start, -1).join('/'));
    const found = (await this.codebase.workspace.filesNamed(`${name}.map`)).map((map) =>
      map.slice(0, -'.map'.length),
    );
    found.push(...(await this.holding(name, folders)));

    const longestMatch = Math.max(1, ...indexed.map(({ shared }) => shared));
    const isBuilt = segments.slice(0, -longestMatch).some((folder) => BUILD_FOLDER.test(folder));
    if (longestMatch === 1 || isBuilt) {
      const { projects, buildFolders } = await (this.searched ??= this.searchProjects(printed));
      // A compiler may also write beside the sources, or to a folder of any name.
      const likely = projects.slice(0, MOST_PROJECTS_PROBED);
      const direct = likely.flatMap((project) => folders.map((folder) => joinPath(project, folder)));
      found.push(...(await this.holding(name, [...direct, ...buildFolders])));
    }
    const known = new Set(indexed.map(({ path }) => path));
    return [...new Set(found)].filter((path) => !known.has(path));
  }

  private async searchProjects(printed: string) {
    const manifests = (await this.codebase.workspace.filesNamed('package.json')).filter(isOwnPath);
    const projects = [...new Set(['', ...likeliest(manifests, printed).map(parentFolder)])];
    return { projects, buildFolders: await this.buildFolders(projects) };
  }

  private async holding(name: string, folders: string[]): Promise<string[]> {
    const listings = await Promise.all(folders.map((folder) => this.list(folder)));
    return folders
      .filter((_, index) =>
        listings[index]?.some((entry) => entry.name === name || entry.name === `${name}.map`),
      )
      .map((folder) => joinPath(folder, name));
  }

  /** The projects' build folders and all below them, shallowest first. */
  private async buildFolders(projects: string[]): Promise<string[]> {
    const all: string[] = [];
    let level = await this.subfolders(projects, (name) => BUILD_FOLDER.test(name));
    while (level.length > 0) {
      level = level.slice(0, MOST_FOLDERS_LISTED - all.length);
      all.push(...level);
      level = await this.subfolders(level, (name) => name !== 'node_modules' && name !== 'cache');
    }
    return all;
  }

  private async subfolders(folders: string[], isWanted: (name: string) => boolean): Promise<string[]> {
    const listings = await Promise.all(folders.map((folder) => this.list(folder)));
    return folders.flatMap((folder, index) =>
      (listings[index] ?? [])
        .filter(({ name, isFolder }) => isFolder && isWanted(name))
        .map(({ name }) => joinPath(folder, name)),
    );
  }

  /** Through its parent's listing, so that the many folders that do not exist cost nothing. */
  private list(folder: string): Promise<readonly FolderEntry[]> {
    const listing = this.listings.get(folder) ?? this.listIfPresent(folder);
    this.listings.set(folder, listing);
    return listing;
  }

  private async listIfPresent(folder: string): Promise<readonly FolderEntry[]> {
    this.codebase.signal?.throwIfAborted();
    const name = baseName(folder);
    const isPresent =
      folder === '' || (await this.list(parentFolder(folder))).some((entry) => entry.name === name);
    return isPresent ? this.codebase.workspace.list(folder) : [];
  }
}
