import { chunksOf, type ByteSink, type ByteSource } from '../core/collections/byte-source';
import { concatenate } from '../core/collections/bytes';
import { createDecoder } from '../core/encoding/create-decoder';
import type { Decoder } from '../core/encoding/decoder';
import { REPLACEMENT_BYTES } from '../core/encoding/encoding-faults';
import { encodingNamed } from '../core/encoding/encodings';
import { gunzip } from './gzip';
import type { Input } from './input';
import { codecs } from './libraries';

const LONGEST_CHARACTER = 4;
/** No stored byte becomes more than this many of the UTF-8 form. */
const MAX_GROWTH = 3;

/** Walks a file's own bytes by the offsets of its UTF-8 form, in an encoding that has no states. */
export class StoredBytes {
  #offset = 0;
  #held: Uint8Array = new Uint8Array(0);
  #rejectedFirst = 0;
  readonly #chunks: Iterator<Uint8Array>;

  private constructor(
    private readonly decoder: Decoder,
    chunks: Generator<Uint8Array>,
  ) {
    this.#chunks = chunks;
    decoder.onUndecodable = (offset, bytes) => {
      if (offset === 0) this.#rejectedFirst = bytes.length;
    };
  }

  static of({ stored, form, name }: Input): StoredBytes | undefined {
    const encoding = encodingNamed(form.encoding);
    const decoder = encoding.kind === 'iso-2022' ? undefined : createDecoder(encoding, codecs);
    if (!stored || !decoder) return undefined;
    return new StoredBytes(decoder, form.gzip ? gunzip(copies(stored), name) : chunksOf(stored));
  }

  /** Goes on to an offset, and gives `sink` the bytes on the way. Yields after each block. */
  *advance(offset: number, sink?: ByteSink): Generator<number> {
    while (this.#offset < offset && this.#fill()) {
      const safe = Math.floor((offset - this.#offset) / MAX_GROWTH);
      const { used, length } = safe > 2 * LONGEST_CHARACTER ? this.#block(safe) : this.#character();
      sink?.(this.#held.subarray(0, used));
      this.#held = this.#held.subarray(used);
      this.#offset += length;
      if (used > 1024) yield this.#offset;
    }
  }

  #fill(): boolean {
    while (this.#held.length < 4 * LONGEST_CHARACTER) {
      const rest = Uint8Array.from(this.#held);
      const step = this.#chunks.next();
      this.#held = step.done ? rest : concatenate([rest, step.value]);
      if (step.done) break;
    }
    return this.#held.length > 0;
  }

  #block(count: number): { used: number; length: number } {
    const measured = this.#measure(count);
    return measured.used > 0 ? measured : this.#character();
  }

  #character(): { used: number; length: number } {
    for (let count = 1; ; count++) {
      const measured = this.#measure(count);
      const isLast = count >= this.#held.length;
      if (measured.used === 0 && !isLast) continue;
      const rejected = this.#rejectedFirst;
      return rejected > 0 ? { used: rejected, length: REPLACEMENT_BYTES } : measured;
    }
  }

  /** What the whole characters among the next `count` bytes come to. */
  #measure(count: number): { used: number; length: number } {
    const { decoder } = this;
    const bytes = this.#held.subarray(0, count);
    decoder.offset = this.#rejectedFirst = 0;
    const { length } = decoder.write(bytes);
    const used = bytes.length - decoder.pending;
    decoder.end();
    return { used, length };
  }
}

function* copies(source: ByteSource): Generator<Uint8Array> {
  for (const chunk of chunksOf(source)) yield chunk.slice();
}
