import { type ByteSource, CHUNK_BYTES } from '../../text/byte-source';

const LEAST_BYTES = 2048;

/** Reads ahead, by more the longer the reading goes on in order. */
export class SourceWindow {
  readonly bytes = new Uint8Array(CHUNK_BYTES);
  private base = 0;
  private length = 0;

  constructor(private readonly source: ByteSource) {}

  /** Brings in a range of at most CHUNK_BYTES, and returns the index of its start in `bytes`. */
  load(from: number, to: number): number {
    const { base, length } = this;
    if (from >= base && to <= base + length) return from - base;
    const isInOrder = from >= base && from <= base + 2 * length;
    const size = Math.min(CHUNK_BYTES, Math.max(to - from, isInOrder ? 2 * length : LEAST_BYTES));
    this.length = this.source.read(this.bytes.subarray(0, size), from);
    this.base = from;
    return 0;
  }
}
