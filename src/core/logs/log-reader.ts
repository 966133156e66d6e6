import { readReport } from '../sentry/read-report';
import { counted } from '../sentence';
import { baseName } from '../workspace';
import { BlockReader, type Block } from './blocks';
import { DamageFilter } from './damage';
import { ExcerptScanner, type Excerpt } from './excerpts';
import { fingerprint } from './fingerprint';
import type { Groups } from './groups';
import { LONGEST_TEXT } from './limits';
import type { LogPlace } from './logged-failure';
import { OccurrenceReader } from './occurrences';

export interface LogName {
  /** Empty for a paste. */
  file: string;
  /** The service of records that name none. */
  service?: string;
}

/** Sentry events and telemetry issues are far shorter than this, and can only be read whole. */
const LONGEST_REPORT = 2 ** 22;

/** Reads one input, of any size and in pieces of any size, into `groups`. */
export class LogReader {
  private held: string | undefined = '';
  private looksBinary?: boolean;
  private found = 0;
  private cutTraces = 0;
  /** In an export: the line of the file for each record from `first` on. */
  private records?: { first: number; fileLines: number[] };
  private readonly damage = new DamageFilter();
  private readonly occurrences = new OccurrenceReader();
  private readonly scanner = new ExcerptScanner((excerpt) => this.readExcerpt(excerpt));
  private readonly blocks = new BlockReader((block) => this.readBlock(block));

  constructor(
    private readonly groups: Groups,
    private readonly name: LogName,
  ) {}

  write(text: string): void {
    if (this.held === undefined) this.blocks.write(text);
    else if ((this.held += text).length > LONGEST_REPORT) this.release();
  }

  /** Returns notes on what was skipped. */
  end(): string[] {
    const reports = this.held === undefined ? undefined : readReport(this.held);
    for (const report of reports ?? []) {
      const occurrence = { fingerprint: fingerprint(report), line: 1, facts: {}, trace: () => report };
      this.groups.add(occurrence, this.placeOf(1));
    }
    if (reports) return [];
    this.release();
    this.blocks.end();
    this.scanner.end();
    const isSalvaged = this.found === 0 && this.salvage();
    return this.notes(isSalvaged);
  }

  private release(): void {
    const text = this.held ?? '';
    this.held = undefined;
    // eslint-disable-next-line no-control-regex -- Text has next to none of these.
    this.looksBinary ??= text.slice(0, 1000).split(/[\0-\x06\x0e-\x1a]/).length > 3;
    this.blocks.write(text);
  }

  private readBlock({ text, fileLines }: Block): void {
    if (fileLines) {
      const { first = 1, fileLines: earlier = [] } = this.records ?? {};
      const { firstLine } = this.scanner;
      this.records = { first: firstLine, fileLines: earlier.slice(firstLine - first).concat(fileLines) };
    }
    this.scanner.write(this.damage.filter(text, () => this.scanner.nextLine));
  }

  private readExcerpt(excerpt: Excerpt): void {
    for (const occurrence of this.occurrences.read(excerpt)) {
      this.found++;
      if (occurrence.isCut) this.cutTraces++;
      occurrence.facts.service ??= this.name.service;
      this.groups.add(occurrence, this.placeOf(occurrence.line));
    }
  }

  /** Part of a trace is better than none. */
  private salvage(): boolean {
    for (const { text, line } of this.damage.kept) {
      this.readExcerpt({ text, firstLine: line, owns: { from: 0, to: Infinity } });
    }
    return this.found > 0;
  }

  private placeOf(line: number): LogPlace {
    const { file } = this.name;
    if (!this.records) return { file, line };
    return { file, line: this.records.fileLines[line - this.records.first] ?? 1, record: line };
  }

  private notes(isSalvaged: boolean): string[] {
    const { count, kept } = this.damage;
    const first = this.placeOf(kept[0]?.line ?? 1);
    const { overlongLines } = this.blocks;
    const limit = `${LONGEST_TEXT / 2 ** 20} MB`;
    const where = `${count > 1 ? 'the first is ' : ''}${first.record ? 'record' : 'line'} ${first.record ?? first.line}`;
    const notes = [
      this.looksBinary && this.found === 0 && 'This is binary data, not text.',
      count > 0 && isSalvaged && 'The trace comes from a damaged record, and may be incomplete.',
      count > 0 && !isSalvaged && `Skipped ${counted(count, 'damaged line')} (${where}).`,
      overlongLines > 0 && `Skipped ${counted(overlongLines, 'line')} longer than ${limit}.`,
      this.cutTraces > 0 &&
        `Read only the start of ${counted(this.cutTraces, 'trace')}, as at most ${limit} are read at once.`,
    ];
    const prefix = this.name.file && `${baseName(this.name.file)}: `;
    return notes.filter((note) => note !== false && note !== undefined).map((note) => prefix + note);
  }
}
