import { TableWriter } from '../collections/shared-table';
import type { Position } from '../diagnostics/diagnostic';
import type { Scanner } from '../parse/scanner';
import { LINE_MARK_BYTES } from './index-format';
import { advancePosition, FIRST_POSITION } from './position';

/** Writes the sparse table of lines and columns that a LineIndex reads. */
export class LineMarker {
  readonly marks = new TableWriter(Float64Array, 2);
  reached = FIRST_POSITION;
  /** The last byte waits, since it may be the CR of a CR LF. */
  private waiting: Uint8Array = new Uint8Array(0);

  constructor() {
    this.mark(FIRST_POSITION);
  }

  /** Takes the positions from the scanner, which has counted them anyway. */
  countScanned(scanner: Scanner): void {
    while (this.nextMark <= scanner.offset) this.mark(scanner.locate(this.nextMark));
    this.reached = scanner.locate(scanner.offset);
  }

  /** For what follows the place where the scanner stopped. */
  countUnscanned(chunk: Uint8Array, bytesToKeep = 1): void {
    let bytes = new Uint8Array(this.waiting.length + chunk.length);
    bytes.set(this.waiting);
    bytes.set(chunk, this.waiting.length);
    while (bytes.length > bytesToKeep) {
      const count = Math.min(bytes.length - bytesToKeep, this.nextMark - this.reached.offset);
      this.reached = advancePosition(this.reached, bytes, count);
      if (this.reached.offset === this.nextMark) this.mark(this.reached);
      bytes = bytes.subarray(count);
    }
    this.waiting = bytes;
  }

  finish(): void {
    this.countUnscanned(new Uint8Array(0), 0);
  }

  private get nextMark(): number {
    return this.marks.length * LINE_MARK_BYTES;
  }

  private mark({ line, column }: Position): void {
    this.marks.appendRow(line, column);
  }
}
