import type { ByteSink, ByteSource } from './byte-source';

/** A sink that only finds out whether it is given exactly the bytes of `expected`. */
export class Comparison {
  private offset = 0;
  private differs = false;
  private buffer = new Uint8Array(0);

  /** `areEqual` is given two blocks of one length. A platform may have a faster one. */
  constructor(
    private readonly expected: ByteSource,
    private readonly areEqual = equalBlocks,
  ) {}

  get same(): boolean {
    return !this.differs && this.offset === this.expected.size;
  }

  readonly write: ByteSink = (bytes) => {
    if (this.differs) return;
    if (this.buffer.length < bytes.length) this.buffer = new Uint8Array(bytes.length);
    const count = this.expected.read(this.buffer.subarray(0, bytes.length), this.offset);
    this.differs = count < bytes.length || !this.areEqual(this.buffer.subarray(0, count), bytes);
    this.offset += count;
  };
}

function equalBlocks(one: Uint8Array, other: Uint8Array): boolean {
  const left = new DataView(one.buffer, one.byteOffset);
  const right = new DataView(other.buffer, other.byteOffset);
  const { length } = other;
  let at = 0;
  for (; at + 4 <= length; at += 4)
    if (left.getInt32(at, true) !== right.getInt32(at, true)) return false;
  for (; at < length; at++) if (one[at] !== other[at]) return false;
  return true;
}
