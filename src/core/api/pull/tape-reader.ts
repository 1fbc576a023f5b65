import { compact } from '../../collections/compact';
import type { Position } from '../../diagnostics/diagnostic';
import { decodeUtf8, isContinuation, sequenceLength } from '../../text/unicode/utf8';
import { CR, LF } from '../../text/ascii';
import type { Scanner } from '../../scan/scanner';
import { BYTE_ORDER_MARK, KIND_MASK, REFERENCE, TEXT } from '../../scan/token-kinds';
import type { TagBytes } from './attributes';

/** Enough to spread the cost of a call, and few enough that most stretches are all ASCII. */
const STRETCH_TOKENS = 128;

/**
 * Steps through a scanner's tokens, with the text and position of each. A stretch of them is
 * decoded in one call and then sliced, which is several times as fast as one by one.
 */
export class TapeReader {
  type = 0;
  nameId = 0;
  offset = 0;
  endOffset = 0;
  line = 1;
  column = 1;
  /** Whether the token holds a CR. */
  hasReturn = false;
  /** The scanner's own bytes, in which this batch's tags can be split without a copy. */
  tags: TagBytes | undefined = undefined;
  private next = 0;
  private nextType = 0;
  private count = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);
  private base = 0;
  private text = '';
  /** The number of the first token after the stretch, whose decoded form is `text`. */
  private stretchEnd = 0;
  private textFrom = 0;
  private textTo = 0;
  /** The index in `text` of the next "&". */
  private ampersand = 0;
  /** The index of the next byte that is a control character or not ASCII. */
  private unusual = 0;
  private stretchTo = 0;
  private isLocated = false;
  private endLine = 1;
  private endColumn = 1;

  constructor(readonly scanner: Scanner) {}

  get endPosition(): Position {
    return { line: this.endLine, column: this.endColumn, offset: this.endOffset };
  }

  get source(): string {
    return this.text.slice(this.textFrom, this.textTo);
  }

  /** The token's index in the scanner's bytes. */
  get from(): number {
    return this.offset - this.base;
  }

  /** In UTF-16 units. */
  get length(): number {
    return this.textTo - this.textFrom;
  }

  get hasAmpersand(): boolean {
    return this.ampersand < this.textTo;
  }

  /** False where more text might follow this token. */
  get isBeforeMarkup(): boolean {
    const kind = this.nextType & KIND_MASK;
    return kind !== TEXT && kind !== REFERENCE;
  }

  /** Call this before the scanner may overwrite its bytes. Tokens that were kept then do without. */
  releaseBytes(): void {
    if (this.tags) this.tags.bytes = undefined;
    this.tags = undefined;
  }

  /** Moves to the next token without decoding it. False where there is none for now. */
  skip(): boolean {
    this.stretchEnd = 0;
    this.isLocated = false;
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
    const from = this.offset - this.base;
    const to = this.endOffset - this.base;
    if (this.next > this.stretchEnd) this.decodeStretch(from);
    this.line = this.endLine;
    this.column = this.endColumn;
    this.textFrom = this.textTo;
    if (this.ampersand < this.textFrom) this.findAmpersand();
    this.hasReturn = false;
    this.textTo += to - from;
    this.endColumn += to - from;
    if (this.unusual < to) this.countUnusual(to);
  }

  /** `measure` took each byte for one column and one UTF-16 unit. This corrects that. */
  private countUnusual(to: number): void {
    const { bytes } = this;
    let at = this.unusual;
    do {
      const byte = bytes[at];
      if (byte < 0x80) {
        at++;
        if (byte === CR) this.hasReturn = true;
        if (byte === LF || (byte === CR && bytes[at] !== LF)) {
          this.endLine++;
          this.endColumn = 1 + to - at;
        }
      } else {
        const length = sequenceLength(bytes, at, to) || 1;
        this.endColumn -= isContinuation(byte) ? 1 : length - 1;
        this.textTo -= length - (length === 4 ? 2 : 1);
        at += length;
      }
      at = this.findUnusual(at);
    } while (at < to);
    this.unusual = at;
    if (this.type === BYTE_ORDER_MARK) this.endColumn = 1;
  }

  /** Four bytes at a time. The window is padded, so reading a little past its end is safe. */
  private findUnusual(from: number): number {
    const { view, stretchTo } = this;
    for (let at = from; at < stretchTo; at += 4) {
      const word = view.getInt32(at, true);
      const marks = ((word - 0x0e0e0e0e) | 0 | word) & 0x80808080;
      if (marks !== 0) return at + ((31 - Math.clz32(marks & -marks)) >> 3);
    }
    return stretchTo;
  }

  private findAmpersand(): void {
    const index = this.text.indexOf('&', this.textTo);
    this.ampersand = index < 0 ? this.text.length : index;
  }

  private decodeStretch(from: number): void {
    const { scanner } = this;
    this.stretchEnd = Math.min(this.count, this.next + STRETCH_TOKENS);
    this.stretchTo = scanner.tape.end(this.stretchEnd - 1);
    this.text = decodeUtf8(this.bytes, from, this.stretchTo);
    this.textTo = 0;
    this.findAmpersand();
    this.unusual = this.findUnusual(from);
    if (this.isLocated) return;
    const { line, column } = scanner.locate(this.offset);
    this.endLine = compact(line);
    this.endColumn = compact(column);
    this.isLocated = true;
  }

  private step(): boolean {
    if (this.next === this.count && !this.nextBatch()) return false;
    const { tape } = this.scanner;
    const token = this.next++;
    this.type = this.nextType;
    this.nextType = this.next < this.count ? tape.type(this.next) : TEXT;
    if ((this.type & KIND_MASK) !== TEXT) this.nameId = tape.nameId(token);
    this.offset = this.endOffset;
    this.endOffset = this.base + tape.end(token);
    return true;
  }

  private nextBatch(): boolean {
    const { scanner } = this;
    this.next = this.count = this.stretchEnd = 0;
    this.isLocated = false;
    this.releaseBytes();
    if (!scanner.scan()) return false;
    this.count = compact(scanner.tape.length);
    this.base = scanner.base;
    this.nextType = scanner.tape.type(0);
    this.endOffset = this.base + scanner.tape.start(0);
    if (scanner.bytes !== this.bytes) {
      this.bytes = scanner.bytes;
      this.view = new DataView(this.bytes.buffer);
    }
    return true;
  }
}
