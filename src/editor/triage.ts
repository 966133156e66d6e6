import * as vscode from 'vscode';
import * as z from 'zod/mini';
import type { Analysis } from '../core/diagnose/diagnosis';
import type { Subject } from '../core/journal/journal';
import type { Failure } from '../core/parse/failure';
import type { ResolveOptions } from '../core/resolve/resolved';
import { UserError } from '../core/user-error';
import type { Presentation, Question } from '../services/engine/jobs/analysis';
import type { TouchingCommit } from '../services/git/blame';
import type { Engine } from './engine';
import { setContext } from './support/commands';
import { Owner } from './support/owner';
import { setting } from './support/settings';

const CHOICES_KEY = 'choices';
const choicesSchema = z.catch(z.record(z.string(), z.string()), {});

/** The one failure that every view shows. A newer one cancels an older one, whose results never show. */
export class Triage extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private readonly opened = this.own(new vscode.EventEmitter<Question>());
  /** Fires for each stage of an analysis: the frames first, then the trail, then git's evidence. */
  readonly onDidChange = this.changed.event;
  /** Fires when the user opens a failure, as soon as there is something to show of it. */
  readonly onDidOpen = this.opened.event;

  question?: Question;
  current?: Presentation & { commits?: TouchingCommit[] };
  private request?: AbortController;
  private work = new AbortController();
  private diagnosed: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly engine: Engine,
    private readonly storage: vscode.Memento,
  ) {
    super();
  }

  get failure(): Failure | undefined {
    return this.question && 'failure' in this.question ? this.question.failure : undefined;
  }

  /** Whether anything has been asked for or cleared since the editor started. */
  get isInUse(): boolean {
    return this.request !== undefined;
  }

  /** Aborts when another failure is opened. */
  get signal(): AbortSignal {
    return this.work.signal;
  }

  /**
   * Whatever must read or fetch a failure before it can `open` it does so under this signal, which the
   * next request aborts. The failure on screen is left alone, since the request may come to nothing.
   */
  begin(): AbortSignal {
    this.request?.abort();
    this.request = new AbortController();
    return this.request.signal;
  }

  /** `quietly` brings no view to the front. */
  async open(question: Question, { quietly = false } = {}): Promise<void> {
    const signal = this.replaceWork();
    const showFirst = (presentation: Presentation) => {
      this.question = question;
      this.show(presentation);
      if (!quietly) this.opened.fire(question);
    };
    if ('symptom' in question) {
      showFirst(await this.engine.run('diagnoseSymptom', question.symptom, { signal }));
      return;
    }
    const input = { failure: question.failure, options: this.resolveOptions() };
    const { failure, presentation, revision, note } = await this.engine.run('locate', input, { signal });
    const diagnosed = this.engine.run('diagnose', failure, { signal }).then((full) => {
      this.show(full);
      return full;
    });
    this.diagnosed = diagnosed;
    showFirst(presentation);
    const full = await diagnosed;
    if (!full.finding || !('failure' in full.finding) || !vscode.workspace.isTrusted) return;
    const git = await this.engine.run('gitEvidence', { analysis: full.finding, revision, note }, { signal });
    const rows = [...full.rows.toSpliced(1, 0, ...git.warnings), ...git.rows];
    if (rows.length > full.rows.length) this.show({ ...full, rows, commits: git.commits });
  }

  clear(): void {
    this.replaceWork();
    this.question = undefined;
    this.show(undefined);
  }

  /** What is shown, once its diagnosis is in. */
  async settled(): Promise<Presentation & { finding: Subject }> {
    await this.diagnosed.catch(() => undefined);
    const { current } = this;
    if (!current?.finding) throw new UserError('Analyze a stack trace first.');
    return { ...current, finding: current.finding };
  }

  async analysis(): Promise<Analysis> {
    const { finding } = await this.settled();
    if ('symptom' in finding)
      throw new UserError('This needs a stack trace, and only a symptom is known so far.');
    return finding;
  }

  /** Remembers which of several files a frame stands for, and analyses again with that known. */
  async choose(key: string, path: string): Promise<void> {
    await this.storage.update(CHOICES_KEY, { ...this.resolveOptions().choices, [key]: path });
    if (this.question) await this.open(this.question, { quietly: true });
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

  private replaceWork(): AbortSignal {
    this.begin();
    this.work.abort();
    this.work = new AbortController();
    return this.work.signal;
  }

  private show(presentation: typeof this.current): void {
    this.current = presentation;
    setContext('hasFailure', presentation !== undefined);
    setContext('hasTrace', presentation?.diagram !== undefined);
    this.changed.fire();
  }
}
