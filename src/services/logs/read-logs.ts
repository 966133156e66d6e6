import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { Groups } from '../../core/logs/groups';
import { LogReader, type LogName } from '../../core/logs/log-reader';
import type { LoggedFailure, LogReading } from '../../core/logs/logged-failure';
import { RequestFollower } from '../../core/logs/requests';
import { baseName } from '../../core/workspace';
import { nameOf, streamText, type LogInput, type Watch } from './log-source';

export interface LogOptions {
  /** Aborting rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called at most once for each percent. `totalBytes` is 0 where the size is not known. */
  onProgress?: (readBytes: number, totalBytes: number) => void;
}

/**
 * The distinct failures in files and streams of any size: traces, logs, exports, Sentry events.
 * With `followsRequests`, a second pass fills in each failure's timeline and hops, as for a paste.
 */
export async function readLogs(
  given: readonly LogInput[],
  options: LogOptions & { followsRequests?: boolean } = {},
): Promise<LogReading> {
  const { inputs, watch } = await prepare(given, options);
  const groups = new Groups();
  const notes: string[] = [];
  const recordings = inputs.map((input) =>
    options.followsRequests ? recorded(input) : { input, replay: () => input },
  );
  for (const { input } of recordings) {
    const reader = new LogReader(groups, logName(input, inputs));
    notes.push(...(await streamText(input, watch, (text) => reader.write(text))), ...reader.end());
  }
  const grouped = groups.reading();
  notes.push(...grouped.notes);
  const follower = new RequestFollower(options.followsRequests ? grouped.failures : []);
  if (!follower.isNeeded) return { failures: grouped.failures, notes };

  for (const { input, replay } of recordings) {
    const again = replay();
    if (again) await follow(follower, again, inputs, { signal: options.signal });
    else
      notes.push(
        `Requests were not followed in ${nameOf(input)}, which is too long to keep. Save it to a file first.`,
      );
  }
  const followed = follower.reading();
  return { failures: followed.failures, notes: [...notes, ...followed.notes] };
}

/** One failure of `readLogs(paths)`, with the timeline and hops of its request. It is as it was if it has no id. */
export async function followRequest(
  failure: LoggedFailure,
  paths: readonly string[],
  options: LogOptions = {},
): Promise<{ failure: LoggedFailure; notes: string[] }> {
  const follower = new RequestFollower([failure]);
  const { inputs, watch } = await prepare(follower.isNeeded ? paths : [], options);
  for (const input of inputs) await follow(follower, input, inputs, watch);
  const { failures, notes } = follower.reading();
  return { failure: failures[0] ?? failure, notes };
}

async function follow(
  follower: RequestFollower,
  input: LogInput,
  all: LogInput[],
  watch: Watch,
): Promise<void> {
  const reader = follower.reader(logName(input, all));
  await streamText(input, watch, (text) => reader.write(text));
  reader.end();
}

const PROGRESS_STEP_OF_STREAM = 2 ** 22;

async function prepare(given: readonly LogInput[], { signal, onProgress }: LogOptions) {
  signal?.throwIfAborted();
  const inputs: LogInput[] = [];
  let total = 0;
  for (const input of new Set(given)) {
    // A path that cannot be read is reported when its turn comes.
    const entry = typeof input === 'string' ? await stat(input).catch(() => undefined) : undefined;
    total += entry?.size ?? 0;
    // The shell's <(command) is a path, but can be read only once.
    inputs.push(
      typeof input === 'string' && entry?.isFIFO() ? { name: input, bytes: createReadStream(input) } : input,
    );
  }
  let read = 0;
  let reported = 0;
  const onBytes = (count: number) => {
    read += count;
    if (read - reported < (total / 100 || PROGRESS_STEP_OF_STREAM) && read !== total) return;
    reported = read;
    onProgress?.(read, total && Math.max(total, read));
  };
  return { inputs, watch: { signal, onBytes } };
}

const MOST_RECORDED_BYTES = 2 ** 26;

/** Keeps the bytes of a stream for a second pass. In memory, since a log is not ours to write to disk. */
function recorded(input: LogInput): { input: LogInput; replay: () => LogInput | undefined } {
  if (typeof input === 'string') return { input, replay: () => input };
  const { name, bytes } = input;
  let kept: Uint8Array[] | undefined = [];
  let size = 0;
  async function* record() {
    for await (const piece of bytes) {
      size += piece.length;
      if (size > MOST_RECORDED_BYTES) kept = undefined;
      kept?.push(piece);
      yield piece;
    }
  }
  return { input: { name, bytes: record() }, replay: () => kept && { name, bytes: Readable.from(kept) } };
}

// orders.log.2.gz   orders-2024-07-30.jsonl
const SERVICE_IN_NAME = /^.+?(?=\.|[-_]\d|$)/;

/** Where records do not name their service, files with different names are taken for different services. */
function logName(input: LogInput, all: LogInput[]): LogName {
  const fromFile = (other: LogInput) => SERVICE_IN_NAME.exec(baseName(nameOf(other)))?.[0];
  const fromFolder = (other: LogInput) => nameOf(other).split(/[\\/]/).at(-2);
  const naming = [fromFile, fromFolder].find((serviceOf) => new Set(all.map(serviceOf)).size > 1);
  return { file: nameOf(input), service: naming?.(input) };
}
