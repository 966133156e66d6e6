import { messageOf } from '../../core/user-error';
import { Owner } from '../support/owner';
import { withoutLinks } from '../support/text';
import { Tree } from '../support/tree';
import { type JournalActions, journalNodes, type NumberedHypothesis } from './journal-nodes';
import type { Journals } from './journals';

/** The Journal view. The file is the truth: this only shows it, and only while it is on screen. */
export class JournalView extends Owner {
  readonly tree = this.own(new Tree<NumberedHypothesis>('backtrail.journal'));
  private isLoading = false;
  private isStale = false;

  constructor(
    private readonly journals: Journals,
    private readonly actions: JournalActions,
  ) {
    super();
    this.own(journals.onDidChange(() => void this.refresh()));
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
      const state = await this.journals.state();
      view.message = undefined;
      view.description = state.track && `${state.track.track} track`;
      this.tree.show(journalNodes(state, this.actions));
    } catch (error) {
      view.message = withoutLinks(messageOf(error));
      this.tree.show([]);
    }
  }
}
