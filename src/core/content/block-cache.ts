import { type ByteSource, readBytes } from '../text/byte-source';

const BLOCK_BYTES = 32 * 1024;
/** Each block runs this far into the next, so a span up to this long is always in one piece. */
export const OVERLAP_BYTES = 2048;
const SLOT_BYTES = BLOCK_BYTES + OVERLAP_BYTES;
const MAX_SLOTS = 64;

/** Gives the bytes of short spans with no copy and no system call each. */
export class BlockCache {
  /** Holds the span last loaded. */
  bytes: Uint8Array;
  /**
   * A view of `bytes`, valid for spans of up to `OVERLAP_BYTES`. Reading that many never overruns
   * it.
   */
  readonly view: DataView;
  private readonly arena: Uint8Array;
  private readonly blocks: Int32Array;
  /** Where the block last used starts, in the source and in the arena. */
  private start = -BLOCK_BYTES;
  private slotStart = 0;

  constructor(
    private readonly source: ByteSource,
    maxSlots = MAX_SLOTS,
  ) {
    const slots = Math.min(maxSlots, Math.floor(source.size / BLOCK_BYTES) + 1);
    this.bytes = this.arena = new Uint8Array(
      Math.min(slots * SLOT_BYTES, source.size + slots * OVERLAP_BYTES),
    );
    this.view = new DataView(this.arena.buffer);
    this.blocks = new Int32Array(slots).fill(-1);
  }

  /** Gives the index of `from` in `bytes`, which is good until the next call. */
  load(from: number, to: number): number {
    const at = from - this.start;
    return at >= 0 && at < BLOCK_BYTES && to - this.start <= SLOT_BYTES
      ? (this.slotStart + at) | 0
      : this.loadOther(from, to);
  }

  private loadOther(from: number, to: number): number {
    const block = Math.floor(from / BLOCK_BYTES) | 0;
    const start = block * BLOCK_BYTES;
    if (to - start > SLOT_BYTES) {
      this.bytes = readBytes(this.source, from, to);
      this.start = -BLOCK_BYTES;
      return 0;
    }
    const slot = block % this.blocks.length;
    const at = slot * SLOT_BYTES;
    if (this.blocks[slot] !== block) {
      this.source.read(this.arena.subarray(at, at + SLOT_BYTES), start);
      this.blocks[slot] = block;
    }
    this.bytes = this.arena;
    this.start = start;
    this.slotStart = at;
    return (at + (from - start)) | 0;
  }
}
