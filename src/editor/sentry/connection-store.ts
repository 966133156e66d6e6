import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { parseJson } from '../../core/intake/json-values';
import { UserError } from '../../core/user-error';
import type { Connection } from '../../services/sentry/connection';
import { setContext } from '../support/commands';
import { Owner } from '../support/owner';

const SECRET_KEY = 'sentry';
/** Kept apart from the secret, because reading a secret at start-up can raise a keychain prompt. */
const CONNECTED_KEY = 'sentryConnected';

const connectionSchema = z.object({ url: z.string(), organization: z.string(), token: z.string() });

/** The address, the organization and the token are one secret, so no setting can redirect the token. */
export class ConnectionStore extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** Fires when this window or another connects elsewhere or disconnects. */
  readonly onDidChange = this.changed.event;
  private lastKnown?: string;

  constructor(
    private readonly secrets: vscode.SecretStorage,
    private readonly storage: vscode.Memento,
  ) {
    super();
    setContext('sentryConnected', this.isConnected);
    this.own(
      secrets.onDidChange(async ({ key }) => {
        if (key === SECRET_KEY) this.notice(await secrets.get(SECRET_KEY));
      }),
    );
  }

  get isConnected(): boolean {
    return this.storage.get(CONNECTED_KEY) === true;
  }

  async read(): Promise<Connection> {
    const { data } = connectionSchema.safeParse(parseJson((await this.secrets.get(SECRET_KEY)) ?? ''));
    if (!data) throw new UserError('No Sentry token is stored. Run "Backtrail: Connect Sentry…" first.');
    return data;
  }

  async write(connection: Connection | undefined): Promise<void> {
    const secret = connection && JSON.stringify(connection);
    await (secret ? this.secrets.store(SECRET_KEY, secret) : this.secrets.delete(SECRET_KEY));
    await this.storage.update(CONNECTED_KEY, secret !== undefined);
    this.notice(secret);
  }

  private notice(secret: string | undefined): void {
    setContext('sentryConnected', secret !== undefined);
    // A window also hears of its own change, at a time of the editor's choosing.
    if (secret !== undefined && secret === this.lastKnown) return;
    this.lastKnown = secret;
    this.changed.fire();
  }
}
