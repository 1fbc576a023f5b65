import type { ByteSink } from '../../core/text/byte-source';
import { concatenate } from '../../core/text/bytes';
import { FileError } from '../file-error';
import { asBuffer, minizlib } from '../libraries';

/** Deflate expands a thousandfold at most, so this bounds what one step holds in memory. */
const STEP_BYTES = 16 * 1024;
const OUTPUT_BYTES = 128 * 1024;
const DEFLATE = 8;
const FLAG = { checksum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 } as const;
const CUT_OFF = 'is cut off, perhaps by an unfinished download or copy';

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Loaded on first use, since most files are not compressed. */
const crc32 = (bytes: Uint8Array, soFar: number): number =>
  process.getBuiltinModule('node:zlib').crc32(bytes, soFar);

/** Stored bytes that can be looked at before they are used up. */
class ByteQueue {
  #held: Uint8Array = new Uint8Array(0);

  constructor(private readonly chunks: Iterator<Uint8Array>) {}

  /** At least `count` bytes, unless the end comes first. */
  peek(count = 1): Uint8Array {
    while (this.#held.length < count) {
      // The next chunk may come in the buffer of this one.
      const rest = (this.#held = Uint8Array.from(this.#held));
      const step = this.chunks.next();
      if (step.done) break;
      this.#held = rest.length > 0 ? concatenate([rest, step.value]) : step.value;
    }
    return this.#held;
  }

  take(count: number): Buffer {
    const bytes = this.peek(count);
    if (bytes.length < count) throw new Damage(CUT_OFF);
    this.#held = bytes.subarray(count);
    return asBuffer(bytes.subarray(0, count));
  }
}

/** Its message ends the sentence "its gzip data …". */
class Damage extends Error {}

/**
 * Expands a stream, and returns how many bytes follow it; padding with zeros counts as none. What
 * comes before a damaged part is given before the error is thrown.
 *
 * zlib's own reader of the wrapping takes any such bytes for a damaged member, so zlib is given
 * only the compressed data.
 */
export function* gunzip(chunks: Iterable<Uint8Array>, name: string): Generator<Uint8Array, number> {
  const iterator = chunks[Symbol.iterator]();
  const queue = new ByteQueue(iterator);
  try {
    while (isGzip(queue.peek(2))) {
      skipHeader(queue);
      const { checksum, size } = yield* inflate(queue);
      const trailer = queue.take(8);
      if (trailer.readUInt32LE(0) !== checksum)
        throw new Damage('is damaged (incorrect data check)');
      if (trailer.readUInt32LE(4) !== size % 2 ** 32)
        throw new Damage('is damaged (incorrect length check)');
    }
    let count = 0;
    let isPadding = true;
    for (let rest = queue.peek(); rest.length > 0; rest = queue.peek()) {
      isPadding &&= rest.every((byte) => byte === 0);
      count += queue.take(rest.length).length;
    }
    return isPadding ? 0 : count;
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new FileError('damaged', `Cannot read all of ${name}: its gzip data ${error.message}.`);
  } finally {
    iterator.return?.();
  }
}

/** RFC 1952, section 2.3. */
function skipHeader(queue: ByteQueue): void {
  let checksum = 0;
  const take = (count: number): Buffer => {
    const bytes = queue.take(count);
    checksum = crc32(bytes, checksum);
    return bytes;
  };
  const [, , method, flags] = take(10);
  if (method !== DEFLATE || flags & FLAG.reserved) throw new Damage('is damaged (unknown header)');
  if (flags & FLAG.extra) take(take(2).readUInt16LE());
  for (const text of [FLAG.name, FLAG.comment]) if (flags & text) while (take(1)[0] !== 0);
  if (flags & FLAG.checksum && queue.take(2).readUInt16LE() !== (checksum & 0xffff))
    throw new Damage('is damaged (header crc mismatch)');
}

/** Expands one member's data, and takes no byte beyond it. */
function* inflate(queue: ByteQueue): Generator<Uint8Array, { checksum: number; size: number }> {
  const options = { chunkSize: OUTPUT_BYTES, async: false };
  const stream = new (minizlib().InflateRaw)(options);
  const ready: Uint8Array[] = [];
  const total = { checksum: 0, size: 0 };
  let failure: unknown;
  stream.on('data', (part) => ready.push(part));
  stream.on('error', (error) => (failure ??= error));
  // Node's stream, which counts the bytes that zlib has used.
  const counter = stream.handle as { bytesWritten: number };
  try {
    for (;;) {
      const step = queue.peek().subarray(0, STEP_BYTES);
      if (step.length === 0) throw new Damage(CUT_OFF);
      counter.bytesWritten = 0;
      stream.write(asBuffer(step));
      for (const part of ready.splice(0)) {
        if (part.length === 0) continue;
        total.checksum = crc32(part, total.checksum);
        total.size += part.length;
        yield part;
      }
      if (failure instanceof Error)
        throw new Damage(`is damaged (${failure.message.replace(/^zlib: /, '')})`);
      if (queue.take(counter.bytesWritten).length < step.length) return total;
    }
  } finally {
    stream.close();
  }
}

export class GzipWriter {
  readonly #stream = new (minizlib().Gzip)({ portable: true });
  readonly #ready: Uint8Array[] = [];

  constructor(private readonly sink: ByteSink) {
    this.#stream.on('data', (part) => this.#ready.push(part));
  }

  write(bytes: Uint8Array): void {
    this.#stream.write(asBuffer(bytes));
    this.#drain();
  }

  end(): void {
    this.#stream.end();
    this.#drain();
    this.#stream.close();
  }

  #drain(): void {
    for (const part of this.#ready.splice(0)) this.sink(part);
  }
}
