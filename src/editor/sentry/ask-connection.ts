import * as vscode from 'vscode';
import { messageOf } from '../../core/user-error';
import {
  type Account,
  type Connection,
  readOrganization,
  readServerUrl,
  readToken,
  REGIONS,
  SENTRY_IO,
} from '../../services/sentry/connection';
import { withProgress } from '../support/notify';
import { loadClient } from './load-client';

/** People leave the editor to fetch a token, so no step closes when it loses the focus. */
const STEP = { title: 'Connect Sentry', ignoreFocusOut: true };

/** Asks for the server, the token and the organization, and tries them. Undefined when the user backs out. */
export async function askConnection(): Promise<Connection | undefined> {
  const url = await askServer();
  const token = url && (await askToken(url));
  const connection = token ? await askOrganization({ url, token }) : undefined;
  if (!connection) return undefined;
  const { listIssues } = await loadClient();
  await withProgress('Connecting to Sentry', (watch) => listIssues(connection, { query: '' }, watch));
  return connection;
}

async function askServer(): Promise<string | undefined> {
  const servers = [
    { label: 'sentry.io', description: "finds your organization's region", url: SENTRY_IO },
    ...Object.entries(REGIONS).map(([region, url]) => ({
      label: new URL(url).host,
      description: region,
      url,
    })),
    { label: 'Self-hosted…', description: 'a server of your own', url: undefined },
  ];
  const server = await vscode.window.showQuickPick(servers, {
    ...STEP,
    placeHolder: 'Where is your Sentry?',
  });
  if (!server || server.url) return server?.url;
  return ask(readServerUrl, { prompt: "The server's address.", placeHolder: 'https://sentry.example.com' });
}

function askToken(url: string): Promise<string | undefined> {
  const destination = url === SENTRY_IO ? "sentry.io and your organization's region" : new URL(url).host;
  const caution = url.startsWith('http:') ? ', unencrypted' : '';
  return ask(readToken, {
    password: true,
    placeHolder: 'Personal token',
    prompt: `Create one in Sentry's user settings with the scopes event:read, org:read and project:read, and event:write to resolve issues. It goes only to ${destination}${caution}.`,
  });
}

async function askOrganization(account: Account): Promise<Connection | undefined> {
  const { listConnections } = await loadClient();
  const known = await withProgress('Connecting to Sentry', (watch) => listConnections(account, watch));
  if (known.length > 0) {
    // sentry.io may leave out the organizations of another region.
    const items = [...known, undefined].map((connection) => ({
      label: connection?.organization ?? 'Another…',
      connection,
    }));
    const picked = await vscode.window.showQuickPick(items, { ...STEP, placeHolder: 'Which organization?' });
    if (!picked || picked.connection) return picked?.connection;
  }
  const organization = await ask(readOrganization, {
    prompt: "The organization's slug, as in its URLs.",
    placeHolder: 'acme-corp',
  });
  return organization ? { ...account, organization } : undefined;
}

/** An input box that accepts only what `read` accepts. */
async function ask(
  read: (input: string) => string,
  options: vscode.InputBoxOptions,
): Promise<string | undefined> {
  const validateInput = (input: string) => {
    try {
      read(input);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  };
  const input = await vscode.window.showInputBox({ ...STEP, ...options, validateInput });
  return input === undefined ? undefined : read(input);
}
