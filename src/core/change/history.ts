import type { Splice } from '../diagnostics/diagnostic';
import type { AppendableSource } from '../text/byte-buffer';
import { encodeUtf8 } from '../text/unicode/utf8';
import { type ByteSplice, ChangeSet } from './change-set';
import {
  isSameTable,
  type PieceLayer,
  layerOf,
  originalTable,
  type PieceTable,
  sizeOf,
  withLayer,
  withSplices,
} from './piece-table';

interface Step {
  readonly label: string;
  /** The version that undoing or redoing the step leads to. */
  readonly table: PieceTable;
}

/** Keystrokes that will be undone together. */
interface TypingRun {
  readonly before: PieceTable;
  readonly caret: number;
  readonly time: number;
  readonly isDeleting: boolean;
  readonly endsInSpace: boolean;
}

const TYPING_PAUSE_MS = 1500;
/** More splices than this are a layer of their own, so that the table's top list stays short. */
const MAX_TOP_SPLICES = 128;

/** A document's present version, and the one history of steps that led to it. */
export class EditHistory {
  table: PieceTable;
  private readonly done: Step[] = [];
  private readonly undone: Step[] = [];
  private run: TypingRun | undefined;

  constructor(
    originalSize: number,
    /** The bytes that edits have inserted, but for those that layers hold themselves. */
    private readonly added: AppendableSource,
  ) {
    this.table = originalTable(originalSize);
  }

  get undoLabel(): string | undefined {
    return this.done.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.undone.at(-1)?.label;
  }

  /** Makes one step of splices that are in order and do not overlap, or of a layer over the present text. */
  apply(label: string, change: readonly ByteSplice[] | PieceLayer): void {
    const before = this.table;
    this.table =
      'pieces' in change ? withLayer(before, change) : this.spliced(ChangeSet.of(change));
    this.run = undefined;
    this.record(label, before);
  }

  /**
   * Joins the step before while typing goes on at the same place, in the same direction and without
   * a pause. A new word starts a new step. An input method's drafts always join.
   */
  type(splice: Splice, time: number, isComposing = false): void {
    const { from, to, insert } = splice;
    const { run, table } = this;
    const isDeleting = insert === '';
    const goesOn =
      run !== undefined &&
      run.caret >= from &&
      (isComposing ||
        (time - run.time < TYPING_PAUSE_MS &&
          run.isDeleting === isDeleting &&
          (isDeleting
            ? run.caret === to || run.caret === from
            : run.caret === from && to === from) &&
          !(run.endsInSpace && /^\S/.test(insert))));
    this.table = this.spliced(ChangeSet.of([splice]));
    const before = goesOn ? run.before : table;
    if (goesOn) this.done.pop();
    const caret = from + encodeUtf8(insert).length;
    const next = { before, caret, time, isDeleting, endsInSpace: /\s$/.test(insert) };
    this.run = this.record('Typing', before) ? next : undefined;
  }

  /** What is typed next starts a new step. */
  endTyping(): void {
    this.run = undefined;
  }

  undo(): void {
    this.move(this.done, this.undone);
  }

  redo(): void {
    this.move(this.undone, this.done);
  }

  private move(from: Step[], to: Step[]): void {
    const step = from.pop();
    if (!step) return;
    to.push({ label: step.label, table: this.table });
    this.table = step.table;
    this.run = undefined;
  }

  private record(label: string, before: PieceTable): boolean {
    if (isSameTable(before, this.table)) return false;
    this.done.push({ label, table: before });
    this.undone.length = 0;
    return true;
  }

  private spliced(changes: ChangeSet): PieceTable {
    const { table, added } = this;
    if (changes.mapping.count > MAX_TOP_SPLICES)
      return withLayer(table, layerOf(changes, sizeOf(table)));
    const next = withSplices(table, changes.mapping, added.size);
    added.append(changes.text);
    return next;
  }
}
