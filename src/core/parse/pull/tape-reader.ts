import type { Position } from '../../diagnostics/diagnostic';
import { decodeUtf8, isContinuation, sequenceLength } from '../../unicode/utf8';
import { CR, LF } from '../ascii';
import type { Scanner } from '../scanner';
import { BYTE_ORDER_MARK } from '../token-kinds';

/**
 * Steps through a scanner's tokens, with the text and position of each. A whole batch is decoded
 * in one call and then sliced, which is several times as fast as decoding token by token.
 */
export class TapeReader {
  type = 0;
  nameId = 0;
  offset = 0;
  endOffset = 0;
  line = 1;
  column = 1;
  private next = 0;
  private count = 0;
  /** The rest of the batch as text; undefined until a token's text or position is wanted. */
  private text: string | undefined;
  private textFrom = 0;
  private textTo = 0;
  private endLine = 1;
  private endColumn = 1;

  constructor(readonly scanner: Scanner) {}

  /** Moves to the next token without decoding it. False where there is none for now. */
  skip(): boolean {
    this.text = undefined;
    return this.step();
  }

  /** Moves to the next token, and finds its line and column. False where there is none for now. */
  read(): boolean {
    if (!this.step()) return false;
    this.measure();
    return true;
  }

  /** Finds the text and position of a token that `skip` has moved to. */
  measure(): void {
    const { scanner } = this;
    const { bytes, base } = scanner;
    const from = this.offset - base;
    if (this.text === undefined) {
      this.text = decodeUtf8(bytes, from, scanner.tape.end(this.count - 1));
      this.textTo = 0;
      ({ line: this.endLine, column: this.endColumn } = scanner.locate(this.offset));
    }
    let line = (this.line = this.endLine);
    let column = (this.column = this.endColumn);
    const to = this.endOffset - base;
    let units = to - from;
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      column++;
      if (byte > CR && byte < 0x80) continue;
      if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        line++;
        column = 1;
      } else if (byte >= 0x80) {
        const length = sequenceLength(bytes, at, to) || 1;
        if (isContinuation(byte)) column--;
        units -= length - (length === 4 ? 2 : 1);
        at += length - 1;
      }
    }
    this.endLine = line;
    this.endColumn = this.type === BYTE_ORDER_MARK ? 1 : column;
    this.textFrom = this.textTo;
    this.textTo += units;
  }

  get endPosition(): Position {
    return { line: this.endLine, column: this.endColumn, offset: this.endOffset };
  }

  get source(): string {
    return this.text?.slice(this.textFrom, this.textTo) ?? '';
  }

  private step(): boolean {
    const { scanner } = this;
    const { tape } = scanner;
    if (this.next === this.count) {
      this.next = this.count = 0;
      this.text = undefined;
      if (!scanner.scan()) return false;
      this.count = tape.length;
    }
    const token = this.next++;
    this.type = tape.type(token);
    this.nameId = tape.nameId(token);
    this.offset = scanner.base + tape.start(token);
    this.endOffset = scanner.base + tape.end(token);
    return true;
  }
}
