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
