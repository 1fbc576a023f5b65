import type { ByteSink } from '../text/byte-source';
import { concatenate } from '../text/bytes';
import { encodeUtf8 } from '../text/unicode/utf8';
import { createDecoder } from './create-decoder';
import type { Decoder } from './decoder';
import { REPLACEMENT_BYTES } from './encoding-faults';
import type { Encoding } from './encodings';
import { type CharacterSet, DESIGNATIONS, ESCAPE, Iso2022JpDecoder } from './iso-2022-jp';
import { TableDecoder } from './table-decoder';

const LONGEST_CHARACTER = 4;
const LEAST_HELD = 4 * LONGEST_CHARACTER;
/** No stored byte becomes more than this many of the UTF-8 form. */
const MAX_GROWTH = 3;

/** How many bytes some characters take as they are stored, and in the UTF-8 form. */
interface Measure {
  readonly used: number;
  readonly length: number;
}

/** Walks a file's own bytes by the offsets of its UTF-8 form. */
export class StoredBytes {
  #offset = 0;
  #held: Uint8Array = new Uint8Array(0);
  #rejectedFirst = 0;
  /** In ISO-2022-JP: the set in force where the copying was left. */
  #writtenSet: CharacterSet = 'ascii';
  readonly #decoder: Decoder | undefined;
  readonly #chunks: Iterator<Uint8Array>;

  constructor(encoding: Encoding, chunks: Iterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.iterator]();
    this.#decoder = createDecoder(encoding);
    if (!this.#decoder) return;
    this.#decoder.onUndecodable = (offset, bytes) => {
      if (offset === 0) this.#rejectedFirst = bytes.length;
    };
  }

  /** Goes on to an offset, and gives `sink` the bytes on the way. Yields after each block. */
  *advance(offset: number, sink?: ByteSink): Generator<number> {
    while (this.#offset < offset && this.#fill()) {
      const { used, length } = this.#measureUpTo(offset - this.#offset);
      sink?.(this.#held.subarray(0, used));
      this.#held = this.#held.subarray(used);
      this.#offset += length;
      if (used > 1024) yield this.#offset;
    }
  }

  /** Stops copying. New text starts and ends in ASCII, so ISO-2022-JP may have to switch to it. */
  leave(sink: ByteSink, isTextInserted: boolean): void {
    if (!(this.#decoder instanceof Iso2022JpDecoder)) return;
    this.#writtenSet = this.#decoder.set;
    if (isTextInserted) this.#select('ascii', sink);
  }

  /** Goes back to the set that the stored bytes from here on are written in. */
  resume(sink: ByteSink): void {
    if (!(this.#decoder instanceof Iso2022JpDecoder)) return;
    if (!this.#fill() || this.#held[0] !== ESCAPE) this.#select(this.#decoder.set, sink);
  }

  #select(set: CharacterSet, sink: ByteSink): void {
    if (set !== this.#writtenSet) sink(encodeUtf8(String.fromCharCode(ESCAPE) + DESIGNATIONS[set]));
    this.#writtenSet = set;
  }

  /** Measures at least one character, and no more than `limit` bytes of the UTF-8 form. */
  #measureUpTo(limit: number): Measure {
    const decoder = this.#decoder;
    if (!decoder) {
      const length = Math.min(limit, this.#held.length);
      return { used: length, length };
    }
    if (decoder instanceof Iso2022JpDecoder) return this.#measureSwitched(decoder, limit);
    // `#fill` leaves so few bytes only at the end.
    const isLast = this.#held.length < LEAST_HELD;
    if (decoder instanceof TableDecoder) return decoder.measure(this.#held, limit, isLast);
    const safe = Math.floor(limit / MAX_GROWTH);
    const block = safe > 2 * LONGEST_CHARACTER ? this.#measure(decoder, safe) : undefined;
    return block?.used ? block : this.#measureCharacter(decoder);
  }

  #measureSwitched(decoder: Iso2022JpDecoder, limit: number): Measure {
    const held = this.#held;
    let [used, length] = [0, 0];
    do {
      const one = decoder.readOne(held.subarray(used, used + LONGEST_CHARACTER));
      used += one.used;
      length += one.length;
    } while (length < limit && used + LONGEST_CHARACTER <= held.length);
    return { used, length };
  }

  #fill(): boolean {
    while (this.#held.length < LEAST_HELD) {
      const rest = Uint8Array.from(this.#held);
      const step = this.#chunks.next();
      this.#held = step.done ? rest : concatenate([rest, step.value]);
      if (step.done) break;
    }
    return this.#held.length > 0;
  }

  #measureCharacter(decoder: Decoder): Measure {
    for (let count = 1; ; count++) {
      const measured = this.#measure(decoder, count);
      const isLast = count >= this.#held.length;
      if (measured.used === 0 && !isLast) continue;
      const rejected = this.#rejectedFirst;
      return rejected > 0 ? { used: rejected, length: REPLACEMENT_BYTES } : measured;
    }
  }

  /** What the whole characters among the next `count` bytes come to. */
  #measure(decoder: Decoder, count: number): Measure {
    const bytes = this.#held.subarray(0, count);
    decoder.offset = this.#rejectedFirst = 0;
    const { length } = decoder.write(bytes);
    const used = bytes.length - decoder.pending;
    decoder.end();
    return { used, length };
  }
}
