import type { ByteSink, ByteSource } from '../core/collections/byte-source';

/** A sink that only finds out whether it is given exactly the bytes of `expected`. */
export class Comparison {
  #offset = 0;
  #differs = false;
  #buffer = Buffer.alloc(0);

  constructor(private readonly expected: ByteSource) {}

  get same(): boolean {
    return !this.#differs && this.#offset === this.expected.size;
  }

  readonly write: ByteSink = (bytes) => {
    if (this.#differs) return;
    if (this.#buffer.length < bytes.length) this.#buffer = Buffer.alloc(bytes.length);
    const count = this.expected.read(this.#buffer.subarray(0, bytes.length), this.#offset);
    this.#differs = !this.#buffer.subarray(0, count).equals(bytes);
    this.#offset += count;
  };
}
