import type { ByteSource } from '../text/byte-source';
import { compact } from '../collections/compact';
import type { Position } from '../diagnostics/diagnostic';
import { ScanInput } from './input';
import type { Kernel } from './kernel/kernel';
import { BASE_OFFSET, COLUMNS_PASSED, LINES_PASSED } from './kernel/layout';
import { FIRST_POSITION } from '../text/position';

/** How far back recovery may look. The window always keeps this much behind the scanner. */
export const LOOKBEHIND_BYTES = 16 * 1024;
/** Zeros on both sides, since the kernel reads whole vectors and a name's length ahead. */
export const WINDOW_PADDING = 256;
/** Positions are known at every multiple of this, so that any other is a short count away. */
const MARK_BYTES = 8192;
const BOM_BYTES = 3;

/** The part of the document that is in the kernel's memory, with its lines and columns. */
export class ScanWindow extends ScanInput {
  /** The offset of the first byte still held. It always falls on a mark. */
  start = 0;
  private marks: Position[] = [];
  private lastLocated = FIRST_POSITION;
  private hasByteOrderMark = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly address: number,
  ) {
    super(kernel.bytes);
    this.restart(FIRST_POSITION);
  }

  /** Drops all bytes. Those that come next stand at `position`. */
  restart(position: Position): void {
    const { address } = this;
    this.start = this.end = position.offset;
    this.ended = false;
    this.lastLocated = position;
    this.marks = [position];
    this.forgetSearches();
    this.bytes.fill(0, address - WINDOW_PADDING, address + WINDOW_PADDING);
    this.rebase();
  }

  /** Puts the few bytes that stand before the start where the kernel looks back for them. */
  prepend(bytes: Uint8Array): void {
    this.bytes.set(bytes, this.address - bytes.length);
  }

  append(chunk: Uint8Array): void {
    this.room(chunk.length).set(chunk);
    this.advanceEnd(chunk.length);
  }

  /** Appends up to `count` bytes straight from the document, and returns how many there were. */
  appendFrom(source: ByteSource, count: number): number {
    const available = Math.max(0, Math.min(count, source.size - this.end));
    const read = available && source.read(this.room(available), this.end);
    this.advanceEnd(read);
    return read;
  }

  private room(count: number): Uint8Array {
    const at = this.end - this.base;
    const needed = at + count + WINDOW_PADDING;
    if (needed > this.bytes.length) this.kernel.reserve(needed + ((needed - this.address) >> 1));
    this.bytes = this.kernel.bytes;
    return this.bytes.subarray(at, at + count);
  }

  private advanceEnd(count: number): void {
    this.end += count;
    this.bytes.fill(0, this.end - this.base, this.end - this.base + WINDOW_PADDING);
  }

  /** Whether dropping the bytes behind `offset` frees more than it has to move. */
  isWorthSliding(offset: number): boolean {
    const keptFrom = offset - LOOKBEHIND_BYTES - MARK_BYTES;
    return keptFrom - this.start > this.end - keptFrom;
  }

  /** Drops the bytes that are further behind `offset` than recovery may look. */
  slideTo(offset: number): void {
    const dropped = Math.floor((offset - LOOKBEHIND_BYTES - this.start) / MARK_BYTES);
    this.start = this.mark(dropped).offset;
    this.marks.splice(0, dropped);
    this.lastLocated = this.marks[0];
    this.bytes.copyWithin(this.address, this.start - this.base, this.end - this.base);
    this.rebase();
  }

  skipByteOrderMark(): number {
    this.hasByteOrderMark = this.codePoint(0) === 0xfeff;
    return this.hasByteOrderMark ? BOM_BYTES : 0;
  }

  locate(offset: number): Position {
    const ahead = offset - this.lastLocated.offset;
    const near =
      ahead >= 0 && ahead < MARK_BYTES
        ? this.lastLocated
        : this.mark(Math.floor((offset - this.start) / MARK_BYTES));
    const position = this.advance(near, offset);
    // A CR at the very end may yet prove to be half of a CR LF.
    if (offset < this.end) this.lastLocated = position;
    return position;
  }

  private mark(index: number): Position {
    const { marks } = this;
    while (marks.length <= index) {
      const last = marks[marks.length - 1];
      marks.push(this.advance(last, last.offset + MARK_BYTES));
    }
    return marks[index];
  }

  private advance(from: Position, offset: number): Position {
    const { kernel } = this;
    const first = from.offset === 0 && this.hasByteOrderMark ? BOM_BYTES : from.offset;
    if (offset <= first) return { offset, line: from.line, column: from.column };
    kernel.call.measure(first - this.base, offset - this.base);
    const lines = kernel.int(LINES_PASSED);
    const column = (lines > 0 ? 1 : from.column) + kernel.int(COLUMNS_PASSED);
    return { offset, line: from.line + lines, column };
  }

  private rebase(): void {
    this.base = compact(this.start - this.address);
    this.kernel.setFloat(BASE_OFFSET, this.base);
  }
}
