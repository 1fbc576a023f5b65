import { encodeUtf8 } from './unicode/utf8';
import { type ByteSink, CHUNK_BYTES } from './byte-source';

/** Up to this length, copying by hand beats making a view and calling `set`. */
const SHORT_BYTES = 96;

/** Gathers many small pieces into blocks for a sink. */
export class ByteWriter {
  private readonly buffer = new Uint8Array(CHUNK_BYTES + SHORT_BYTES + 4);
  private readonly view = new DataView(this.buffer.buffer);
  private length = 0;
  private source: Uint8Array = this.buffer;
  private sourceView: DataView = this.view;

  constructor(private readonly sink: ByteSink) {}

  copy(bytes: Uint8Array, from = 0, to = bytes.length): void {
    const count = to - from;
    if (count > SHORT_BYTES || to + 4 > bytes.length) {
      this.copyLong(bytes.subarray(from, to));
      return;
    }
    if (bytes !== this.source) {
      this.source = bytes;
      this.sourceView = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const { view, sourceView, length } = this;
    for (let done = 0; done < count; done += 4) {
      view.setInt32(length + done, sourceView.getInt32(from + done, true), true);
    }
    this.advance(count);
  }

  byte(value: number): void {
    this.buffer[this.length] = value;
    this.advance(1);
  }

  text(text: string): void {
    const { buffer, length } = this;
    let ascii = 0;
    if (text.length <= SHORT_BYTES)
      for (; ascii < text.length && text.charCodeAt(ascii) < 0x80; ascii++)
        buffer[length + ascii] = text.charCodeAt(ascii);
    if (ascii === text.length) this.advance(ascii);
    else this.copyLong(encodeUtf8(text));
  }

  flush(): void {
    if (this.length > 0) this.sink(this.buffer.subarray(0, this.length));
    this.length = 0;
  }

  private advance(count: number): void {
    this.length += count;
    if (this.length >= CHUNK_BYTES) this.flush();
  }

  private copyLong(bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length;) {
      const count = Math.min(bytes.length - from, CHUNK_BYTES - this.length);
      this.buffer.set(
        count === bytes.length ? bytes : bytes.subarray(from, from + count),
        this.length,
      );
      this.advance(count);
      from += count;
    }
  }
}
