import { encodeUtf8 } from './unicode/utf8';
import { type ByteSource, memorySource } from './byte-source';

/** Up to this length, copying by hand beats making a view and calling `set`. */
const SHORT_BYTES = 48;

/** Bytes that only grow, at their end. They need not be in memory. */
export interface AppendableSource extends ByteSource {
  append(bytes: Uint8Array): void;
}

/** Bytes in memory that grow at their end. */
export class ByteBuffer {
  bytes = new Uint8Array(64);
  length = 0;

  /** Makes room for `count` more, and returns the array to write them to. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) this.grow(count);
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  repeat(value: number, count: number): void {
    const target = this.reserve(count);
    let { length } = this;
    for (let left = count; left > 0; left--) target[length++] = value;
    this.length = length;
  }

  append(bytes: Uint8Array, from = 0, to = bytes.length): void {
    const target = this.reserve(to - from);
    let { length } = this;
    this.length += to - from;
    if (to - from > SHORT_BYTES) target.set(bytes.subarray(from, to), length);
    else for (let at = from; at < to; at++) target[length++] = bytes[at];
  }

  text(text: string): void {
    const target = this.reserve(text.length);
    let { length } = this;
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit >= 0x80) {
        this.append(encodeUtf8(text));
        return;
      }
      target[length++] = unit;
    }
    this.length = length;
  }

  private grow(count: number): void {
    const larger = new Uint8Array(Math.max(2 * this.bytes.length, this.length + count));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }
}

export class MemoryScratch extends ByteBuffer implements AppendableSource {
  get size(): number {
    return this.length;
  }

  read(target: Uint8Array, offset: number): number {
    return memorySource(this.bytes.subarray(0, this.length)).read(target, offset);
  }
}
