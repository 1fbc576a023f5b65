import { BACKSLASH, LEFT_BRACKET, RIGHT_BRACKET } from '../text/ascii';
import { ByteBuffer } from '../text/byte-buffer';

const BAR = 0x7c;

/**
 * One column's part of a record. Repeated values are written `a|b`, in the slot of the element that
 * each belongs to, so that columns line up. Repeats within repeats are written `[a|b]|[c]`.
 */
export class Cell extends ByteBuffer {
  /** Where the element with the first value starts; -1 while there is none. */
  offset = -1;
  private readonly positions: number[];

  /** `levels` is the number of repeated elements that the values are nested in. */
  constructor(private readonly levels: number) {
    super();
    this.positions = new Array<number>(levels).fill(0);
  }

  clear(): void {
    this.length = 0;
    this.offset = -1;
  }

  /** `positions` has, for each level, how many namesakes came before the open element. */
  add(
    bytes: Uint8Array,
    from: number,
    to: number,
    positions: readonly number[],
    offset: number,
  ): void {
    if (this.levels === 0) this.append(bytes, from, to);
    else {
      this.moveTo(positions);
      this.appendEscaped(bytes, from, to);
    }
    if (this.offset < 0) this.offset = offset;
  }

  close(): void {
    if (this.offset >= 0 && this.levels > 1) this.repeat(RIGHT_BRACKET, this.levels - 1);
  }

  private moveTo(positions: readonly number[]): void {
    const { levels, positions: last } = this;
    let level = 0;
    if (this.offset < 0) last[0] = 0;
    else {
      while (level < levels - 1 && positions[level] === last[level]) level++;
      this.repeat(RIGHT_BRACKET, levels - 1 - level);
    }
    this.repeat(BAR, positions[level] - last[level]);
    last[level] = positions[level];
    while (++level < levels) {
      this.byte(LEFT_BRACKET);
      this.repeat(BAR, (last[level] = positions[level]));
    }
  }

  private appendEscaped(bytes: Uint8Array, from: number, to: number): void {
    const hasBrackets = this.levels > 1;
    const target = this.reserve(2 * (to - from));
    let { length } = this;
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      const isBracket = hasBrackets && (byte === LEFT_BRACKET || byte === RIGHT_BRACKET);
      if (byte === BAR || byte === BACKSLASH || isBracket) target[length++] = BACKSLASH;
      target[length++] = byte;
    }
    this.length = length;
  }
}
