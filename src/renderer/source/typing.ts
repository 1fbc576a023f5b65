import { insertNewlineKeepIndent } from '@codemirror/commands';
import {
  Annotation,
  EditorState,
  Prec,
  Transaction,
  type Extension,
  type TransactionSpec,
} from '@codemirror/state';
import { EditorView, keymap, runScopeHandlers, type ViewUpdate } from '@codemirror/view';
import type { Splice } from '../../core/diagnostics/diagnostic';
import type { ByteRange } from '../../shared/views';
import { request } from '../bridge';
import type { TypingKind } from '../state/editing.svelte';
import type { Tab } from '../state/tab.svelte';
import { shownSlot, spanSlot } from './slots';
import { pastFold, typedWindow } from './typed-window';
import type { EditorChange } from './window-changes';

const EDITING_KEYS = /^(Enter|Backspace|Delete)$/;
const MOVING_KEYS = /^(Arrow\w+|Home|End|Page\w+)$/;

const splicesOf = Annotation.define<Splice[]>();

export interface TypingHost {
  readonly view: EditorView;
  /** The selection in bytes, which may reach beyond the window. */
  readonly textRange: ByteRange | undefined;
  /** What a key replaces: `textRange`, or the caret where nothing is selected. */
  readonly replacedRange: ByteRange;
  /** Whether a part of the selection lies outside the editor's text. */
  readonly reachesBeyond: boolean;
  /** Whether the selection runs to the end of a file that is still being read. */
  readonly isSelectionGrowing: boolean;
  /** Whether the editor shows the present text at the caret, and nothing is about to move either. */
  readonly isSettled: boolean;
  settle(): Promise<void>;
  /** An input method has finished. */
  composed(): void;
  /** Main has put text in, which ends at `offset`. */
  pasted(offset: number): void;
}

/**
 * Turns changes in the editor into splices. A key that comes while the text or the caret is on
 * its way is held, and played once they have arrived.
 */
export class Typing {
  private isReplaying = false;
  private refusals = 0;
  /** A composition cannot be held back, so one that starts too early is inserted when it ends. */
  private isCompositionDeferred = false;

  constructor(
    private readonly host: TypingHost,
    private readonly tab: Tab,
  ) {}

  get extension(): Extension {
    const insert = (text: string, userEvent: string): boolean =>
      this.hold(true, () => this.insert(text, userEvent));
    const handlers = EditorView.domEventHandlers({
      keydown: (event) => this.keyDown(event),
      // The browser could replace only the part of a selection that is drawn, and it inserts
      // nothing for a key that was typed ahead and is played back.
      beforeinput: ({ inputType, data, isTrusted }) =>
        inputType === 'insertText' &&
        (!isTrusted || !this.mayGo(true) || this.host.textRange !== undefined) &&
        insert(data ?? '', 'input.type'),
      paste: ({ clipboardData }) => {
        const text = clipboardData?.getData('text/plain') ?? '';
        return text === '' || this.actInTurn(true, () => this.paste(text));
      },
      copy: () => this.copy(false),
      cut: () => this.copy(true),
      // A dropped file is opened, and dragged text would lose its line ends.
      drop: () => true,
      dragstart: () => this.host.reachesBeyond,
    });
    const observers = EditorView.domEventObservers({
      compositionstart: () =>
        void (this.isCompositionDeferred = !this.mayGo(true) || this.host.reachesBeyond),
      compositionend: ({ data }) => {
        // The editor reads the last change of a composition just after this event.
        setTimeout(() => {
          if (this.isCompositionDeferred && data) insert(data, 'input.type');
          this.isCompositionDeferred = false;
          this.host.composed();
        });
      },
    });
    return Prec.high([
      handlers,
      observers,
      keymap.of([{ key: 'Enter', run: insertNewlineKeepIndent, shift: insertNewlineKeepIndent }]),
      EditorState.transactionFilter.of((transaction) => this.withSplices(transaction)),
    ]);
  }

  /** Returns whether the user changed the text. */
  report({ transactions }: ViewUpdate): boolean {
    const typed = transactions.filter((transaction) => transaction.annotation(splicesOf));
    for (const transaction of typed)
      for (const splice of transaction.annotation(splicesOf) ?? [])
        this.tab.editing.type(splice, kindOf(transaction));
    return typed.length > 0;
  }

  /** Acts now if it can, and otherwise in its turn. */
  hold(changesText: boolean, act: () => unknown): true {
    if (!this.mayGo(changesText)) return this.actInTurn(changesText, act);
    act();
    return true;
  }

  private mayGo(changesText: boolean): boolean {
    const { editing } = this.tab;
    if (this.isReplaying || (editing.isIdle && this.host.isSettled))
      return !changesText || editing.isAllowed;
    return false;
  }

  private actInTurn(changesText: boolean, act: () => unknown): true {
    const { editing } = this.tab;
    const { refusals } = this;
    void editing.inTurn(async () => {
      // One "no" answers for all keys that were waiting.
      if (changesText && (refusals < this.refusals || !(await editing.allow()))) {
        this.refusals = Math.max(this.refusals, refusals + 1);
        return;
      }
      await this.host.settle();
      await this.replay(act);
    });
    return true;
  }

  private replay(act: () => unknown): unknown {
    this.isReplaying = true;
    try {
      return act();
    } finally {
      this.isReplaying = false;
    }
  }

  private keyDown(event: KeyboardEvent): boolean {
    const changesText = EDITING_KEYS.test(event.key);
    if (event.isComposing || !(changesText || MOVING_KEYS.test(event.key))) return false;
    // Shift+Delete is Cut, which comes as an event of its own.
    if (this.mayGo(changesText) || (event.key === 'Delete' && event.shiftKey)) return false;
    return this.hold(changesText, () => runScopeHandlers(this.host.view, event, 'editor'));
  }

  private insert(text: string, userEvent: string): void {
    const { view } = this.host;
    view.dispatch(view.state.replaceSelection(text.toWellFormed()), {
      userEvent,
      scrollIntoView: true,
    });
  }

  /** Main does it: the editor has one kind of line end, and could not hold a long text. */
  private async paste(text: string): Promise<void> {
    const { id, status, editing } = this.tab;
    const place = { id, revision: status.revision, version: editing.version };
    const result = await request('edit.paste', { ...place, ...this.host.replacedRange, text });
    if (!result) return;
    editing.adopt(result.version);
    this.host.pasted(result.offset);
  }

  /** From the document, not the editor: that has the true line ends, and the part outside the window. */
  private copy(cuts: boolean): true {
    const { id, editing } = this.tab;
    const isBehindOtherKeys = !editing.isIdle;
    let isCopied = false;
    void editing.inTurn(async () => {
      // Settling scrolls to the caret, so it is done only if earlier keys have to take effect first.
      if (isBehindOtherKeys) await this.host.settle();
      if (this.host.isSelectionGrowing) {
        await editing.whenRead('The selection is copied once the file has been read.');
        await this.host.settle();
      }
      const { textRange } = this.host;
      if (textRange) isCopied = (await request('source.copy', { id, ...textRange })) === true;
    });
    return !cuts || this.hold(true, () => isCopied && this.insert('', 'delete.cut'));
  }

  private withSplices(transaction: Transaction): Transaction | TransactionSpec | [] {
    const { startState, effects, changes } = transaction;
    if (changes.empty || effects.some((effect) => effect.is(shownSlot.set))) return transaction;
    let shown = startState.field(shownSlot.field);
    const { editing } = this.tab;
    const isComposing = transaction.isUserEvent('input.type.compose');
    const mayGo = isComposing ? !this.isCompositionDeferred && editing.isAllowed : this.mayGo(true);
    if (!mayGo || shown?.page.version !== editing.version) return [];

    const { page } = shown;
    const list: EditorChange[] = [];
    changes.iterChanges((from, to, _from, _to, text) => {
      const change = { from, to, insert: text.toString() };
      list.unshift(pastFold(page, change, transaction.isUserEvent('delete.backward')));
    });
    const { main } = startState.selection;
    const splices: Splice[] = [];
    let span = startState.field(spanSlot.field);
    for (const change of list) {
      const isSelection = !main.empty && change.from === main.from && change.to === main.to;
      const typed = typedWindow(
        shown,
        change,
        editing.lineEnd,
        isSelection ? this.host.textRange : undefined,
      );
      shown = { page: typed.page, map: typed.map };
      span &&= typed.moved.mapRange(span);
      splices.push(typed.splice);
    }
    const isWidened = list.length === 1 && startState.changes(list).newLength !== changes.newLength;
    return {
      changes: isWidened ? list : changes,
      selection: isWidened ? { anchor: list[0].from } : transaction.selection,
      effects: [...effects, shownSlot.set.of(shown), spanSlot.set.of(span)],
      annotations: splicesOf.of(splices),
      userEvent: transaction.annotation(Transaction.userEvent),
      scrollIntoView: transaction.scrollIntoView,
    };
  }
}

function kindOf(transaction: Transaction): TypingKind {
  if (transaction.isUserEvent('delete.cut')) return 'Cut';
  const isDraft = transaction.isUserEvent('input.type.compose');
  return isDraft && !transaction.isUserEvent('input.type.compose.start') ? 'composing' : 'typing';
}
