import type { Position } from '../../core/diagnostics/diagnostic';
import type { TreeNode } from '../../core/index/child-list';
import type { Place, TreeAction } from '../../shared/contract';
import type { Target } from '../../shared/edits';
import type { ByteRange, Details, TreeFocus } from '../../shared/views';
import { request } from '../bridge';
import { rowsToFetch, type CursorMove } from '../list/scrolling';
import { fallsShort } from '../places';
import { Latest } from './latest';
import type { Tab } from './tab.svelte';
import { toasts } from './toasts.svelte';
import { Turns } from './turns';

/** The one selection that tree, source, details, table, tokens, results and problems share. */
export class Selection {
  details = $state.raw<Details>();
  caret = $state.raw<Position>();
  /** The bytes that the source pane marks, in the present text. Lists name those of the checked one. */
  span = $state.raw<ByteRange>();
  /** An offset that the source pane has yet to bring into view. */
  jump = $state.raw<{ readonly offset: number }>();

  node = $state.raw<TreeNode>();

  /** Several tokens, or empty cells, can stand for one offset, so the caret cannot say which. */
  chosenIn: 'tokens' | 'table' | undefined;
  /** The text that the user has selected in the source pane. */
  textRange = $state.raw<ByteRange>();
  /** The source pane, while it is shown. */
  source: { selectAll(): void } | undefined;
  /** The selected node, in a form that outlasts edits. */
  target: Target | undefined;

  private wantedOffset: number | undefined;
  /** The caret, if that was moved last. The tree goes there again after each check. */
  private caretPlace: Pick<Target, 'version' | 'offset'> | undefined;
  /** A place beyond what has been read, and where the caret was when it was asked for. */
  private unread: { place: Place; caret: number | undefined } | undefined;
  private readonly turns = new Turns();
  private readonly detailsTask = new Latest();
  private readonly caretTask = new Latest();
  private readonly followTask = new Latest();

  constructor(private readonly tab: Tab) {}

  /** Where the caret is, or is on its way to. */
  get offset(): number | undefined {
    return this.wantedOffset ?? this.caret?.offset;
  }

  /** Whether the caret has arrived where it was sent. */
  get isSettled(): boolean {
    return this.turns.isIdle;
  }

  /** Resolves when the selected node and its details are known too. */
  async settled(): Promise<void> {
    await this.turns.idle();
    await this.followTask.settled();
    await this.detailsTask.settled();
  }

  /** For a dialog about the node: if a command has only just made it, that takes a check. */
  async described(): Promise<void> {
    await this.settled();
    if (this.target?.version === this.details?.version) return;
    await request('edit.whenChecked', { id: this.tab.id });
    this.restore();
    await this.settled();
  }

  /** The text selected in the source pane, or else that of the selected node. */
  async text(): Promise<string | undefined> {
    const { textRange, details, span, tab } = this;
    if (!textRange && details?.text && !details.text.clipped) return details.text.text;
    const range = textRange ?? span;
    return range && request('source.text', { id: tab.id, from: range.from, to: range.to });
  }

  /** Each step starts from where the one before ended, however fast keys are pressed. */
  inTurn(step: () => Promise<void> | void): void {
    void this.turns.take(step);
  }

  actOnTree(action: TreeAction, move: CursorMove = (cursor) => cursor): void {
    this.inTurn(async () => {
      const { id, tree } = this.tab;
      const focus = await request('tree.act', { id, index: tree.target(move), action });
      this.showNode(focus, 'nearest');
      if (focus) this.showRange(focus.span);
    });
  }

  /** Expands or collapses a line. The selection stays, unless that would hide it. */
  fold(index: number): void {
    this.inTurn(async () => {
      const { id, tree } = this.tab;
      const { cursor: before } = tree;
      const cursor = before < 0 ? undefined : before;
      const folded = await request('tree.fold', {
        id,
        index,
        cursor,
        ...rowsToFetch(tree.viewport),
      });
      if (!folded) return;
      const isShorter = folded.page.length < tree.length;
      tree.receive(folded.page);
      if (isShorter) tree.refresh();
      if (tree.cursor !== before || cursor === undefined) return;
      tree.cursor = folded.cursor ?? index;
      if (folded.cursor === undefined) this.actOnTree('select');
      else if (cursor === index) this.refreshDetails();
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

  /** The place is one in the present text, whose lines only its check can count. */
  goTo(place: Place): void {
    this.inTurn(async () => {
      if (!this.tab.editing.isChecked) await this.tab.editing.checked();
      if (!(await this.tryGoingTo(place)))
        toasts.show('done', 'The caret goes there once that part of the file has been read.');
    });
  }

  /** More has been read. A place that was asked for too early still counts, unless the user has moved. */
  readOn(): void {
    if (!this.unread) return;
    this.inTurn(async () => {
      const { unread } = this;
      this.unread = undefined;
      if (unread && unread.caret === this.offset && !this.tab.isCutShort)
        await this.tryGoingTo(unread.place);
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

  /** The user moved the caret in the source pane. */
  followCaret(caret: Position): void {
    this.followTyping(caret);
    const { version } = this.tab.editing;
    this.followTask.run(async () => {
      const focus = await request('tree.reveal', {
        id: this.tab.id,
        offset: caret.offset,
        version,
      });
      this.showNodeAtCaret(focus, 'centre');
      await this.mark(focus);
    });
  }

  placeCaretAt(caret: Position): void {
    this.caret = caret;
    this.wantedOffset &&= caret.offset;
  }

  followTyping(caret: Position): void {
    this.caret = caret;
    this.chosenIn = this.wantedOffset = undefined;
    this.caretPlace = { version: this.tab.editing.version, offset: caret.offset };
  }

  /** Puts the caret where a command has changed the text. */
  followEdit(target: Target): void {
    this.target = target;
    this.span = this.caretPlace = this.chosenIn = this.textRange = undefined;
    this.wantedOffset = target.offset;
    this.jump = { offset: target.offset };
  }

  /** The index is a new one: finds the same node in it. The source pane stays as it is. */
  restore(): void {
    this.followTask.run(async () => {
      const { caretPlace, target, wantedOffset, tab } = this;
      const { version, offset } = caretPlace ?? target ?? { version: undefined, offset: 0 };
      const focus = await request('tree.reveal', { id: tab.id, offset, version });
      // The node that a command has made is in no earlier index. The next check will find it.
      const isBehind = focus !== undefined && focus.version < (version ?? 0);
      if (this.target !== target || (isBehind && !caretPlace)) return;
      if (!focus) {
        this.node = this.details = this.target = undefined;
        tab.tree.cursor = -1;
      }
      this.showNodeAtCaret(focus, 'nearest');
      await this.mark(focus);
      if (wantedOffset !== undefined && tab.editing.isChecked) await this.placeCaret(wantedOffset);
    });
  }

  /** Marks a range in the source pane, and puts the caret at its start. */
  showRange(span: ByteRange): void {
    const { editing } = this.tab;
    const show = (present = span): void => {
      this.span = present;
      this.jump = { offset: present.from };
    };
    this.chosenIn = this.textRange = undefined;
    this.wantedOffset = span.from;
    if (editing.isChecked) show();
    else this.inTurn(() => this.inPresentText(span, editing.status.checkedVersion).then(show));
    this.caretTask.run(() => this.placeCaret(span.from));
  }

  /** Shows a range in the source, and the node at its start in the tree. */
  async visit(span: ByteRange, chosenIn?: Selection['chosenIn']): Promise<void> {
    this.showRange(span);
    this.chosenIn = chosenIn;
    const focus = await request('tree.reveal', { id: this.tab.id, offset: span.from });
    this.showNode(focus, 'centre');
    if (span.from === span.to) await this.mark(focus);
  }

  refreshDetails(): void {
    const { node, tab } = this;
    if (!node) return;
    this.detailsTask.run(async () => {
      this.details = (await request('document.details', { id: tab.id, node })) ?? this.details;
    });
  }

  private async tryGoingTo(place: Place): Promise<boolean> {
    const { id, status } = this.tab;
    const position = await request('source.locate', { id, place });
    if (!position) return true;
    const isUnread = status.state === 'reading' && fallsShort(position, place, status.lineCount);
    this.unread = isUnread ? { place, caret: this.offset } : undefined;
    if (!isUnread) await this.visit({ from: position.offset, to: position.offset });
    // The last report may have come while main was being asked.
    else if (this.tab.status !== status) this.readOn();
    return !isUnread;
  }

  private async inPresentText(
    { from, to }: ByteRange,
    version: number,
  ): Promise<ByteRange | undefined> {
    const { id, editing } = this.tab;
    if (version === editing.version) return { from, to };
    const present = await request('edit.present', { id, version, from, to });
    return present?.version === editing.version
      ? { from: present.from, to: present.to }
      : undefined;
  }

  private async mark(focus: TreeFocus | undefined): Promise<void> {
    this.span = focus && (await this.inPresentText(focus.span, focus.version));
  }

  private async placeCaret(offset: number): Promise<void> {
    const caret = await request('source.locate', { id: this.tab.id, place: { offset } });
    this.caret = caret ?? this.caret;
  }

  private showNodeAtCaret(focus: TreeFocus | undefined, align: 'nearest' | 'centre'): void {
    const { caretPlace } = this;
    this.showNode(focus, align);
    this.caretPlace = caretPlace;
  }

  private showNode(focus: TreeFocus | undefined, align: 'nearest' | 'centre'): void {
    if (!focus) return;
    this.tab.tree.focus(focus, align);
    this.node = focus.node;
    this.target = {
      version: focus.version,
      offset: focus.span.from,
      isText: focus.node.part !== 'node',
    };
    this.caretPlace = undefined;
    this.refreshDetails();
  }
}
