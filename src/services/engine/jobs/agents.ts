import { agentBrief } from '../../../core/agents/brief';
import { AgentSession } from '../../../core/agents/session';
import { TOOLS } from '../../../core/agents/tools';
import type { ResolveOptions } from '../../../core/resolve/resolved';
import { UserError } from '../../../core/user-error';
import { diskHost } from '../../agent-host';
import type { JobContext } from '../protocol';
import { journalFolders } from './journals';

interface ToolCall {
  name: string;
  input: unknown;
  journalFolder: string;
  resolveOptions: ResolveOptions;
}

/** Kept from call to call, for as long as the folders and settings stay the same. */
let kept: { key: string; session: AgentSession } | undefined;

export const agentJobs = {
  runTool(
    { name, input, journalFolder, resolveOptions }: ToolCall,
    { workspace, isTrusted, signal }: JobContext,
  ) {
    const tool = TOOLS.find((each) => each.name === name);
    const journals = journalFolders(journalFolder, workspace);
    if (!tool) throw new UserError(`Backtrail has no tool ${name}.`);
    if (journals.length === 0) throw new UserError("Backtrail's tools need an open folder.");
    const key = JSON.stringify([workspace.paths.roots, isTrusted, journalFolder, resolveOptions]);
    if (kept?.key !== key) {
      const host = diskHost({ workspace: () => workspace, journals, resolveOptions, mayRunGit: isTrusted });
      kept = { key, session: new AgentSession(host) };
    }
    return tool.run(input, kept.session, signal);
  },

  agentBrief: (input: Parameters<typeof agentBrief>) => agentBrief(...input),
};
