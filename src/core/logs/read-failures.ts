import { Groups } from './groups';
import { LogReader } from './log-reader';
import type { LogReading } from './logged-failure';
import { RequestFollower } from './requests';

/** The distinct failures in any text: a trace, a bug report, a log, an export or a Sentry event. */
export function readFailures(text: string): LogReading {
  const paste = { file: '' };
  const groups = new Groups();
  const reader = new LogReader(groups, paste);
  reader.write(text);
  const skipped = reader.end();
  const grouped = groups.reading();

  const follower = new RequestFollower(grouped.failures);
  if (follower.isNeeded) {
    const secondPass = follower.reader(paste);
    secondPass.write(text);
    secondPass.end();
  }
  const { failures, notes } = follower.reading();
  return { failures, notes: [...skipped, ...grouped.notes, ...notes] };
}
