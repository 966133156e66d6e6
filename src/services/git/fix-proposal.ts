import type { Production } from '../../core/parse/failure';
import { shorten } from '../../core/sentence';

interface FixProposal {
  branch: string;
  /** A subject, and a body after a blank line where there is one. */
  commitMessage: string;
}

const LONGEST_SLUG = 40;
const LONGEST_SUBJECT = 72;

/** `description` says what the fix does, as in "Pass the locale to renderReceipt". Redact it first. */
export function proposeFix(description: string, sentryIssue?: Production['sentryIssue']): FixProposal {
  const summary = description.replaceAll('`', '').trim().replace(/\.$/, '') || 'Fix a failure';
  if (!sentryIssue) {
    // Not `fix/…`, which git refuses where a branch is called `fix`.
    const branch = slug(`fix ${summary.replace(/^fix\b/i, '')}`);
    return { branch, commitMessage: shorten(summary, LONGEST_SUBJECT) };
  }
  // SHOP-1G, or WEB-SHOP-1G
  const shortId = shorten(sentryIssue.shortId, LONGEST_SUBJECT);
  const id = shortId.slice(shortId.lastIndexOf('-') + 1);
  const subject = shorten(`[SENTRY ${id.toUpperCase()}] ${summary}`, LONGEST_SUBJECT);
  return {
    branch: ['sentry', slug(id), slug(summary)].filter(Boolean).join('-'),
    commitMessage: `${subject}\n\nFixes ${shortId}\nSentry: ${sentryIssue.permalink.replace(/\s/g, '')}`,
  };
}

function slug(text: string): string {
  const plain = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase();
  const whole = (plain.match(/[a-z\d]+/g) ?? []).join('-');
  return whole.length <= LONGEST_SLUG ? whole : whole.slice(0, LONGEST_SLUG + 1).replace(/-[^-]*$/, '');
}
