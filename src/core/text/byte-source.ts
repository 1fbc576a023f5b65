/** Random access to bytes. For a document, these are the bytes of its UTF-8 form. */
export interface ByteSource {
  /** How many bytes can be read now. It grows while a document is still being decoded. */
  readonly size: number;
  /** Fills `target` from `offset`. Returns the count, which is short only at the end. */
  read(target: Uint8Array, offset: number): number;
}

/** Takes output a block at a time. The block is reused, so a sink that keeps it must copy it. */
export type ByteSink = (bytes: Uint8Array) => void;

/** Small enough to stay in the processor's cache between being read and being scanned. */
export const CHUNK_BYTES = 256 * 1024;

export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read(target, offset) {
      const part = bytes.subarray(offset, offset + target.length);
      target.set(part);
      return part.length;
    },
  };
}

/** A copy of the bytes from `from` up to `to`, cut short at the end of the source. */
export function readBytes(source: ByteSource, from: number, to: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(to, source.size) - from));
  return bytes.subarray(0, source.read(bytes, from));
}

/** Walks a range in chunks that share one buffer. */
export function* chunksOf(source: ByteSource, from = 0, to = source.size): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.max(0, Math.min(CHUNK_BYTES, to - from)));
  for (let offset = from; offset < to;) {
    const count = source.read(buffer.subarray(0, Math.min(buffer.length, to - offset)), offset);
    if (count === 0) return;
    yield buffer.subarray(0, count);
    offset += count;
  }
}

const NEARBY_BYTES = 16 * 1024;

/** Serves many short reads that lie close together from one block, and not by a system call each. */
export class NearbyReader {
  private readonly block = new Uint8Array(NEARBY_BYTES);
  private from = 0;
  private to = 0;

  constructor(private readonly source: ByteSource) {}

  /** Copies `length` bytes from `offset` to `target[at]`. Returns the count, as `read` does. */
  copy(offset: number, length: number, target: Uint8Array, at: number): number {
    if (length <= 0) return 0;
    if (length > NEARBY_BYTES / 4)
      return this.source.read(target.subarray(at, at + length), offset);
    const { block } = this;
    if (offset < this.from || offset + length > this.to) {
      this.from = this.to = offset;
      this.to += this.source.read(block, offset);
    }
    const first = offset - this.from;
    const count = Math.min(length, this.to - offset);
    if (count > 32) target.set(block.subarray(first, first + count), at);
    else for (let index = 0; index < count; index++) target[at + index] = block[first + index];
    return count;
  }
}
