import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../core/user-error';
import type { Backtrail } from '../backtrail';
import { Owner } from '../support/owner';
import { withoutLinks } from '../support/text';
import { Tree } from '../support/tree';
import type { NumberedHypothesis } from './hypotheses';
import { journalNodes } from './journal-nodes';
import type { JournalState } from './journals';

/** The Journal view. The file is the truth: this only shows it, and only while it is on screen. */
export class JournalView extends Owner {
  readonly tree = this.own(new Tree<NumberedHypothesis>('backtrail.journal'));
  private isLoading = false;
  private isStale = false;
  private shown?: JournalState;

  constructor(private readonly backtrail: Backtrail) {
    super();
    this.own(backtrail.journals.onDidChange(() => void this.refresh()));
    this.tree.whenVisible(() => void this.refresh());
  }

  /** However fast the user types, one load is under way and at most one follows it. */
  private async refresh(): Promise<void> {
    this.isStale = true;
    if (this.isLoading) return;
    this.isLoading = true;
    while (this.isStale && this.tree.view.visible) {
      this.isStale = false;
      await this.load();
    }
    this.isLoading = false;
  }

  private async load(): Promise<void> {
    const { view } = this.tree;
    try {
      const state = await this.backtrail.journals.state();
      // One change is reported several times, and a row cannot be acted on while the editor redraws it.
      if (isDeepStrictEqual(state, this.shown)) return;
      this.shown = state;
      view.message = state.current?.problem && withoutLinks(state.current.problem.message);
      view.description = state.track && `${state.track.track} track`;
      this.tree.show(journalNodes(state, this.backtrail));
    } catch (error) {
      this.shown = undefined;
      view.message = withoutLinks(messageOf(error));
      this.tree.show([]);
    }
  }
}
