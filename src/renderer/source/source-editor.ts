import { standardKeymap } from '@codemirror/commands';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, type ViewUpdate } from '@codemirror/view';
import { SourceMap } from '../../core/tree/view/source-map';
import type { ByteRange } from '../../shared/views';
import { request } from '../bridge';
import { Latest } from '../state/latest';
import type { Tab } from '../state/tab.svelte';
import { shownSlot, sourceAppearance, spanSlot, type Shown } from './extensions';
import { dispatchAndScroll, visibleRange, type ScrollTarget } from './view-geometry';
import { windowChanges } from './window-changes';

/** The window slides when the view comes this near to its edge. */
const MARGIN_BYTES = 16_384;

export interface ScrollState {
  readonly position: number;
  readonly share: number;
}

/** CodeMirror over a sliding window of the file. Outside this class, every place is a byte offset. */
export class SourceEditor {
  private readonly view: EditorView;
  private readonly loading = new Latest();
  /** The text selection, which may reach far beyond the window. */
  private range: { anchor: number; head: number };
  private hasNewMarks = false;
  private isDestroyed = false;

  constructor(
    parent: HTMLElement,
    private readonly tab: Tab,
    private readonly onScroll: (state: ScrollState) => void,
  ) {
    const caret = tab.selection.caret?.offset ?? 0;
    this.range = { anchor: caret, head: caret };
    const goToEdge = (offset: () => number) => (): boolean => {
      tab.selection.goTo({ offset: offset() });
      return true;
    };
    this.view = new EditorView({
      parent,
      extensions: [
        sourceAppearance(),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ 'aria-label': 'Source', 'data-pane': 'source' }),
        EditorView.updateListener.of((update) => this.updated(update)),
        EditorView.domEventHandlers({
          scroll: () => this.scrolled(),
          copy: () => this.copy(),
          cut: () => this.copy(),
          keydown: (event) => this.returnToCaret(event),
        }),
        keymap.of([
          { key: 'Mod-Home', mac: 'Cmd-ArrowUp', run: goToEdge(() => 0) },
          { key: 'Mod-End', mac: 'Cmd-ArrowDown', run: goToEdge(() => this.size) },
          { key: 'Mod-a', run: () => this.selectAll() },
          ...standardKeymap,
        ]),
      ],
    });
    this.bringIntoView(tab.sourceTop, 'start');
  }

  destroy(): void {
    this.isDestroyed = true;
    this.view.destroy();
  }

  mark(span: ByteRange | undefined): void {
    this.view.dispatch({ effects: spanSlot.set.of(span) });
  }

  /** Puts the caret at an offset, and shows it. */
  jumpTo(offset: number): void {
    this.range = { anchor: offset, head: offset };
    this.bringIntoView(offset, 'center');
  }

  /** Scrolls to a position, from 0 to 1, in the whole file. */
  seek(position: number): void {
    const { shown, view, size } = this;
    const offset = Math.round(position * size);
    if (!shown || !this.holds(offset) || offset === size) {
      this.bringIntoView(offset, 'center');
      return;
    }
    const { from, to } = shown.page;
    const { scrollHeight, clientHeight } = view.scrollDOM;
    view.scrollDOM.scrollTop = ((offset - from) / (to - from)) * (scrollHeight - clientHeight);
  }

  /** More of the file has been read, or its faults or matches have changed. */
  refresh(hasNewMarks: boolean): void {
    this.hasNewMarks ||= hasNewMarks;
    this.scrolled();
  }

  private get shown(): Shown | undefined {
    return this.view.state.field(shownSlot.field);
  }

  private get size(): number {
    return this.tab.status.sourceBytes;
  }

  private holds(offset: number): boolean {
    const page = this.shown?.page;
    if (!page) return false;
    const hasRoomAbove = page.atStart || offset >= page.from + MARGIN_BYTES;
    return hasRoomAbove && (page.to >= this.size || offset <= page.to - MARGIN_BYTES);
  }

  private visibleBytes(): ByteRange {
    const { view, shown } = this;
    if (!shown) return { from: this.tab.sourceTop, to: this.tab.sourceTop };
    const { from, to } = visibleRange(view);
    return { from: shown.map.offsetAt(from), to: shown.map.offsetAt(to) };
  }

  private bringIntoView(offset: number, align: 'start' | 'center'): void {
    this.loading.run(async () => {
      const { from, to } = this.visibleBytes();
      const isInView = this.shown !== undefined && offset >= from && offset < to;
      const shown = this.holds(offset) ? this.shown : await this.fetch(offset);
      const y = isInView && align === 'center' ? 'nearest' : align;
      if (shown) this.show(shown, { position: shown.map.positionAt(offset), y });
    });
  }

  private async fetch(around: number): Promise<Shown | undefined> {
    const page = await request('source.page', { id: this.tab.id, around });
    return page && { page, map: new SourceMap(page) };
  }

  private show(shown: Shown, target?: ScrollTarget): void {
    if (this.isDestroyed) return;
    const changes = shown === this.shown ? [] : windowChanges(this.shown, shown);
    const spec = { changes, effects: shownSlot.set.of(shown), selection: this.selectionIn(shown) };
    dispatchAndScroll(this.view, spec, target);
  }

  private selectionIn({ map }: Shown): { anchor: number; head: number } {
    return { anchor: map.positionAt(this.range.anchor), head: map.positionAt(this.range.head) };
  }

  private scrolled(): void {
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

  private async slideIfNearEdge(): Promise<void> {
    // A jump takes effect in the next frame; until then the view is where it was.
    await new Promise(requestAnimationFrame);
    if (this.isDestroyed) return;
    const { from, to } = this.visibleBytes();
    this.tab.sourceTop = from;
    if (!this.hasNewMarks && this.holds(from) && this.holds(to)) return;
    this.hasNewMarks = false;
    const shown = await this.fetch(Math.floor((from + to) / 2));
    if (shown) this.show(shown);
  }

  private updated({ state, transactions, geometryChanged }: ViewUpdate): void {
    const { shown } = this;
    if (geometryChanged) queueMicrotask(() => this.scrolled());
    if (!shown || !transactions.some((transaction) => transaction.isUserEvent('select'))) return;
    const { anchor, head, empty } = state.selection.main;
    const keepsAnchor = !empty && anchor === this.selectionIn(shown).anchor;
    const caret = shown.map.placeAt(head);
    this.range = {
      anchor: keepsAnchor ? this.range.anchor : shown.map.offsetAt(anchor),
      head: caret.offset,
    };
    this.tab.selection.followCaret(caret);
    this.tab.selection.textRange = this.textRange;
  }

  private get textRange(): ByteRange | undefined {
    const { anchor, head } = this.range;
    return anchor === head
      ? undefined
      : { from: Math.min(anchor, head), to: Math.max(anchor, head) };
  }

  /** After scrolling far away, an arrow key first leads back to the caret. */
  private returnToCaret({ key }: KeyboardEvent): boolean {
    const page = this.shown?.page;
    const { head } = this.range;
    const isAway = page && ((head < page.from && !page.atStart) || head > page.to);
    if (!isAway || !key.startsWith('Arrow')) return false;
    this.bringIntoView(head, 'center');
    return true;
  }

  private selectAll(): boolean {
    this.range = { anchor: 0, head: this.size };
    this.tab.selection.textRange = this.textRange;
    if (this.shown) this.view.dispatch({ selection: this.selectionIn(this.shown) });
    return true;
  }

  /** From the file, not the editor: that has the true line ends, and the part outside the window. */
  private copy(): boolean {
    const { textRange } = this;
    if (textRange) void request('source.copy', { id: this.tab.id, ...textRange });
    return true;
  }
}
