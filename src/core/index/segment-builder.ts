import { lastAtMost } from '../collections/search';
import type { Position } from '../diagnostics/diagnostic';
import { Program } from '../scan/kernel/program';
import type { MeantEnd } from '../scan/scan-state';
import type { Scanner } from '../scan/scanner';
import * as kinds from '../scan/token-kinds';
import { FIRST_POSITION, relativePosition } from '../text/position';
import * as layout from './row-layout';
import { BASE64 } from './rows.generated';
import { LINE_MARK_BYTES, NODE_KINDS, type NodeKind, packSegment } from './segment';

const { HAS_END_TAG, IS_BROKEN, IS_EMPTY_TAG, TEXT_AT_END, TEXT_BEFORE } = layout;
const { LENGTH, PACKED, ROW_COLUMNS, SIZE, START } = layout;

/** The function of assembly/rows.ts. */
interface Functions {
  addRun(first: number, end: number, base: number): number;
}

const PROGRAM = new Program<Functions>(BASE64);

const packedKind = (kind: NodeKind): number => NODE_KINDS.indexOf(kind) << layout.KIND_SHIFT;
const ROW_KINDS = new Map([
  [kinds.START_TAG, packedKind('element')],
  [kinds.COMMENT, packedKind('comment')],
  [kinds.INSTRUCTION, packedKind('processingInstruction')],
  [kinds.DOCTYPE, packedKind('doctype')],
  [kinds.DECLARATION, packedKind('declaration')],
]);

/** What a builder needs from its index, where the scanner reads a whole document and recovers. */
export interface Recovery {
  /** Where each unclosed element was meant to end, by the offset of its start. */
  readonly meantEndOf: (start: number) => MeantEnd | undefined;
  /** Ends the innermost element, which started in an earlier segment and has no end tag. */
  closeUnclosed(offset: number): void;
}

/** Turns a scanner's tape into segments of the index, one at a time. */
export class SegmentBuilder {
  /** Whether there has been character data, other than white space, since the last markup. */
  hasText = false;
  isInText = false;
  /** Where the segment starts, as the scanner counts. */
  start = FIRST_POSITION;
  rowCount = 0;
  /** Runs of siblings pay only where children are counted again and again, as after each edit. */
  findsRuns = true;

  private readonly call: Functions;
  private cells = new Uint32Array(64 * ROW_COLUMNS);
  private elementCount = 0;
  private tokenCount = 0;
  private readonly open: number[] = [];
  private readonly lineMarks: number[] = [];
  private readonly tokenMarks: number[] = [];
  private readonly irregular: number[] = [];
  private readonly closes: number[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly recovery?: Recovery,
  ) {
    this.call = scanner.kernel.start(PROGRAM, {});
  }

  begin(start: Position): void {
    this.start = start;
    this.rowCount = this.elementCount = this.tokenCount = 0;
    for (const list of [this.open, this.lineMarks, this.tokenMarks, this.irregular, this.closes])
      list.length = 0;
  }

  addDocumentRow(): void {
    this.open.push(this.addRow(packedKind('document'), 0));
    this.tokenCount++;
  }

  addBatch(): void {
    const { tape, base, offset } = this.scanner;
    const count = tape.length;
    let token = 0;
    while (token < count && !this.startsListedToken(token)) this.addToken(token++);
    if (token < count)
      this.tokenMarks.push(this.tokenCount, base + tape.start(token) - this.start.offset);
    while (token < count) {
      token = this.addRun(token);
      if (token < count) this.addToken(token++);
    }
    this.markLines(offset);
  }

  /** The offset of the next line mark. */
  get nextLineMark(): number {
    return this.start.offset + (this.lineMarks.length / 2) * LINE_MARK_BYTES;
  }

  addLineMark(position: Position): void {
    const { line, column } = relativePosition(this.start, position);
    this.lineMarks.push(line, column);
  }

  /** Takes the positions before `offset` from the scanner, which has counted them anyway. */
  markLines(offset: number): void {
    while (this.nextLineMark < offset) this.addLineMark(this.scanner.locate(this.nextLineMark));
  }

  /** Ends the segment, and begins the next. */
  finish(end: Position, readTo = end.offset): ArrayBufferLike {
    const { lineMarks, tokenMarks, irregular, closes, open, elementCount, tokenCount } = this;
    const { offset: length, line, column } = relativePosition(this.start, end);
    const buffer = packSegment(
      {
        rows: this.cells.subarray(0, this.rowCount * ROW_COLUMNS),
        ...{ lineMarks, tokenMarks, irregular, closes, opens: open },
        ...{ length, elementCount, tokenCount, endLine: line, endColumn: column },
        readAhead: readTo - end.offset,
        hasTextAtEnd: Number(this.hasText),
        endsInText: Number(this.isInText),
      },
      this.findsRuns,
    );
    this.begin(end);
    return buffer;
  }

  /** Text may be the rest of the token before, and an end that recovery supplied is not listed. */
  private startsListedToken(token: number): boolean {
    const { tape } = this.scanner;
    const kind = tape.type(token) & kinds.KIND_MASK;
    const isUnlisted = kind === kinds.STRAY || kind === kinds.BYTE_ORDER_MARK;
    return kind !== kinds.TEXT && !isUnlisted && tape.end(token) > tape.start(token);
  }

  /** Adds what WebAssembly can from the token `first`, and returns the first token that it leaves. */
  private addRun(first: number): number {
    const { kernel, tape, base } = this.scanner;
    kernel.setInt(layout.RUN_HAS_TEXT, Number(this.hasText));
    kernel.setInt(layout.RUN_IS_IN_TEXT, Number(this.isInText));
    const record = this.call.addRun(tape.recordOf(first), tape.top, (base - this.start.offset) | 0);
    const left = tape.tokenAt(record);
    this.hasText = kernel.int(layout.RUN_HAS_TEXT) !== 0;
    this.isInText = kernel.int(layout.RUN_IS_IN_TEXT) !== 0;
    this.tokenCount += left - first + kernel.int(layout.RUN_EXTRA_TOKENS);

    const added = kernel.int(layout.RUN_ROW_COUNT);
    if (added === 0) return left;
    const made = new Uint32Array(kernel.bytes.buffer, layout.RUN_ROWS, added * ROW_COLUMNS);
    this.reserve(added).set(made, this.rowCount * ROW_COLUMNS);
    for (let level = 0; level < kernel.int(layout.RUN_OPEN_COUNT); level++)
      this.open.push(this.rowCount + kernel.int(layout.RUN_OPEN_ROWS + 4 * level));
    this.rowCount += added;
    this.elementCount += added - kernel.int(layout.RUN_COMMENT_COUNT);
    return left;
  }

  private addToken(token: number): void {
    const { tape, base } = this.scanner;
    const type = tape.type(token);
    const kind = type & kinds.KIND_MASK;
    if (kind === kinds.END_TAG && tape.end(token) === tape.start(token)) {
      this.closeUnclosed(base + tape.end(token));
      return;
    }
    const from = base + tape.start(token) - this.start.offset;
    const to = base + tape.end(token) - this.start.offset;
    const isUnlisted = kind === kinds.STRAY || kind === kinds.BYTE_ORDER_MARK;
    if (!isUnlisted && !(kind === kinds.TEXT && this.isInText)) this.tokenCount++;
    this.isInText = kind === kinds.TEXT;
    const isBroken = (type & kinds.BROKEN) !== 0;
    const hasOddEnd = isBroken && (kind === kinds.START_TAG || kind === kinds.CDATA);
    if (isUnlisted || hasOddEnd || kind === kinds.REFERENCE) this.irregular.push(from, to, type);

    const rowKind = ROW_KINDS.get(kind);
    if (rowKind !== undefined) {
      this.open.push(this.addRow(rowKind | tape.nameId(token) | (isBroken ? IS_BROKEN : 0), from));
      if (kind === kinds.START_TAG) this.elementCount++;
      if (kind !== kinds.START_TAG) this.close(to, 0);
      else if (type & kinds.EMPTY) {
        this.close(to, IS_EMPTY_TAG);
        this.tokenCount++;
      }
    } else if (kind === kinds.END_TAG) this.close(to, HAS_END_TAG);
    else if (!isUnlisted && !(type & kinds.BLANK)) this.hasText = true;
  }

  /**
   * A missing end tag shows only where an outer element ends. By then all the siblings that follow
   * have become its children. A row's parent follows from the sizes of the rows before it, so ending
   * the element early is all that it takes to hand them back.
   */
  private closeUnclosed(offset: number): void {
    const { cells, open, recovery, start } = this;
    const row = open.at(-1);
    if (row === undefined) {
      recovery?.closeUnclosed(offset);
      return;
    }
    const startOf = (one: number): number => start.offset + cells[one * ROW_COLUMNS + START];
    const meant = recovery?.meantEndOf(startOf(row));
    if (!meant || startOf(this.rowCount - 1) < meant.offset) {
      this.close(offset - start.offset, 0);
      return;
    }
    const size = 1 + lastAtMost(this.rowCount - row, (at) => startOf(row + at), meant.offset - 1);
    const [cell, nextCell] = [row * ROW_COLUMNS, (row + size) * ROW_COLUMNS];
    if (cells[nextCell + PACKED] & TEXT_BEFORE && meant.holdsText) {
      cells[cell + PACKED] |= TEXT_AT_END;
      cells[nextCell + PACKED] &= ~TEXT_BEFORE;
    }
    cells[cell + LENGTH] = meant.offset - startOf(row);
    cells[cell + SIZE] = size;
    open.pop();
  }

  private addRow(packed: number, start: number): number {
    const cells = this.reserve(1);
    const cell = this.rowCount * ROW_COLUMNS;
    cells[cell + START] = start;
    cells[cell + LENGTH] = cells[cell + SIZE] = 0;
    cells[cell + PACKED] = packed | (this.hasText ? TEXT_BEFORE : 0);
    this.hasText = false;
    return this.rowCount++;
  }

  private close(end: number, ownFlags: number): void {
    const { cells, rowCount } = this;
    const flags = ownFlags | (this.hasText ? TEXT_AT_END : 0);
    const row = this.open.pop();
    this.hasText = false;
    if (row === undefined) {
      this.closes.push(end, rowCount, flags);
      return;
    }
    const cell = row * ROW_COLUMNS;
    cells[cell + PACKED] |= flags;
    cells[cell + LENGTH] = end - cells[cell + START];
    cells[cell + SIZE] = rowCount - row;
  }

  private reserve(rows: number): Uint32Array {
    const needed = (this.rowCount + rows) * ROW_COLUMNS;
    if (needed > this.cells.length) {
      const larger = new Uint32Array(2 * needed);
      larger.set(this.cells);
      this.cells = larger;
    }
    return this.cells;
  }
}
