import { parseDocument } from 'yaml';
import * as z from 'zod';
import { FORMAT_VERSION } from '../journal';
import { JournalError } from './journal-error';

export interface FrontMatter {
  fingerprint?: string;
  fingerprintVersion: number;
  /** The offset after the closing `---`. */
  end: number;
}

// ---⏎backtrail: 1⏎---, after a byte-order mark or empty lines
const FRONT_MATTER = /^\s*---[ \t]*[\r\n]([^]{0,10000}?)(?<=[\r\n])---[ \t]*(?=[\r\n]|$)/;

const wholeNumber = z
  .string()
  .regex(/^[1-9]\d{0,5}$/)
  .transform(Number);

const FIELDS = z.object({
  backtrail: wholeNumber,
  // Without these two, the journal is still found by its trace.
  fingerprint: z
    .string()
    .regex(/^[\w-]{1,64}$/)
    .optional()
    .catch(undefined),
  'fingerprint-version': wholeNumber.catch(1),
});

export function readFrontMatter(text: string): FrontMatter {
  const [block, yaml] = FRONT_MATTER.exec(text) ?? [];
  if (block === undefined || yaml === undefined) {
    throw new JournalError(1, 'The journal must start with three lines: `---`, `backtrail: 1` and `---`.');
  }
  // The failsafe schema reads every value as text, as a fingerprint such as `12e456789012` needs.
  const document = parseDocument(yaml.replace(/\r\n?/g, '\n').replace(/^\n/, ''), {
    schema: 'failsafe',
    logLevel: 'error',
  });
  const [error] = document.errors;
  if (error) {
    throw new JournalError((error.linePos?.[0].line ?? 0) + 1, 'The front matter is not valid YAML.');
  }
  const { data } = FIELDS.safeParse(
    Object.fromEntries(FIELDS.keyof().options.map((key) => [key, document.get(key)])),
  );
  if (!data)
    throw new JournalError(2, 'The front matter must hold the format version, as in `backtrail: 1`.');
  if (data.backtrail > FORMAT_VERSION) {
    throw new JournalError(
      2,
      `The journal has format version ${data.backtrail}, and this Backtrail knows version ${FORMAT_VERSION}. Update Backtrail.`,
    );
  }
  return {
    fingerprint: data.fingerprint,
    fingerprintVersion: data['fingerprint-version'],
    end: block.length,
  };
}

/** Whether a file means to be a journal, of any version and however mangled. */
export function isJournal(text: string): boolean {
  return /^backtrail:/m.test(FRONT_MATTER.exec(text)?.[1] ?? '');
}
