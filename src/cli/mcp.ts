import { once } from 'node:events';
import { isAbsolute } from 'node:path';
import { parseArgs } from 'node:util';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { version } from '../../package.json';
import { orderOfWork } from '../core/agents/brief';
import { AgentSession } from '../core/agents/session';
import { TOOLS } from '../core/agents/tools';
import { diskHost } from '../services/agent-host';
import { JournalFolder } from '../services/journals';
import { openWorkspace } from './open-workspace';

/** Serves the tools until the client closes standard input. */
export async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({
    args,
    options: { workspace: { type: 'string', multiple: true }, journals: { type: 'string' } },
  });
  const { workspace } = await openWorkspace(values.workspace);
  // Nothing watches the disk here, and the agent makes and deletes files between its calls.
  const afresh = () => {
    workspace.reset();
    return workspace;
  };
  const { roots } = workspace.paths;
  const homes = isAbsolute(values.journals ?? '') ? roots.slice(0, 1) : roots;
  const journals = homes.map((home) => new JournalFolder(roots, values.journals, home));
  const session = new AgentSession(diskHost({ workspace: afresh, journals, mayRunGit: true }));
  const server = new McpServer(
    { name: 'backtrail', version },
    {
      instructions: `Given a stack trace, call backtrail_analyze_trace before you edit code.\n${orderOfWork()}`,
    },
  );
  for (const tool of TOOLS) {
    const { name, title, description, input, writes } = tool;
    const annotations = { readOnlyHint: !writes, destructiveHint: false, openWorldHint: false };
    server.registerTool(
      name,
      { title, description, inputSchema: input, annotations },
      async (given, { signal }) => {
        const { text, isError } = await tool.run(given, session, signal);
        return { content: [{ type: 'text', text }], isError };
      },
    );
  }
  await Promise.all([server.connect(new StdioServerTransport()), once(process.stdin, 'end')]);
  return 0;
}
