import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Decoder } from '../../core/intake/decode';
import { BLOCK_LENGTH } from '../../core/logs/blocks';
import { LINE_FEED } from '../../core/logs/character-codes';
import { messageOf, UserError } from '../../core/user-error';

/** The path of a file, or bytes that can be read only once, such as standard input. */
export type LogInput = string | { name: string; bytes: AsyncIterable<Uint8Array> };

export interface Watch {
  signal?: AbortSignal;
  /** Called with the size of each piece as it is on disk. */
  onBytes?: (count: number) => void;
}

const PIECE_BYTES = 2 ** 20;

export function nameOf(input: LogInput): string {
  return typeof input === 'string' ? input : input.name;
}

/**
 * Hands the text of a log to `onText` in pieces, unpacked and decoded, until it returns `'enough'`.
 * Returns a note if the log ends in damage.
 */
export async function streamText(
  input: LogInput,
  { signal, onBytes }: Watch,
  onText: (text: string) => unknown,
): Promise<string[]> {
  const decoder = new Decoder();
  const notes = [];
  let hasText = false;
  try {
    const raw = typeof input === 'string' ? fileBytes(input) : input.bytes;
    for await (const bytes of await unpacked(tapped(raw, onBytes), nameOf(input))) {
      signal?.throwIfAborted();
      hasText = true;
      for (const block of blocksOf(bytes)) if (onText(decoder.write(block)) === 'enough') return [];
    }
  } catch (error) {
    signal?.throwIfAborted();
    const code = error instanceof Error && 'code' in error ? String(error.code) : undefined;
    if (code === undefined) throw error;
    if (!hasText || !code.startsWith('Z_'))
      throw new UserError(`Cannot read ${nameOf(input)}: ${CAUSES[code] ?? messageOf(error)}.`);
    notes.push(`${nameOf(input)} is cut off or damaged, and was read up to that point.`);
  }
  onText(decoder.end());
  return notes;
}

/** Cut at line ends where it can be, so that no text has to be copied to make a line whole. */
function* blocksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length;) {
    const most = bytes.subarray(at, at + BLOCK_LENGTH);
    const block = most.subarray(0, most.lastIndexOf(LINE_FEED) + 1 || most.length);
    yield block;
    at += block.length;
  }
}

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder; name the files in it',
  EACCES: 'permission denied',
  Z_BUF_ERROR: 'the gzip data is cut off',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** The next piece is read while the last is being searched. Two buffers take turns, so no piece may be kept. */
async function* fileBytes(path: string): AsyncIterable<Uint8Array> {
  const file = await open(path);
  let [filling, full] = [Buffer.allocUnsafe(PIECE_BYTES), Buffer.allocUnsafe(PIECE_BYTES)];
  let reading = file.read(filling, 0, PIECE_BYTES);
  try {
    for (let { bytesRead } = await reading; bytesRead > 0; { bytesRead } = await reading) {
      [filling, full] = [full, filling];
      reading = file.read(filling, 0, PIECE_BYTES);
      // A failure is thrown where it is awaited, if it still matters by then.
      reading.catch(() => undefined);
      yield full.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

async function* tapped(
  pieces: AsyncIterable<Uint8Array>,
  onBytes: Watch['onBytes'],
): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) {
    onBytes?.(piece.length);
    yield piece;
  }
}

const GZIP = '1f8b';
const OTHER_ARCHIVES = { zip: '504b0304', zstd: '28b52ffd', xz: 'fd377a58', bzip2: '425a68393141' };
const SIGNATURE_BYTES = 6;

/** Goes by the first bytes and not by the name, which a pipe lacks and rotation often gets wrong. */
async function unpacked(
  pieces: AsyncGenerator<Uint8Array>,
  name: string,
): Promise<AsyncIterable<Uint8Array>> {
  let head = Buffer.alloc(0);
  while (head.length < SIGNATURE_BYTES) {
    const next = await pieces.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  const signature = head.toString('hex', 0, SIGNATURE_BYTES);
  const [archive] = Object.entries(OTHER_ARCHIVES).find(([, start]) => signature.startsWith(start)) ?? [];
  if (archive) {
    await pieces.return(undefined);
    throw new UserError(`${name} is a ${archive} archive. Unpack it first; only gzip is read as it is.`);
  }
  const all = (async function* () {
    try {
      yield head;
      yield* pieces;
    } finally {
      await pieces.return(undefined);
    }
  })();
  if (!signature.startsWith(GZIP)) return all;
  const copies = Readable.from(
    (async function* () {
      for await (const piece of all) yield Buffer.from(piece);
    })(),
    { highWaterMark: 1 },
  );
  // An error in either stream surfaces where the last one is read.
  return pipeline(copies, createGunzip({ chunkSize: PIECE_BYTES / 4 }), () => undefined);
}
