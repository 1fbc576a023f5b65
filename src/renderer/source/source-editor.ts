import { standardKeymap } from '@codemirror/commands';
import { EditorView, keymap, type ViewUpdate } from '@codemirror/view';
import { tick } from 'svelte';
import type { ByteRange } from '../../shared/views';
import type { Tab } from '../state/tab.svelte';
import { sourceAppearance } from './extensions';
import { foldKeys } from './fold-keys';
import { Selecting } from './selecting';
import { SlidingWindow, type ScrollState } from './sliding-window';
import { Typing, type TypingHost } from './typing';

const MAX_SETTLING_ROUNDS = 5;

/** CodeMirror over a sliding window of the text. Outside this class, every place is a byte offset. */
export class SourceEditor implements TypingHost {
  readonly view: EditorView;
  readonly window: SlidingWindow;
  private readonly typing: Typing;
  private readonly selecting: Selecting;
  private height = 0;

  constructor(
    parent: HTMLElement,
    private readonly tab: Tab,
    onScroll: (state: ScrollState) => void,
  ) {
    this.typing = new Typing(this, tab);
    this.selecting = new Selecting(this, tab);
    this.view = new EditorView({
      parent,
      extensions: [
        sourceAppearance(),
        this.typing.extension,
        this.selecting.extension,
        EditorView.contentAttributes.of({
          'aria-label': 'Source',
          'data-pane': 'source',
          tabindex: '0',
        }),
        EditorView.updateListener.of((update) => this.updated(update)),
        EditorView.domEventHandlers({ scroll: () => this.window.scrolled() }),
        keymap.of([...foldKeys, ...standardKeymap]),
      ],
    });
    this.window = new SlidingWindow(this.view, tab, onScroll);
    tab.selection.source = this;
  }

  get textRange(): ByteRange | undefined {
    return this.window.textRange;
  }

  get replacedRange(): ByteRange {
    const { head } = this.window.range;
    // The caret may not have been moved yet, and text never goes before the byte order mark.
    const caret = Math.max(head, this.tab.editing.status.start);
    return this.textRange ?? { from: caret, to: caret };
  }

  get reachesBeyond(): boolean {
    return this.window.reachesBeyond;
  }

  get isSelectionGrowing(): boolean {
    return this.window.isGrowing;
  }

  get isSettled(): boolean {
    const { selection } = this.tab;
    return selection.isSettled && !selection.jump && this.window.showsCaret;
  }

  async settle(): Promise<void> {
    this.window.followReading();
    for (let round = 0; round < MAX_SETTLING_ROUNDS && !this.isSettled; round++) {
      await this.tab.selection.settled();
      // A jump reaches the editor through an effect.
      await tick();
      await this.window.showCaret();
    }
  }

  loaded(): Promise<void> {
    return this.window.loaded();
  }

  composed(): void {
    this.window.refresh(true);
  }

  pasted(offset: number): void {
    this.selecting.select(offset, offset, (caret) => this.tab.selection.followTyping(caret));
  }

  selectAll(): void {
    const { editing } = this.tab;
    // Only keys that came before need to be waited for: there is no cause to scroll to the caret.
    if (editing.isIdle && this.tab.selection.isSettled && !this.tab.selection.jump)
      this.selecting.selectAll();
    else this.typing.hold(false, () => this.selecting.selectAll());
  }

  destroy(): void {
    if (this.tab.selection.source === this) this.tab.selection.source = undefined;
    this.window.destroy();
    this.view.destroy();
  }

  /** A panel that opens must not cover the line that is being typed. */
  private resized(): void {
    const { view, height: before } = this;
    const { scrollTop, clientHeight } = view.scrollDOM;
    const { head } = view.state.selection.main;
    this.height = clientHeight;
    if (clientHeight < before && view.hasFocus) {
      const { top, bottom } = view.lineBlockAt(head);
      if (bottom > scrollTop && top < scrollTop + before)
        view.dispatch({ effects: EditorView.scrollIntoView(head) });
    }
    this.window.scrolled();
  }

  private updated(update: ViewUpdate): void {
    const { state, transactions, geometryChanged } = update;
    const { window, tab } = this;
    if (geometryChanged) queueMicrotask(() => this.resized());
    const hasTyped = this.typing.report(update);
    const hasMoved = transactions.some((transaction) => transaction.isUserEvent('select'));
    const shown = hasTyped || hasMoved ? window.shown : undefined;
    if (!shown) return;
    if (!hasTyped) {
      this.selecting.moved(update, shown);
      return;
    }
    const { anchor, head } = state.selection.main;
    const caret = shown.map.placeAt(head);
    window.select(shown.map.offsetAt(anchor), caret.offset, shown.page.version);
    tab.selection.followTyping(caret);
  }
}
