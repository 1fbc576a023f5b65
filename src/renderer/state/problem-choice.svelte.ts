import type { ProblemAction } from '../../shared/contract';
import type { ProblemFocus } from '../../shared/views';
import { request } from '../bridge';
import type { CursorMove } from '../list/scrolling';
import { Latest } from './latest';
import type { Tab } from './tab.svelte';

/** The problem that is chosen in the list. Choosing one moves the document's selection to it. */
export class ProblemChoice {
  problem = $state.raw<ProblemFocus['problem']>();
  /** The version of the text in which the problem was found. */
  private version = 0;
  private readonly refreshing = new Latest();

  constructor(private readonly tab: Tab) {}

  act(action: ProblemAction, move: CursorMove = (cursor) => cursor): void {
    this.tab.selection.inTurn(async () => {
      const { id, problems } = this.tab;
      const index = problems.target(move);
      await this.show(await request('problems.act', { id, index, action }));
    });
  }

  step(direction: 1 | -1): void {
    this.tab.selection.inTurn(async () => {
      const { problem, tab } = this;
      const { offset } = tab.selection;
      const current = problem?.diagnostic.offset === offset ? problem?.order : undefined;
      await this.show(await request('problems.step', { id: tab.id, direction, current, offset }));
    });
  }

  /**
   * New problems shift the lines of the list, so the chosen one is looked up again. After an edit
   * has mended it, the next one takes its place.
   */
  refresh(): void {
    this.refreshing.run(async () => {
      const { problem, version, tab } = this;
      if (!problem) return;
      const { offset, severity } = problem.diagnostic;
      const { checkedVersion } = tab.editing.status;
      const focus = await request('problems.step', { id: tab.id, direction: 1, offset, version });
      if (this.problem !== problem) return;
      const isEdited = version !== checkedVersion;
      const isFound = isEdited || focus?.problem?.diagnostic.offset === offset;
      if (severity === 'note' && !isFound) return;
      if (focus && isEdited) tab.problems.focus(focus, 'nearest');
      tab.problems.cursor = isFound ? (focus?.index ?? -1) : -1;
      this.problem = isFound ? focus?.problem : undefined;
      this.version = checkedVersion;
    });
  }

  private async show(focus: ProblemFocus | undefined): Promise<void> {
    if (!focus) return;
    this.tab.problems.focus(focus, 'nearest');
    this.problem = focus.problem;
    this.version = this.tab.editing.status.checkedVersion;
    const diagnostic = focus.problem?.diagnostic;
    if (diagnostic)
      await this.tab.selection.visit({ from: diagnostic.offset, to: diagnostic.endOffset });
  }
}
