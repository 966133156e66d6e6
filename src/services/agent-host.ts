import type { AgentHost } from '../core/agents/host';
import { analyze } from '../core/analyze';
import { Codebase } from '../core/codebase';
import { diagnoseSymptom } from '../core/diagnose/diagnose';
import type { ResolveOptions } from '../core/resolve/resolved';
import { UserError } from '../core/user-error';
import type { DiskWorkspace } from './disk/disk-workspace';
import { reviewFix } from './fix/review-fix';
import { bundledGrammars } from './grammars';

interface HostOptions {
  /** Asked at each call, so that a host with no file watcher can list the files afresh. */
  workspace: () => DiskWorkspace;
  journals: AgentHost['journals'];
  resolveOptions?: ResolveOptions;
  mayRunGit: boolean;
}

/** The agents' tools over a workspace on disk, for `backtrail mcp` and for the editor alike. */
export function diskHost(options: HostOptions): AgentHost {
  const codebase = (signal?: AbortSignal) => new Codebase(options.workspace(), bundledGrammars, signal);
  return {
    analyze: (text, signal) => analyze(text, codebase(signal), options.resolveOptions),
    diagnoseSymptom: (text, signal) => diagnoseSymptom(text, codebase(signal)),
    async review(failure, base, signal) {
      if (!options.mayRunGit)
        throw new UserError('A review runs git, so the user must trust this workspace first.');
      return reviewFix(failure, options.workspace(), bundledGrammars, {
        base,
        signal,
        resolve: options.resolveOptions,
      });
    },
    journals: options.journals,
  };
}
