import * as vscode from 'vscode';
import { ago } from '../../core/sentence';
import type { Connection } from '../../services/sentry/connection';
import type { EventSummary, Issue } from '../../services/sentry/issues';
import { withProgress } from '../support/notify';
import { withoutIcons } from '../support/text';
import { loadClient } from './load-client';

/** An item with no event loads the next page. */
type Item = vscode.QuickPickItem & { event?: string };

const NAMED_EVENTS: Item[] = [
  { label: 'Latest', event: 'latest' },
  { label: 'Oldest', event: 'oldest' },
  { label: 'Recommended', description: 'by Sentry', event: 'recommended' },
  { label: 'newest first', kind: vscode.QuickPickItemKind.Separator },
];

/** The id or name of the event that the user picks. */
export async function chooseEvent(connection: Connection, issue: Issue): Promise<string | undefined> {
  const { listEvents } = await loadClient();
  let cursor: string | undefined;
  do {
    const page = await withProgress(`Listing the events of ${issue.shortId}`, (watch) =>
      listEvents(connection, { issue, cursor }, watch),
    );
    const items: Item[] = [
      ...(cursor ? [] : NAMED_EVENTS),
      ...page.data.map((event) => itemOf(event, issue)),
      ...(page.cursor ? [{ label: 'Older events…', alwaysShow: true }] : []),
    ];
    const picked = await vscode.window.showQuickPick(items, {
      title: `Events of ${issue.shortId}`,
      placeHolder: 'Filter by release, environment or server',
      matchOnDescription: true,
      matchOnDetail: true,
    });
    if (!picked || picked.event) return picked?.event;
    cursor = page.cursor;
  } while (cursor);
  return undefined;
}

function itemOf({ eventID, title, dateCreated, tags }: EventSummary, issue: Issue): Item {
  const where = ['release', 'environment', 'server_name', 'browser'].flatMap((key) => tags.get(key) ?? []);
  return {
    event: eventID,
    label: dateCreated ? new Date(dateCreated).toLocaleString() : withoutIcons(eventID),
    description: withoutIcons([dateCreated && ago(dateCreated), ...where].filter(Boolean).join(' · ')),
    detail: title && title !== issue.title ? withoutIcons(title) : undefined,
  };
}
