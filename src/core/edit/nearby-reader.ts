import type { ByteSource } from '../collections/byte-source';

const BLOCK_BYTES = 16 * 1024;

/** Serves the short stretches between splices from one block, and not by a system call each. */
export class NearbyReader {
  private readonly block = new Uint8Array(BLOCK_BYTES);
  private from = 0;
  private to = 0;

  constructor(private readonly source: ByteSource) {}

  read(target: Uint8Array, offset: number): number {
    if (target.length === 0 || target.length > BLOCK_BYTES / 4)
      return target.length && this.source.read(target, offset);
    if (offset < this.from || offset + target.length > this.to) {
      this.from = this.to = offset;
      this.to += this.source.read(this.block, offset);
    }
    const part = this.block.subarray(
      offset - this.from,
      Math.min(this.to, offset + target.length) - this.from,
    );
    target.set(part);
    return part.length;
  }
}
