import { standardKeymap } from '@codemirror/commands';
import { EditorView, keymap, type ViewUpdate } from '@codemirror/view';
import { tick } from 'svelte';
import type { ByteRange } from '../../shared/views';
import type { Tab } from '../state/tab.svelte';
import { sourceAppearance } from './extensions';
import { foldKeys } from './fold-keys';
import { SlidingWindow, type ScrollState } from './sliding-window';
import { Typing, type TypingHost } from './typing';

const MAX_SETTLING_ROUNDS = 5;

/** CodeMirror over a sliding window of the text. Outside this class, every place is a byte offset. */
export class SourceEditor implements TypingHost {
  readonly view: EditorView;
  readonly window: SlidingWindow;
  private readonly typing: Typing;
  private height = 0;

  constructor(
    parent: HTMLElement,
    private readonly tab: Tab,
    onScroll: (state: ScrollState) => void,
  ) {
    this.typing = new Typing(this, tab);
    this.view = new EditorView({
      parent,
      extensions: [
        sourceAppearance(),
        this.typing.extension,
        EditorView.contentAttributes.of({
          'aria-label': 'Source',
          'data-pane': 'source',
          tabindex: '0',
        }),
        EditorView.updateListener.of((update) => this.updated(update)),
        EditorView.domEventHandlers({ scroll: () => this.window.scrolled() }),
        keymap.of([
          { key: 'Mod-Home', mac: 'Cmd-ArrowUp', run: () => this.goTo(tab.editing.status.start) },
          { key: 'Mod-End', mac: 'Cmd-ArrowDown', run: () => this.goTo(this.window.size) },
          { key: 'Mod-a', run: () => this.selectAll() },
          ...foldKeys,
          ...standardKeymap,
        ]),
      ],
    });
    this.window = new SlidingWindow(this.view, tab, onScroll);
  }

  get textRange(): ByteRange | undefined {
    return this.window.textRange;
  }

  get isSettled(): boolean {
    const { selection } = this.tab;
    return selection.isSettled && !selection.jump && this.window.showsCaret;
  }

  async settle(): Promise<void> {
    for (let round = 0; round < MAX_SETTLING_ROUNDS && !this.isSettled; round++) {
      await this.tab.selection.settled();
      // A jump reaches the editor through an effect.
      await tick();
      await this.window.showCaret();
    }
  }

  composed(): void {
    this.window.refresh(true);
  }

  destroy(): void {
    this.window.destroy();
    this.view.destroy();
  }

  private goTo(edge: number): boolean {
    const { selection } = this.tab;
    selection.textRange = undefined;
    this.window.jumpTo(edge, () => {
      const { shown } = this.window;
      if (shown) selection.followCaret(shown.map.placeAt(shown.map.positionAt(edge)));
    });
    return true;
  }

  private selectAll(): boolean {
    const { window, tab } = this;
    window.select(tab.editing.status.start, window.size);
    tab.selection.textRange = window.textRange;
    if (window.shown) this.view.dispatch({ selection: window.selectionIn(window.shown) });
    return true;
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
    const { anchor, head, empty } = state.selection.main;
    const keepsAnchor = !hasTyped && !empty && anchor === window.selectionIn(shown).anchor;
    const caret = shown.map.placeAt(head);
    window.select(
      keepsAnchor ? window.range.anchor : shown.map.offsetAt(anchor),
      caret.offset,
      shown.page.version,
    );
    if (hasTyped) tab.selection.followTyping(caret);
    else tab.selection.followCaret(caret);
    tab.selection.textRange = window.textRange;
  }
}
