import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { UserError } from '../../core/user-error';

const strings = z.array(z.string());

/** Every setting under `backtrail.`, and what it must hold. The manifest has the defaults. */
const SETTINGS = {
  'diagram.openAutomatically': [z.boolean(), 'true or false'],
  'terminal.offerTraces': [z.boolean(), 'true or false'],
  'journal.folder': [z.string().check(z.minLength(1)), 'the name of a folder'],
  pathMappings: [z.record(z.string(), z.string()), 'an object whose values are strings'],
  ownCode: [strings, 'a list of globs'],
  libraryCode: [strings, 'a list of globs'],
  testCommand: [strings, 'a list of strings: the program, then its arguments'],
} as const;

type Settings = { [Name in keyof typeof SETTINGS]: z.infer<(typeof SETTINGS)[Name][0]> };
const schemas: { [Name in keyof Settings]: readonly [z.ZodMiniType<Settings[Name]>, string] } = SETTINGS;

export function setting<Name extends keyof Settings>(name: Name): Settings[Name] {
  const [schema, expected] = schemas[name];
  const parsed = schema.safeParse(vscode.workspace.getConfiguration('backtrail').get(name));
  if (!parsed.success) throw new UserError(`The setting backtrail.${name} must be ${expected}.`);
  return parsed.data;
}
