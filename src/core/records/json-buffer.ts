import { type ByteSink, CHUNK_BYTES, chunksOf } from '../text/byte-source';
import { harmlessJson } from '../diagnostics/terminal-text';
import { BACKSLASH, QUOTE } from '../text/ascii';
import { codePointAt, encodeUtf8, utf8Length } from '../text/unicode/utf8';
import { type AppendableSource, ByteBuffer } from '../text/byte-buffer';
import { WRITE_BUFFER_BYTES } from './limits';

/** A stretch of the scratch space. They are linked, so that handing them on takes no time. */
interface Extent {
  readonly from: number;
  readonly to: number;
  next: Extent | undefined;
}

const MAX_HELD_BYTES = 32 * 1024;
/** Every character that is escaped lies below this. */
const ESCAPES_END = 0x2070;

/** Bytes that are, or may start, a character that JSON forbids or a terminal obeys. */
const MAY_NEED_ESCAPE = new Uint8Array(256).fill(1, 0, 0x20);
for (const byte of [QUOTE, BACKSLASH, 0x7f, 0xc2, 0xd8, 0xe2]) MAY_NEED_ESCAPE[byte] = 1;

const spellings = new Array<Uint8Array | undefined>(ESCAPES_END).fill(undefined);

function spell(codePoint: number): Uint8Array {
  return (spellings[codePoint] ??= encodeUtf8(
    harmlessJson(String.fromCodePoint(codePoint)).slice(1, -1),
  ));
}

/** JSON text on its way to a sink or, without one, held back in memory and scratch space. */
export class JsonBuffer extends ByteBuffer {
  /** How many bytes have left the buffer. */
  private flushedBytes = 0;
  private first: Extent | undefined = undefined;
  private last: Extent | undefined = undefined;
  private readonly limit: number;

  constructor(
    private readonly scratch: AppendableSource,
    private readonly sink?: ByteSink,
  ) {
    super();
    this.limit = sink ? WRITE_BUFFER_BYTES : MAX_HELD_BYTES;
  }

  /** How much has been written so far, for a buffer that has a sink. */
  get position(): number {
    return this.flushedBytes + this.length;
  }

  /** Adds JSON text, without copying a long one if it can go straight to the sink. */
  json(bytes: Uint8Array): void {
    if (this.sink && bytes.length >= MAX_HELD_BYTES) {
      this.flush();
      this.emit(bytes, this.sink);
    } else this.append(bytes);
    this.settle();
  }

  /** Adds valid UTF-8 to a string that is open. */
  characters(bytes: Uint8Array, from: number, to: number): void {
    for (let at = from; at < to;) {
      const stop = Math.min(to, at + CHUNK_BYTES);
      const target = this.reserve(stop - at);
      let { length } = this;
      while (at < stop && !MAY_NEED_ESCAPE[bytes[at]]) target[length++] = bytes[at++];
      this.length = length;
      if (at < stop) {
        const codePoint = codePointAt(bytes, at);
        const end = at + utf8Length(codePoint);
        if (codePoint < ESCAPES_END) this.append(spell(codePoint));
        else this.append(bytes, at, end);
        at = end;
      }
      this.settle();
    }
  }

  /** Keeps the memory in use small. */
  settle(): void {
    if (this.length >= this.limit) this.flush();
  }

  flush(): void {
    if (this.length === 0) return;
    const bytes = this.bytes.subarray(0, this.length);
    this.length = 0;
    if (this.sink) {
      this.emit(bytes, this.sink);
      return;
    }
    const from = this.scratch.size;
    this.scratch.append(bytes);
    const extent = { from, to: from + bytes.length, next: undefined };
    this.link(extent, extent);
  }

  /** Adds all that `held` has, and leaves it empty. */
  take(held: JsonBuffer): void {
    if (held.first && held.last) {
      this.flush();
      if (this.sink) this.copyOut(held.first, this.sink);
      else this.link(held.first, held.last);
    }
    this.append(held.bytes, 0, held.length);
    held.clear();
    this.settle();
  }

  clear(): void {
    this.length = 0;
    this.first = this.last = undefined;
  }

  private link(first: Extent, last: Extent): void {
    if (this.last) this.last.next = first;
    else this.first = first;
    this.last = last;
  }

  private copyOut(first: Extent, sink: ByteSink): void {
    for (let extent: Extent | undefined = first; extent; extent = extent.next)
      for (const chunk of chunksOf(this.scratch, extent.from, extent.to)) this.emit(chunk, sink);
  }

  private emit(bytes: Uint8Array, sink: ByteSink): void {
    this.flushedBytes += bytes.length;
    sink(bytes);
  }
}
