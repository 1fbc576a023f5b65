import type { StateEffect } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { SourceMap } from '../../core/view/source-map';
import type { ByteRange } from '../../shared/views';
import { request } from '../bridge';
import { Latest } from '../state/latest';
import type { Tab } from '../state/tab.svelte';
import { shownSlot, spanSlot, type Shown } from './slots';
import { dispatchAndScroll, visibleRange, type ScrollTarget } from './view-geometry';
import { hasRoomAround, showsSame, windowChanges } from './window-changes';

export interface ScrollState {
  readonly position: number;
  readonly share: number;
}

/** Keeps the editor filled with the part of the present text that is looked at. */
export class SlidingWindow {
  /** The text selection, which may reach far beyond the window. */
  range = { anchor: 0, head: 0, version: 0 };
  private readonly loading = new Latest();
  /** The mark of a new selection, until the editor has it. */
  private newSpan: StateEffect<unknown>[] = [];
  /** A selection that was made to the end of a file that is still being read. */
  private growing: SlidingWindow['range'] | undefined;
  private hasNewMarks = false;
  private isDestroyed = false;
  /** Ends the wait for a frame in `slideIfNearEdge`. */
  private endWait: (() => void) | undefined;

  constructor(
    private readonly view: EditorView,
    private readonly tab: Tab,
    private readonly onScroll: (state: ScrollState) => void,
  ) {
    const { offset = 0, textRange: { from, to } = { from: offset, to: offset } } = tab.selection;
    if (offset === from) this.select(to, from);
    else this.select(from, to);
    this.load(() => this.bringIntoView(tab.sourceTop, 'start'));
  }

  get shown(): Shown | undefined {
    return this.view.state.field(shownSlot.field);
  }

  get textRange(): ByteRange | undefined {
    const { anchor, head } = this.range;
    return anchor === head
      ? undefined
      : { from: Math.min(anchor, head), to: Math.max(anchor, head) };
  }

  get reachesBeyond(): boolean {
    const { textRange, shown } = this;
    return (
      !!textRange && !!shown && (textRange.from < shown.page.from || textRange.to > shown.page.to)
    );
  }

  get isGrowing(): boolean {
    return this.growing === this.range;
  }

  /** While the user types, the status is behind. While the file is being read, the page is. */
  get size(): number {
    const { status, version } = this.tab.editing;
    return status.version === version ? status.end : (this.current?.page.end ?? status.end);
  }

  get showsCaret(): boolean {
    const { head, version } = this.range;
    const page = this.current?.page;
    if (!page || version !== page.version || !this.loading.isSettled) return false;
    // A key must not run into the window's edge, which is no edge of the document.
    return this.holds(Math.min(head, this.size));
  }

  destroy(): void {
    this.isDestroyed = true;
  }

  select(anchor: number, head: number, version = this.tab.editing.version): void {
    this.range = { anchor, head, version };
    this.tab.selection.update({ type: 'textSelected', range: this.textRange });
  }

  /** The selection takes in the rest of the file too, as that is read. */
  selectToEnd(anchor: number): void {
    this.select(anchor, this.size);
    this.growing = this.tab.status.state === 'reading' ? this.range : undefined;
  }

  followReading(): void {
    if (this.isGrowing) this.selectToEnd(this.range.anchor);
  }

  selectionIn({ map }: Shown): { anchor: number; head: number } {
    return { anchor: map.positionAt(this.range.anchor), head: map.positionAt(this.range.head) };
  }

  /** Marks the selected node. A jump usually follows, and then one update shows both. */
  async mark(span: ByteRange | undefined): Promise<void> {
    this.newSpan = [spanSlot.set.of(span)];
    await Promise.resolve();
    await this.loading.settled();
    const effects = this.newSpan.splice(0);
    if (!this.isDestroyed && effects.length > 0) this.view.dispatch({ effects });
  }

  /** Puts the caret at an offset, and shows it. */
  jumpTo(offset: number): void {
    this.select(offset, offset);
    this.reveal();
  }

  /** Brings the moving end of the selection into view. */
  reveal(onShown?: () => void): void {
    const { head } = this.range;
    this.load(() => this.bringIntoView(head, 'center').then(onShown));
  }

  /** Resolves when the text that was asked for is in the editor. */
  loaded(): Promise<void> {
    return this.loading.settled();
  }

  async showCaret(): Promise<void> {
    await this.loading.settled();
    if (this.showsCaret || this.isDestroyed) return;
    this.load(async () => {
      await this.catchUp();
      if (!this.isDestroyed) await this.bringIntoView(this.range.head, 'center');
    });
    await this.loading.settled();
  }

  /** Scrolls to a position, from 0 to 1, in the whole file. */
  seek(position: number): void {
    const { shown, view, size } = this;
    const offset = Math.round(position * size);
    if (!shown || !this.holds(offset) || offset === size) {
      this.load(() => this.bringIntoView(offset, 'center'));
      return;
    }
    const { from, to } = shown.page;
    const { scrollHeight, clientHeight } = view.scrollDOM;
    view.scrollDOM.scrollTop = ((offset - from) / (to - from)) * (scrollHeight - clientHeight);
  }

  /** More of the file has been read, or its text, faults or matches have changed. */
  refresh(hasNewMarks: boolean): void {
    this.hasNewMarks ||= hasNewMarks;
    this.followReading();
    this.scrolled();
  }

  scrolled(): void {
    const page = this.shown?.page;
    if (this.isDestroyed) return;
    this.loading.runAfter(() => this.slideIfNearEdge());
    if (!page) return;
    const { scrollTop, scrollHeight, clientHeight } = this.view.scrollDOM;
    const [from, size] = [page.atStart ? 0 : page.from, Math.max(1, this.size)];
    const depth = scrollHeight > clientHeight ? scrollTop / (scrollHeight - clientHeight) : 0;
    const share = size > 1 ? ((page.to - from) / size) * (clientHeight / scrollHeight) : 1;
    this.onScroll({ position: (from + depth * (page.to - from)) / size, share });
  }

  /** What is shown, unless an edit from elsewhere has outdated it. */
  private get current(): Shown | undefined {
    const { shown } = this;
    return shown?.page.version === this.tab.editing.version ? shown : undefined;
  }

  private load(task: () => Promise<void>): void {
    this.loading.run(task);
    this.endWait?.();
  }

  private holds(offset: number): boolean {
    const page = this.current?.page;
    return page !== undefined && hasRoomAround(page, offset, this.size);
  }

  private visibleBytes(): ByteRange {
    const { view, shown } = this;
    if (!shown) return { from: this.tab.sourceTop, to: this.tab.sourceTop };
    const { from, to } = visibleRange(view);
    return { from: shown.map.offsetAt(from), to: shown.map.offsetAt(to) };
  }

  private async bringIntoView(offset: number, align: 'start' | 'center'): Promise<void> {
    const { from, to } = this.visibleBytes();
    const isInView = this.shown !== undefined && offset >= from && offset < to;
    const shown = this.holds(offset) ? this.shown : await this.fetch(offset);
    const y = isInView && align === 'center' ? 'nearest' : align;
    if (shown) this.show(shown, { position: shown.map.positionAt(offset), y });
  }

  /** Follows an edit that was not typed here with the selection, and with the top of the view. */
  private async catchUp(): Promise<void> {
    const { id, editing } = this.tab;
    const { range, shown, textRange } = this;
    const present = (
      version: number,
      { from, to }: ByteRange,
    ): Promise<(ByteRange & { version: number }) | undefined> =>
      request('edit.present', { id, version: Math.max(0, version), from, to });
    if (range.version !== editing.version) {
      const moved = await present(range.version, textRange ?? { from: range.head, to: range.head });
      if (moved && this.range === range) this.select(moved.from, moved.to, moved.version);
    }
    if (!shown || this.current || this.isDestroyed) return;
    const { from } = this.visibleBytes();
    const top = await present(shown.page.version, { from, to: from });
    if (top && !this.isDestroyed) await this.bringIntoView(top.from, 'start');
  }

  /** Gives nothing if more was typed meanwhile, or is being composed. */
  private async fetch(around: number): Promise<Shown | undefined> {
    const { id, editing } = this.tab;
    const page = await request('source.page', { id, around });
    if (!page) return undefined;
    editing.adopt(page.version);
    if (page.version === editing.version && !this.view.compositionStarted)
      return { page, map: new SourceMap(page) };
    this.hasNewMarks = true;
    return undefined;
  }

  private show(shown: Shown, target?: ScrollTarget): void {
    if (this.isDestroyed) return;
    const changes = shown === this.shown ? [] : windowChanges(this.shown, shown);
    const effects = [shownSlot.set.of(shown), ...this.newSpan.splice(0)];
    const spec = { changes, effects, selection: this.selectionIn(shown) };
    dispatchAndScroll(this.view, spec, target);
    // An edit above the caret changes its line.
    const { editing, selection } = this.tab;
    const { head, version } = this.range;
    const { page, map } = shown;
    const isEdited = editing.status.checkCount > 0 || !editing.isChecked;
    if (isEdited && version === page.version && head >= page.from && head <= page.to)
      selection.update({
        type: 'caretShifted',
        position: map.placeAt(map.positionAt(head)),
        version,
      });
  }

  private async slideIfNearEdge(): Promise<void> {
    // A jump takes effect in the next frame; until then the view is where it was.
    await new Promise<void>((resolve) => {
      this.endWait = resolve;
      requestAnimationFrame(() => resolve());
    });
    if (this.isDestroyed) return;
    if (this.loading.hasWaiting) {
      // The jump goes first. It may not scroll, and then nothing else would fetch new marks.
      this.loading.runAfter(() => this.slideIfNearEdge());
      return;
    }
    if (!this.current || this.range.version !== this.tab.editing.version) await this.catchUp();
    if (this.isDestroyed) return;
    const { from, to } = this.visibleBytes();
    this.tab.sourceTop = from;
    if (!this.hasNewMarks && this.holds(from) && this.holds(to)) return;
    this.hasNewMarks = false;
    const shown = await this.fetch(Math.floor((from + to) / 2));
    // While a file is being read, most new problems lie far from the view.
    const isNoNews = this.tab.status.state === 'reading' && showsSame(shown, this.shown);
    if (shown && !isNoNews) this.show(shown);
  }
}
