import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { baseName } from '../../src/core/workspace';

/**
 * A small project in one string. Each file starts at a line `//- path`, and the indentation of
 * those lines is dropped from all. A line `//- path ignored` hides the file from the index.
 */
export function parseProject(project) {
  const indent = /^( *)\/\/- /m.exec(project)?.[1] ?? '';
  const text = project.replace(new RegExp(`^${indent}`, 'gm'), '').replace(/ +$/, '');
  return text
    .split(/^\/\/- /m)
    .slice(1)
    .map((part) => {
      const [, path, ignored, body] = /^(.*?)( ignored)?\n([^]*)$/.exec(part);
      return { path, ignored: Boolean(ignored), text: body };
    });
}

export function memoryWorkspace(project) {
  const all = parseProject(project);
  const indexed = all.filter((file) => !file.ignored).map((file) => file.path);
  return {
    files: async () => indexed,
    filesNamed: async (name) => indexed.filter((path) => baseName(path) === name),
    read: async (path) => all.find((file) => file.path === path)?.text,
    async list(folder) {
      const prefix = folder && `${folder}/`;
      const below = all.filter(({ path }) => path.startsWith(prefix));
      const parts = below.map(({ path }) => path.slice(prefix.length).split('/'));
      const kinds = new Map(parts.map(([name, ...rest]) => [name, rest.length > 0]));
      return [...kinds].map(([name, isFolder]) => ({ name, isFolder }));
    },
  };
}

let scratch;

/** Writes a project to a new folder, which is removed when the process ends. */
export function diskProject(project = '') {
  if (!scratch) {
    scratch = realpathSync(mkdtempSync(join(tmpdir(), 'backtrail-test-')));
    process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  }
  const root = mkdtempSync(join(scratch, 'project-'));
  for (const { path, text } of parseProject(project)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}
