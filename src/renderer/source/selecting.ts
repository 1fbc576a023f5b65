import {
  EditorState,
  type Extension,
  type Transaction,
  type TransactionSpec,
} from '@codemirror/state';
import { EditorView, keymap, type KeyBinding, type ViewUpdate } from '@codemirror/view';
import type { Position } from '../../core/diagnostics/diagnostic';
import { request } from '../bridge';
import type { Tab } from '../state/tab.svelte';
import type { SlidingWindow } from './sliding-window';
import type { Shown } from './slots';

type Edge = 'start' | 'end';

/** A column that no line has, so that asking for it finds the line's end. */
const LAST_COLUMN = Number.MAX_SAFE_INTEGER;

/**
 * CodeMirror can select only within the window that it holds. These are the ways to select that
 * reach further: their ends are byte offsets, and the editor shows the part that it has.
 */
export class Selecting {
  /** Whether the mouse is moving one end of a selection whose other end is already known. */
  private isExtending = false;

  constructor(
    private readonly host: { readonly view: EditorView; readonly window: SlidingWindow },
    private readonly tab: Tab,
  ) {}

  get extension(): Extension {
    const bind = (
      keys: Pick<KeyBinding, 'key' | 'mac'>,
      move: (extend: boolean) => boolean,
    ): KeyBinding => ({ ...keys, run: () => move(false), shift: () => move(true) });
    return [
      keymap.of([
        bind({ key: 'Mod-Home' }, (extend) => this.toDocumentEdge('start', extend)),
        bind({ key: 'Mod-End' }, (extend) => this.toDocumentEdge('end', extend)),
        bind({ mac: 'Cmd-ArrowUp' }, (extend) => this.toDocumentEdge('start', extend)),
        bind({ mac: 'Cmd-ArrowDown' }, (extend) => this.toDocumentEdge('end', extend)),
        bind({ key: 'Home' }, (extend) => this.toLineEdge('start', extend)),
        bind({ key: 'End' }, (extend) => this.toLineEdge('end', extend)),
        bind({ mac: 'Cmd-ArrowLeft' }, (extend) => this.toLineEdge('start', extend)),
        bind({ mac: 'Cmd-ArrowRight' }, (extend) => this.toLineEdge('end', extend)),
        ...['ArrowLeft', 'ArrowUp'].map((key) => ({ key, run: () => this.collapse('start') })),
        ...['ArrowRight', 'ArrowDown'].map((key) => ({ key, run: () => this.collapse('end') })),
      ]),
      EditorView.domEventObservers({
        mousedown: ({ shiftKey }) => void (this.isExtending = shiftKey),
        click: (event) => this.clicked(event),
      }),
      // Once the window has slid, CodeMirror no longer knows where a drag began.
      EditorView.updateListener.of(({ docChanged }) => void (this.isExtending ||= docChanged)),
      EditorState.transactionFilter.of((transaction) => this.withTrueAnchor(transaction)),
    ];
  }

  selectAll(): void {
    const { view, window } = this.host;
    window.selectToEnd(this.tab.editing.status.start);
    if (window.shown) view.dispatch({ selection: window.selectionIn(window.shown) });
  }

  /** Selects any range, and shows its moving end. */
  select(anchor: number, head: number, follow?: (caret: Position) => void): void {
    this.host.window.select(anchor, head);
    this.showHead(follow);
  }

  /** The user has moved the editor's selection. */
  moved({ state, transactions }: ViewUpdate, shown: Shown): void {
    const { window } = this.host;
    const { anchor, head, empty } = state.selection.main;
    const isByMouse = transactions.some((one) => one.isUserEvent('select.pointer'));
    const keepsAnchor = isByMouse
      ? this.isExtending
      : !empty && anchor === window.selectionIn(shown).anchor;
    const caret = shown.map.placeAt(head);
    const from = keepsAnchor ? window.range.anchor : shown.map.offsetAt(anchor);
    window.select(from, caret.offset, shown.page.version);
    this.tab.selection.followCaret(caret);
  }

  private showHead(
    follow = (caret: Position): void => this.tab.selection.followCaret(caret),
  ): void {
    const { window } = this.host;
    const { head } = window.range;
    window.reveal(() => {
      const map = window.shown?.map;
      if (map) follow(map.placeAt(map.positionAt(head)));
    });
  }

  private toDocumentEdge(edge: Edge, extend: boolean): true {
    const { window } = this.host;
    const { start } = this.tab.editing.status;
    // A caret that has not been moved yet is before the byte order mark.
    const anchor = Math.max(start, window.range.anchor);
    const head = edge === 'start' ? start : window.size;
    if (extend && edge === 'end') {
      window.selectToEnd(anchor);
      this.showHead();
    } else this.select(extend ? anchor : head, head);
    return true;
  }

  private collapse(edge: Edge): boolean {
    const { reachesBeyond, textRange } = this.host.window;
    if (!reachesBeyond || !textRange) return false;
    const offset = edge === 'start' ? textRange.from : textRange.to;
    this.select(offset, offset);
    return true;
  }

  /** The first press goes to the edge of the row on screen. The second must not stop at a fold. */
  private toLineEdge(edge: Edge, extend: boolean): boolean {
    const { view, window } = this.host;
    const { main } = view.state.selection;
    const isAtRowEdge = view.moveToLineBoundary(main, edge === 'end').head === main.head;
    if (!isAtRowEdge || !this.goesOnPast(edge, main.head)) return false;
    const { anchor } = window.range;
    this.withLine(({ from, to }) => {
      const head = edge === 'start' ? from : to;
      this.select(extend ? anchor : head, head);
    });
    return true;
  }

  /** Three clicks select a line, with all its folds. */
  private clicked({ detail, shiftKey, clientX: x, clientY: y }: MouseEvent): void {
    if (detail !== 3 || shiftKey) return;
    const { view, window } = this.host;
    const position = view.posAtCoords({ x, y }, false);
    if (!this.goesOnPast('start', position) && !this.goesOnPast('end', position)) return;
    this.withLine(({ from, to }) => {
      window.select(from, to);
      if (window.shown) view.dispatch({ selection: window.selectionIn(window.shown) });
    }, position);
  }

  /** Whether the document's line at `position` is longer, on that side, than the editor's. */
  private goesOnPast(edge: Edge, position: number): boolean {
    const { view, window } = this.host;
    if (!window.shown) return false;
    const { page, map } = window.shown;
    const { number, to } = view.state.doc.lineAt(position);
    if (edge === 'start') return map.lineNumber(number) === undefined;
    return to < page.text.length ? page.widths[to] === 0 : page.to < window.size;
  }

  /** Keys that follow wait until the line's ends have been looked up. */
  private withLine(
    use: (line: { from: number; to: number }) => void,
    position = this.host.view.state.selection.main.head,
  ): void {
    const { id, editing } = this.tab;
    const { window } = this.host;
    const { range, shown } = window;
    if (!shown) return;
    const locate = async (): Promise<void> => {
      if (!editing.isChecked) await editing.checked();
      const at = await request('source.locate', {
        id,
        place: { offset: shown.map.offsetAt(position) },
      });
      if (!at) return;
      const [from, to] = await Promise.all(
        [1, LAST_COLUMN].map((column) =>
          request('source.locate', { id, place: { line: at.line, column } }),
        ),
      );
      if (from && to && window.range === range) use({ from: from.offset, to: to.offset });
    };
    editing.extendTurn(locate());
  }

  private withTrueAnchor(transaction: Transaction): Transaction | readonly TransactionSpec[] {
    const { window } = this.host;
    if (!this.isExtending || !transaction.isUserEvent('select.pointer') || !window.shown)
      return transaction;
    const { anchor } = window.selectionIn(window.shown);
    return [transaction, { selection: { anchor, head: transaction.newSelection.main.head } }];
  }
}
