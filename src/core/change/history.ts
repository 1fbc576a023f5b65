import type { AppendableSource } from '../text/byte-buffer';
import { encodeUtf8 } from '../text/unicode/utf8';
import { changesBetween } from './difference';
import type { Edit } from '../edit/edit';
import {
  ADDED,
  applyChanges,
  type Change,
  originalTable,
  type Piece,
  type PieceTable,
} from './piece-table';

interface Step {
  readonly label: string;
  /** What takes the step back, or makes it again. */
  readonly changes: readonly Change[];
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
const SHARED_BLOCK_BYTES = 1 << 20;

/** A document's present version, and the one history of steps that led to it. */
export class EditHistory {
  table: PieceTable;
  private readonly done: Step[] = [];
  private readonly undone: Step[] = [];
  private run: TypingRun | undefined;

  constructor(
    originalSize: number,
    /** Every byte that was ever inserted. */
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

  /** Makes one step of edits that are in order and do not overlap. */
  apply(label: string, edits: readonly Edit[]): void {
    const before = this.table;
    this.table = applyChanges(before, this.store(edits));
    this.run = undefined;
    this.record(label, before);
  }

  /**
   * Joins the step before while typing goes on at the same place, in the same direction and without
   * a pause. A new word starts a new step. An input method's drafts always join.
   */
  type(edit: Edit & { insert: string }, time: number, isComposing = false): void {
    const { from, to, insert } = edit;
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
    this.table = applyChanges(table, this.store([edit]));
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
    const before = this.table;
    this.table = applyChanges(before, step.changes);
    this.run = undefined;
    to.push({ label: step.label, changes: changesBetween(this.table, before) });
  }

  private record(label: string, before: PieceTable): boolean {
    const changes = changesBetween(this.table, before);
    if (changes.length === 0) return false;
    this.done.push({ label, changes });
    this.undone.length = 0;
    return true;
  }

  /** Short texts are gathered into blocks, since each append may be a system call. */
  private store(edits: readonly Edit[]): Change[] {
    const { added } = this;
    const block = new Uint8Array(edits.length > 1 ? SHARED_BLOCK_BYTES : 0);
    let held = 0;
    const flush = (): void => {
      added.append(block.subarray(0, held));
      held = 0;
    };
    const add = (bytes: Uint8Array): Piece => {
      const piece = { address: ADDED + added.size + held, length: bytes.length };
      if (held + bytes.length > block.length) flush();
      if (bytes.length > block.length) added.append(bytes);
      else {
        block.set(bytes, held);
        held += bytes.length;
      }
      return piece;
    };
    const changes = edits.map(({ from, to, insert }) => {
      const content = typeof insert === 'string' ? encodeUtf8(insert) : insert;
      return { from, to, pieces: [content instanceof Uint8Array ? add(content) : content] };
    });
    flush();
    return changes;
  }
}
