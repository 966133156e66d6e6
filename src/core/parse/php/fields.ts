import { draftOf, type Draft } from '../draft';
import { frameOf, matchGroups } from '../frame';
import type { Lines } from '../lines';

// Type: RuntimeException     Message: no tea left     Filename: /srv/app/Cart.php     Line Number: 31
const FIELD = /^(?<name>Type|Code|Message|File|Line|(?:Stack t|T)race)(?:name| Number)?\b:? *(?<value>.*)/;

const MOST_FIELDS = 8;

/** The exception that an error page lists as fields above line `firstCall`, as Slim's and Nextcloud's do. */
export function findFields(lines: Lines, firstCall: number): { draft: Draft; first: number } | undefined {
  const values = new Map<string | undefined, string | undefined>();
  let first = firstCall;
  for (let count = 0; count < MOST_FIELDS; count++) {
    const field = matchGroups(lines.text(lines.previous(first)), FIELD);
    if (!field) break;
    values.set(field.name, field.value);
    first = lines.previous(first);
  }
  if (!values.has('Message')) return undefined;
  const site = frameOf({ file: values.get('File'), line: values.get('Line') });
  return { draft: draftOf({ type: values.get('Type'), message: values.get('Message') }, [site]), first };
}
