import type { Detail, Hop } from '../../../core/parse/failure';
import { redact } from '../../../core/redact/redact';
import { shorten } from '../../../core/sentence';
import { UserError } from '../../../core/user-error';
import { loadAttachments } from './attachments';
import type { LoadedIssue, Part } from './part';
import { loadSeerAnalysis } from './seer';
import { loadTagSpread } from './tag-spread';
import { loadTraceErrors } from './trace-errors';

/** The trail does not need these parts, so it does not wait long for them. */
const TIMEOUT_MILLISECONDS = 6000;
const LONGEST_LINE = 500;

const PARTS: Record<string, (loaded: LoadedIssue) => Promise<Part>> = {
  'Tags across all events': loadTagSpread,
  'Other errors in this trace': loadTraceErrors,
  Attachments: loadAttachments,
  "Seer's analysis (Sentry's AI, not verified)": loadSeerAnalysis,
};

/** A part that fails costs only itself, and says why in its own place. */
export async function loadExtras(loaded: LoadedIssue): Promise<{ details: Detail[]; hops?: Hop[] }> {
  const options = { timeoutMilliseconds: TIMEOUT_MILLISECONDS, ...loaded.options };
  const parts = await Promise.all(
    Object.entries(PARTS).map(async ([title, load]) => ({
      title,
      ...(await load({ ...loaded, options }).catch(notLoaded)),
    })),
  );
  return {
    details: parts
      .filter(({ lines }) => lines.length > 0)
      .map(({ title, lines }) => ({
        title,
        lines: lines.map((line) => shorten(redact(line), LONGEST_LINE)),
      })),
    hops: parts.find(({ hops }) => hops)?.hops,
  };
}

function notLoaded(error: unknown): Part {
  if (error instanceof UserError) return { lines: [`Not loaded. ${error.message}`] };
  throw error;
}
