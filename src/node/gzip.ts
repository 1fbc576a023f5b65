import type { ByteSink } from '../core/collections/byte-source';
import { FileError, systemCode } from './file-error';
import { asBuffer, minizlib } from './libraries';

/** Deflate expands a thousandfold at most, so this bounds what one step holds in memory. */
const STEP_BYTES = 16 * 1024;
const OUTPUT_BYTES = 128 * 1024;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Expands a stream. What comes before a damaged part is given before the error is thrown. */
export function* gunzip(chunks: Iterable<Uint8Array>, name: string): Generator<Uint8Array> {
  const options = { chunkSize: OUTPUT_BYTES, async: false };
  const stream = new (minizlib().Gunzip)(options);
  const ready: Uint8Array[] = [];
  let failure: unknown;
  stream.on('data', (part) => ready.push(part));
  stream.on('error', (error) => (failure ??= error));
  try {
    for (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += STEP_BYTES) {
        stream.write(asBuffer(chunk.subarray(at, at + STEP_BYTES)));
        yield* ready.splice(0);
        if (failure) throw explainDamage(failure, name);
      }
    }
    stream.end();
    yield* ready.splice(0);
    if (failure) throw explainDamage(failure, name);
  } finally {
    stream.close();
  }
}

function explainDamage(error: unknown, name: string): FileError {
  const detail = error instanceof Error ? error.message.replace(/^zlib: /, '') : String(error);
  const cause =
    systemCode(error) === 'Z_BUF_ERROR'
      ? 'is cut off, perhaps by an unfinished download or copy'
      : `is damaged (${detail})`;
  return new FileError('damaged', `Cannot read all of ${name}: its gzip data ${cause}.`);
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
