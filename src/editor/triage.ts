import * as vscode from 'vscode';
import * as z from 'zod/mini';
import type { Analysis } from '../core/diagnose/diagnosis';
import type { Failure } from '../core/parse/failure';
import type { ResolveOptions } from '../core/resolve/resolved';
import { UserError } from '../core/user-error';
import type { Presentation, Subject } from '../services/engine/jobs/analysis';
import type { Engine } from './engine';
import { setContext } from './support/commands';
import { Owner } from './support/owner';
import { setting } from './support/settings';

const CHOICES_KEY = 'choices';
const choicesSchema = z.catch(z.record(z.string(), z.string()), {});

/** The one failure that every view shows. A newer one cancels an older one, whose results never show. */
export class Triage extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private readonly opened = this.own(new vscode.EventEmitter<Subject>());
  /** Fires for each stage of an analysis: the frames first, then the trail, then git's evidence. */
  readonly onDidChange = this.changed.event;
  /** Fires when the user opens a subject, as soon as there is something to show of it. */
  readonly onDidOpen = this.opened.event;

  current?: Presentation;
  subject?: Subject;
  private work?: AbortController;
  private finished: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly engine: Engine,
    private readonly storage: vscode.Memento,
  ) {
    super();
  }

  /** Whether anything has been opened or cleared since the editor started. */
  get isInUse(): boolean {
    return this.work !== undefined;
  }

  /** Cancels what is under way. Whatever must fetch a failure before it can `open` it does so under this signal. */
  begin(): AbortSignal {
    this.work?.abort();
    this.work = new AbortController();
    return this.work.signal;
  }

  /** `quietly` brings no view to the front. */
  async open(subject: Subject, { quietly = false } = {}): Promise<void> {
    const signal = this.begin();
    const showFirst = (presentation: Presentation) => {
      this.subject = subject;
      this.show(presentation);
      if (!quietly) this.opened.fire(subject);
    };
    const stages =
      'failure' in subject
        ? this.analyze(subject.failure, signal, showFirst)
        : this.engine.run('diagnoseSymptom', subject.symptom, { signal }).then(showFirst);
    this.finished = stages;
    await stages;
    await this.addGitEvidence(signal);
  }

  clear(): void {
    this.begin();
    this.subject = undefined;
    this.show(undefined);
  }

  /** What is shown, once its diagnosis is in. */
  async settled(): Promise<Presentation> {
    await this.finished.catch(() => undefined);
    if (!this.current) throw new UserError('Analyze a stack trace first.');
    return this.current;
  }

  async analysis(): Promise<Analysis> {
    const { analysis } = await this.settled();
    if (!analysis) throw new UserError('This needs a stack trace, and only a symptom is known so far.');
    return analysis;
  }

  /** Remembers which of several files a frame stands for, and analyses again with that known. */
  async choose(key: string, path: string): Promise<void> {
    await this.storage.update(CHOICES_KEY, { ...this.resolveOptions().choices, [key]: path });
    if (this.subject) await this.open(this.subject, { quietly: true });
  }

  async forgetChoices(): Promise<void> {
    await this.storage.update(CHOICES_KEY, undefined);
  }

  resolveOptions(): ResolveOptions {
    return {
      pathMappings: setting('pathMappings'),
      ownCode: setting('ownCode'),
      libraryCode: setting('libraryCode'),
      choices: choicesSchema.parse(this.storage.get(CHOICES_KEY)),
    };
  }

  private async analyze(failure: Failure, signal: AbortSignal, showFirst: (first: Presentation) => void) {
    const located = await this.engine.run('locate', { failure, options: this.resolveOptions() }, { signal });
    showFirst(located.presentation);
    this.show(await this.engine.run('diagnose', located.failure, { signal }));
  }

  private async addGitEvidence(signal: AbortSignal): Promise<void> {
    const { current } = this;
    if (!current?.analysis || !vscode.workspace.isTrusted) return;
    const rows = await this.engine.run('gitEvidence', current.analysis, { signal });
    if (rows.length > 0) this.show({ ...current, rows: [...current.rows, ...rows] });
  }

  private show(presentation: Presentation | undefined): void {
    this.current = presentation;
    setContext('hasFailure', presentation !== undefined);
    this.changed.fire();
  }
}
