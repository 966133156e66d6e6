import type { Assignment, FunctionNode } from '../../syntax/model';
import type { DeclaredType } from './declared-type';
import type { ClassNode } from '../definitions';

/** A test in terms that every language shares. A writer turns it into code. */
export interface Script {
  /** The function that the test is about. */
  subject: string;
  /** The lines of the comment above the test. */
  comment: string[];
  setUp: { variable?: string; value: Sample }[];
  /** The call that fails. */
  action: Sample;
  /** Whether the action always gives something, which the test can then ask for. */
  expectsResult: boolean;
}

export type Sample =
  | { kind: 'plain'; value: string | number | boolean; type?: DeclaredType }
  | { kind: 'nothing'; isNull: boolean }
  | { kind: 'variable'; name: string }
  /** A value of one of the language's own types, from its table. */
  | { kind: 'code'; text: string; imports: readonly string[] }
  | { kind: 'list'; items: Sample[]; type?: DeclaredType }
  | { kind: 'map'; entries: [Sample, Sample][]; type?: DeclaredType }
  /** `isPartial`: it has what the code uses, which may be less than its declared type asks for. */
  | { kind: 'record'; fields: [string, Sample][]; type?: DeclaredType; isPartial?: boolean }
  | { kind: 'stub'; result: Sample }
  | { kind: 'json'; value: Sample }
  | { kind: 'optional'; value?: Sample }
  | { kind: 'new'; class: ClassNode; args: Argument[]; setters?: [string, Sample][] }
  | { kind: 'constant'; class: ClassNode; name: string }
  | { kind: 'call'; fn: FunctionNode; receiver?: Sample; args: Argument[] }
  | { kind: 'member'; object: Sample; name: string }
  | { kind: 'placeholder'; what: string; type?: DeclaredType };

/** Without a value, the parameter's default is used. */
export interface Argument {
  parameter: Assignment;
  value?: Sample;
}

/** The arguments up to the last one that has a value. */
export function givenArguments(args: readonly Argument[]): Argument[] {
  return args.slice(0, args.findLastIndex(({ value }) => value) + 1);
}
