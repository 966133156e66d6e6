/** Reads UTF-8 with or without a byte-order mark, UTF-16 in either order, and Windows-1252. */
export function decode(bytes: Uint8Array): string {
  const decoder = new Decoder();
  return decoder.write(bytes) + decoder.end();
}

/** How much of the start is enough to tell UTF-16 that has no byte-order mark. */
const SAMPLE_BYTES = 512;
const LONGEST_HELD_RUN = 4096;

/** `decode` for bytes that arrive in pieces. Where the pieces were cut makes no difference. */
export class Decoder {
  private held: Buffer = Buffer.alloc(0);
  private encoding?: TextDecoder | '8-bit';
  private hasStarted = false;

  write(bytes: Uint8Array): string {
    const view = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.held = this.held.length > 0 ? Buffer.concat([this.held, view]) : view;
    return this.encoding || this.held.length >= SAMPLE_BYTES ? this.take(false) : '';
  }

  end(): string {
    return this.take(true);
  }

  private take(isLast: boolean): string {
    const bytes = this.held;
    this.encoding ??= utf16Decoder(bytes.subarray(0, SAMPLE_BYTES)) ?? '8-bit';
    const end = isLast || this.encoding !== '8-bit' ? bytes.length : safeCut(bytes);
    this.held = Buffer.from(bytes.subarray(end));
    const text =
      this.encoding === '8-bit'
        ? decodeEightBit(bytes.subarray(0, end))
        : this.encoding.decode(bytes, { stream: !isLast });
    if (this.hasStarted || text === '') return text;
    this.hasStarted = true;
    return text.startsWith('\uFEFF') ? text.slice(1) : text;
  }
}

/** In UTF-16, the high byte of every ASCII character is zero, and traces are mostly ASCII. */
function utf16Decoder(sample: Buffer): TextDecoder | undefined {
  const zeros = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const lean = (zeros(1) - zeros(0)) / Math.max(sample.length, 1);
  const mark = sample.toString('hex', 0, 2);
  if (mark === 'feff') return new TextDecoder('utf-16be');
  if (mark === 'fffe' || lean > 0.2) return new TextDecoder('utf-16le');
  return lean < -0.2 ? new TextDecoder('utf-16be') : undefined;
}

/** Before the last run of non-ASCII bytes, which may go on in the next piece. */
function safeCut(bytes: Buffer): number {
  const runStart = bytes.findLastIndex((byte) => byte < 0x80) + 1;
  if (bytes.length - runStart < LONGEST_HELD_RUN) return runStart;
  const lastCharacter = bytes.subarray(-4).findLastIndex((byte) => byte >= 0xc0);
  return lastCharacter < 0 ? bytes.length : bytes.length - 4 + lastCharacter;
}

// Whole UTF-8 characters, from one ASCII byte to the next
const UTF8_RUN =
  /(?<![\x80-\xff])(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+(?![\x80-\xff])/g;

// ß” and É’ are valid UTF-8 by chance, for letters that hardly ever stand alone.
const CHANCE_UTF8 = /^[\xc8-\xcb\xdc-\xdf][\x80-\xbf]$/;

/**
 * Each run of non-ASCII bytes is UTF-8 if it can be, and else Windows-1252. So one damaged byte, or
 * one program with another encoding, does not spoil the rest of a log.
 */
function decodeEightBit(bytes: Buffer): string {
  const text = bytes.toString('utf8');
  if (!text.includes('\uFFFD')) return text;
  // Without `stream`, some versions of Node read Windows-1252 as Latin-1, which has no € or curly quotes.
  const windows1252 = new TextDecoder('windows-1252').decode(bytes, { stream: true });
  let mixed = '';
  let copied = 0;
  for (const { 0: run, index } of bytes.toString('latin1').matchAll(UTF8_RUN)) {
    if (CHANCE_UTF8.test(run)) continue;
    mixed += windows1252.slice(copied, index) + bytes.toString('utf8', index, index + run.length);
    copied = index + run.length;
  }
  return mixed + windows1252.slice(copied);
}
