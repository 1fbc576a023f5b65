import type { Position } from '../../core/diagnostics/diagnostic';
import type { TreeNode } from '../../core/tree/child-list';
import type { Place, ProblemAction, TreeAction } from '../../shared/contract';
import type { ByteRange, Details, ProblemFocus, TreeFocus } from '../../shared/views';
import { request } from '../bridge';
import type { CursorMove } from '../list/scrolling';
import { Latest } from './latest';
import type { Tab } from './tab.svelte';

/** The one selection that tree, source, details, table, tokens, results and problems share. */
export class Selection {
  details = $state.raw<Details>();
  problem = $state.raw<ProblemFocus['problem']>();
  caret = $state.raw<Position>();
  /** The bytes that the source pane marks. */
  span = $state.raw<ByteRange>();
  /** An offset that the source pane has yet to bring into view. */
  jump = $state.raw<{ readonly offset: number }>();

  node = $state.raw<TreeNode>();

  /** Several tokens, or empty cells, can stand for one offset, so the caret cannot say which. */
  chosenIn: 'tokens' | 'table' | undefined;
  /** The text that the user has selected in the source pane. */
  textRange: ByteRange | undefined;

  private wantedOffset: number | undefined;
  private steps: Promise<unknown> = Promise.resolve();
  private readonly detailsTask = new Latest();
  private readonly caretTask = new Latest();
  private readonly followTask = new Latest();

  constructor(private readonly tab: Tab) {}

  /** Where the caret is, or is on its way to. */
  get offset(): number | undefined {
    return this.wantedOffset ?? this.caret?.offset;
  }

  /** The text selected in the source pane, or else that of the selected node. */
  async text(): Promise<string | undefined> {
    const { textRange, details, span, tab } = this;
    if (!textRange && details?.text && !details.text.clipped) return details.text.text;
    const range = textRange ?? span;
    return range && request('source.text', { id: tab.id, from: range.from, to: range.to });
  }

  actOnTree(action: TreeAction, move: CursorMove = (cursor) => cursor): void {
    this.inTurn(async () => {
      const { id, tree } = this.tab;
      const focus = await request('tree.act', { id, index: tree.target(move), action });
      this.showNode(focus, 'nearest');
      if (focus) this.showRange(focus.span);
    });
  }

  /** Selects a line of the tree, and leaves the source pane where it is. */
  selectQuietly(index: number): void {
    this.inTurn(async () => {
      const focus = await request('tree.act', { id: this.tab.id, index, action: 'select' });
      this.showNode(focus, 'nearest');
    });
  }

  goToChild(parent: number, position: number): void {
    this.inTurn(async () => {
      const focus = await request('tree.child', { id: this.tab.id, parent, position });
      this.showNode(focus, 'centre');
      if (focus) this.showRange(focus.span);
    });
  }

  goTo(place: Place): void {
    this.inTurn(async () => {
      const position = await request('source.locate', { id: this.tab.id, place });
      if (position) await this.visit({ from: position.offset, to: position.offset });
    });
  }

  selectToken(move: CursorMove): void {
    this.inTurn(async () => {
      const { id, tokens } = this.tab;
      const index = tokens.target(move);
      const token = await request('tokens.get', { id, index });
      if (!token) return;
      tokens.focus({ index }, 'nearest');
      await this.visit({ from: token.offset, to: token.endOffset }, 'tokens');
    });
  }

  actOnProblems(action: ProblemAction, move: CursorMove = (cursor) => cursor): void {
    this.inTurn(async () => {
      const { id, problems } = this.tab;
      const index = problems.target(move);
      await this.showProblem(await request('problems.act', { id, index, action }));
    });
  }

  stepProblem(direction: 1 | -1): void {
    this.inTurn(async () => {
      const { problem, offset, tab } = this;
      const current = problem?.diagnostic.offset === offset ? problem?.order : undefined;
      await this.showProblem(
        await request('problems.step', { id: tab.id, direction, current, offset }),
      );
    });
  }

  /** The user moved the caret in the source pane. */
  followCaret(caret: Position): void {
    this.caret = caret;
    this.chosenIn = this.wantedOffset = undefined;
    this.followTask.run(async () => {
      const focus = await request('tree.reveal', { id: this.tab.id, offset: caret.offset });
      this.showNode(focus, 'centre');
      this.span = focus?.span;
    });
  }

  /** Marks a range in the source pane, and puts the caret at its start. */
  showRange(span: ByteRange): void {
    this.span = span;
    this.chosenIn = this.textRange = undefined;
    this.wantedOffset = span.from;
    this.jump = { offset: span.from };
    this.caretTask.run(() => this.placeCaret(span.from));
  }

  refreshDetails(): void {
    const { node, tab } = this;
    if (!node) return;
    this.detailsTask.run(async () => {
      this.details = (await request('document.details', { id: tab.id, node })) ?? this.details;
    });
  }

  /** New problems shift the lines of the list, so the chosen one is looked up again. */
  refreshProblem(): void {
    this.inTurn(async () => {
      const { problem, tab } = this;
      if (!problem) return;
      const { offset } = problem.diagnostic;
      const focus = await request('problems.step', { id: tab.id, direction: 1, offset });
      const isStillThere = focus?.problem?.diagnostic.offset === offset;
      if (problem.diagnostic.severity === 'note' && !isStillThere) return;
      tab.problems.cursor = isStillThere ? focus.index : -1;
      this.problem = isStillThere ? focus.problem : undefined;
    });
  }

  private async placeCaret(offset: number): Promise<void> {
    const caret = await request('source.locate', { id: this.tab.id, place: { offset } });
    this.caret = caret ?? this.caret;
  }

  /** Shows a range in the source, and the node at its start in the tree. */
  async visit(span: ByteRange, chosenIn?: Selection['chosenIn']): Promise<void> {
    this.showRange(span);
    this.chosenIn = chosenIn;
    const focus = await request('tree.reveal', { id: this.tab.id, offset: span.from });
    this.showNode(focus, 'centre');
    if (span.from === span.to) this.span = focus?.span;
  }

  private async showProblem(focus: ProblemFocus | undefined): Promise<void> {
    if (!focus) return;
    this.tab.problems.focus(focus, 'nearest');
    this.problem = focus.problem;
    const diagnostic = focus.problem?.diagnostic;
    if (diagnostic) await this.visit({ from: diagnostic.offset, to: diagnostic.endOffset });
  }

  private showNode(focus: TreeFocus | undefined, align: 'nearest' | 'centre'): void {
    if (!focus) return;
    this.tab.tree.focus(focus, align);
    this.node = focus.node;
    this.refreshDetails();
  }

  /** Each step starts from where the one before ended, however fast keys are pressed. */
  inTurn(step: () => Promise<void> | void): void {
    const turn = this.steps.then(step);
    this.steps = Promise.allSettled([turn]);
    // A branch with no handler, so that a failure is still reported.
    void turn.then();
  }
}
