import { CHUNK_BYTES, chunksOf, type ByteSource } from '../text/byte-source';

/** How far the decoder may look for evidence of an encoding. A stream must be held in memory for it. */
const SEEKABLE_LOOK_AHEAD_BYTES = 256 * 1024 * 1024;
const STREAM_LOOK_AHEAD_BYTES = 8 * 1024 * 1024;

/** The chunk that means "no more has arrived yet". */
export const NOT_YET = new Uint8Array(0);

/** A document's bytes as they are stored, before decoding. */
export interface StoredChunks {
  /** Undefined at the end. The chunk is valid until the next call. */
  next(): Uint8Array | undefined;
  /** Some of what `next` will give, without using it up or disturbing the current chunk. */
  ahead(): Iterable<Uint8Array>;
  /** True where `ahead` gives only what has happened to arrive, so that a guess would be chance. */
  readonly isLive?: boolean;
  /** Whether the last chunk has arrived. Only live chunks need to say. */
  readonly hasEnded?: boolean;
  /** At the end: how many bytes followed the compressed data, and were left out. */
  readonly trailingBytes?: number;
}

/** Reads in place, into one buffer. */
export function seekableChunks(source: ByteSource): StoredChunks {
  const chunks = chunksOf(source);
  let position = 0;
  return {
    next() {
      const step = chunks.next();
      if (step.done) return undefined;
      position += step.value.length;
      return step.value;
    },
    ahead: () =>
      chunksOf(source, position, Math.min(source.size, position + SEEKABLE_LOOK_AHEAD_BYTES)),
  };
}

/** For what can be read only once. Each chunk needs a buffer of its own. It may return `trailingBytes`. */
export function streamedChunks(chunks: Iterator<Uint8Array, unknown>): StoredChunks {
  const queue: ChunkQueue = new ChunkQueue(() => {
    const step = chunks.next();
    if (step.done) queue.end(typeof step.value === 'number' ? step.value : 0);
    else queue.add(step.value);
  });
  return queue;
}

/** All the chunks that are left. Returns `trailingBytes`. */
export function* drain(chunks: StoredChunks): Generator<Uint8Array, number> {
  for (let chunk = chunks.next(); chunk; chunk = chunks.next()) yield chunk;
  return chunks.trailingBytes ?? 0;
}

/** Holds the chunks of a stream between their arrival and their use. */
export class ChunkQueue implements StoredChunks {
  hasEnded = false;
  trailingBytes = 0;
  #chunks: Uint8Array[] = [];
  #taken = 0;
  #failure: { error: unknown } | undefined;

  /** `pull` adds a chunk or ends the queue. Without it, the queue is live: chunks come when they come. */
  constructor(private readonly pull?: () => void) {}

  get isLive(): boolean {
    return !this.pull;
  }

  /** The bytes are not copied. */
  add(bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length; from += CHUNK_BYTES)
      this.#chunks.push(bytes.subarray(from, from + CHUNK_BYTES));
  }

  end(trailingBytes = 0): void {
    this.hasEnded = true;
    this.trailingBytes = trailingBytes;
  }

  next(): Uint8Array | undefined {
    if (!this.has(0)) {
      if (this.#failure) throw this.#failure.error;
      return this.hasEnded ? undefined : NOT_YET;
    }
    const chunk = this.#chunks[this.#taken++];
    if (2 * this.#taken >= this.#chunks.length) {
      this.#chunks = this.#chunks.slice(this.#taken);
      this.#taken = 0;
    }
    return chunk;
  }

  *ahead(): Generator<Uint8Array> {
    for (let index = 0, seen = 0; seen < STREAM_LOOK_AHEAD_BYTES && this.has(index); index++) {
      const chunk = this.#chunks[this.#taken + index];
      seen += chunk.length;
      yield chunk;
    }
  }

  /** Whether the chunk so many places ahead has come, or can be pulled. */
  has(index: number): boolean {
    while (this.#taken + index >= this.#chunks.length) {
      if (this.hasEnded || this.#failure || !this.pull) return false;
      try {
        this.pull();
      } catch (error) {
        // `next` throws it when the reading gets there, so that what comes before is not lost.
        this.#failure = { error };
      }
    }
    return true;
  }
}

/** The first `count` bytes of what is ahead, or all that there is. */
export function peek(chunks: StoredChunks, count: number): Uint8Array {
  const head = new Uint8Array(count);
  let length = 0;
  for (const chunk of chunks.ahead()) {
    const part = chunk.subarray(0, count - length);
    head.set(part, length);
    length += part.length;
    if (length === count) break;
  }
  return head.subarray(0, length);
}
