import { type ByteSource, chunksOf } from '../collections/byte-source';
import { decodeUtf8 } from '../unicode/utf8';
import type { ParseOptions } from './options';
import { Scanner } from './scanner';
import { KIND_MASK } from './token-kinds';

/** The kind of the token after the last. */
export const NO_TOKEN = 0;

/** Steps through the raw tokens of a source, for work that reads two documents side by side. */
export class TokenCursor {
  readonly scanner: Scanner;
  type = NO_TOKEN;
  kind = NO_TOKEN;
  /** The token's number on the tape, and its indexes in `bytes`. */
  token = 0;
  from = 0;
  to = 0;
  bytes: Uint8Array;
  view: DataView;
  private count = 0;
  private readonly chunks: Iterator<Uint8Array, void>;

  constructor(source: ByteSource, options: ParseOptions) {
    this.scanner = new Scanner({
      ...options,
      onDiagnostic: undefined,
      limits: { ...options.limits, maxDiagnostics: 0 },
    });
    this.chunks = chunksOf(source);
    this.bytes = this.scanner.bytes;
    this.view = new DataView(this.bytes.buffer);
    this.next();
  }

  get offset(): number {
    return this.kind === NO_TOKEN ? this.scanner.offset : this.scanner.base + this.from;
  }

  get text(): string {
    return decodeUtf8(this.bytes, this.from, this.to);
  }

  next(): void {
    if (++this.token >= this.count && !this.nextBatch()) {
      this.type = this.kind = NO_TOKEN;
      this.from = this.to = 0;
      return;
    }
    const { tape } = this.scanner;
    this.type = tape.type(this.token);
    this.kind = this.type & KIND_MASK;
    this.from = tape.start(this.token);
    this.to = tape.end(this.token);
  }

  private nextBatch(): boolean {
    const { scanner } = this;
    while (!scanner.scan()) {
      if (scanner.isDone) return false;
      const chunk = this.chunks.next();
      if (chunk.done) scanner.end();
      else scanner.write(chunk.value);
    }
    if (scanner.bytes !== this.bytes) {
      this.bytes = scanner.bytes;
      this.view = new DataView(this.bytes.buffer);
    }
    this.token = 0;
    this.count = scanner.tape.length;
    return true;
  }
}
