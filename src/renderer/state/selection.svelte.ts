import { untrack } from 'svelte';
import type { Position } from '../../core/diagnostics/diagnostic';
import type { Destination, TreeAction } from '../../shared/contract';
import type { ByteRange, Details, TreeFocus } from '../../shared/views';
import { request } from '../bridge';
import { rowsToFetch, type CursorMove } from '../list/scrolling';
import { fallsShort } from '../places';
import { Latest } from './latest';
import {
  anchorOf,
  nextSelection,
  type OwnCursorPane,
  type SelectionEvent,
  type SelectionState,
} from './selection-state';
import type { Tab } from './tab.svelte';
import { toasts } from './toasts.svelte';
import { Turns } from './turns';

/** What the caller knows of a place: the pane that chose it, and its line and column. */
interface KnownPlace {
  readonly chosenIn?: OwnCursorPane;
  readonly position?: Position;
}

/**
 * The one selection that tree, source, details, table, tokens, results and problems share. This
 * class asks main for what a move needs; every change to the selection goes through `update`.
 */
export class PaneSelection {
  private state = $state.raw<SelectionState>({});

  // Each is derived on its own, so that a pane is drawn again only when its part changes.
  readonly caret = $derived(this.state.caret?.position);
  /** Where the caret is, or is on its way to. */
  readonly offset = $derived(this.state.caret?.offset);
  readonly node = $derived(this.state.node);
  readonly target = $derived(this.state.target);
  readonly span = $derived(this.state.span);
  readonly textRange = $derived(this.state.textRange);
  readonly jump = $derived(this.state.jump);

  /** What main has said about the selected node. */
  details = $state.raw<Details>();
  /** The source pane, while it is shown. */
  source: { selectAll(): void; loaded(): Promise<void> } | undefined;

  /** A place beyond what has been read, and where the caret was when it was asked for. */
  private unread: { place: Destination; caret: number | undefined } | undefined;
  private readonly turns = new Turns();
  private readonly detailsTask = new Latest();
  private readonly caretTask = new Latest();
  private readonly followTask = new Latest();

  constructor(private readonly tab: Tab) {}

  /** Not reactive: the panes look at it when the caret moves, to tell their own moves from others. */
  get chosenIn(): OwnCursorPane | undefined {
    return untrack(() => this.state.chosenIn);
  }

  update(event: SelectionEvent): void {
    this.state = nextSelection(
      untrack(() => this.state),
      event,
    );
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

  /** Resolves when the details describe the selected node, even one that a command has just made. */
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

  /** Lines are counted by the index, so after an edit this waits for the next check. */
  goTo(place: Destination): void {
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
      await this.visit({ from: token.offset, to: token.endOffset }, { chosenIn: 'tokens' });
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
      this.showNode(focus, 'centre');
      await this.highlight(focus);
    });
  }

  /** The same while typing, when the tree has to wait for the next check. */
  followTyping(position: Position): void {
    this.update({ type: 'caretMoved', position, version: this.tab.editing.version });
  }

  /** The index is a new one: finds the same node in it. The source pane stays as it is. */
  restore(): void {
    this.followTask.run(async () => {
      const { tab, state } = this;
      const { offset, version } = anchorOf(state);
      const sentCaret = state.caret?.movedInVersion === undefined ? state.caret : undefined;
      const followsCaret = state.caret !== sentCaret;
      const focus = await request('tree.reveal', { id: tab.id, offset, version });
      // The node that a command has made is in no earlier index. The next check will find it.
      const isBehind = focus !== undefined && focus.version < (version ?? 0);
      if (this.target !== state.target || (isBehind && !followsCaret)) return;
      if (!focus) {
        this.update({ type: 'nodeSelected', focus });
        this.details = undefined;
        tab.tree.cursor = -1;
      }
      this.showNode(focus, 'nearest');
      await this.highlight(focus);
      if (sentCaret && tab.editing.isChecked) await this.locateCaret(sentCaret.offset);
    });
  }

  /** Highlights a range of the checked text in the source pane, and puts the caret at its start. */
  showRange(span: ByteRange): void {
    this.sendCaret(span, {});
  }

  /** Shows a range in the source, and the node at its start in the tree. */
  async visit(span: ByteRange, known: KnownPlace = {}): Promise<void> {
    const { id, tree } = this.tab;
    this.sendCaret(span, known);
    const { count } = rowsToFetch(tree.viewport);
    const visited = await request('tree.visit', { id, offset: span.from, count });
    if (span.from === span.to) await this.highlight(visited?.focus);
    if (!visited) return;
    // All panes change in one frame, since drawing one costs more than the source takes to arrive.
    await this.source?.loaded();
    tree.focus(visited.focus, 'centre', visited.page);
    this.update({ type: 'nodeSelected', focus: visited.focus });
    this.details = visited.details ?? this.details;
  }

  refreshDetails(): void {
    const { node, tab } = this;
    if (!node) return;
    this.detailsTask.run(async () => {
      const details = await request('document.details', { id: tab.id, node });
      if (details && node === this.node) this.details = details;
    });
  }

  private sendCaret(span: ByteRange, { chosenIn, position }: KnownPlace): void {
    const { editing } = this.tab;
    const show = (present = span): void => this.update({ type: 'jumpWanted', span: present });
    this.update({ type: 'caretSent', offset: span.from, chosenIn });
    if (editing.isChecked) show();
    else this.inTurn(() => this.inPresentText(span, editing.status.checkedVersion).then(show));
    this.caretTask.run(() => this.locateCaret(span.from, position));
  }

  private async tryGoingTo(place: Destination): Promise<boolean> {
    const { id, status } = this.tab;
    const position = await request('source.locate', { id, place });
    if (!position) return true;
    const isUnread = status.state === 'reading' && fallsShort(position, place, status.lineCount);
    this.unread = isUnread ? { place, caret: this.offset } : undefined;
    if (!isUnread) await this.visit({ from: position.offset, to: position.offset }, { position });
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

  private async highlight(focus: TreeFocus | undefined): Promise<void> {
    const span = focus && (await this.inPresentText(focus.span, focus.version));
    this.update({ type: 'highlighted', span });
  }

  private async locateCaret(offset: number, known?: Position): Promise<void> {
    const position =
      known ?? (await request('source.locate', { id: this.tab.id, place: { offset } }));
    if (position) this.update({ type: 'caretLocated', position });
  }

  private showNode(focus: TreeFocus | undefined, align: 'nearest' | 'centre'): void {
    if (!focus) return;
    this.tab.tree.focus(focus, align);
    this.update({ type: 'nodeSelected', focus });
    this.refreshDetails();
  }
}
