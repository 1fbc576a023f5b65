import { BROKEN, KIND_MASK } from '../scan/token-kinds';
import { type ByteSource, chunksOf } from '../text/byte-source';
import { decodeUtf8 } from '../text/unicode/utf8';
import { type ParseOptions, rereadingOptions } from '../scan/options';
import { Scanner } from '../scan/scanner';
import { END_INT, RECORD_INTS, START_INT, TYPE_INT } from '../scan/tape';
import type { Name } from './names';
import type { TagSplitter } from './start-tag';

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
  /** The batch that the token is in. */
  records: Int32Array = new Int32Array(0);
  private readonly chunks: Iterator<Uint8Array, void>;
  private readonly onBatch: (() => void) | undefined;

  /** `watch` gives what to call after each batch, before any token of it is stepped to. */
  constructor(source: ByteSource, options: ParseOptions, watch?: (scanner: Scanner) => () => void) {
    this.scanner = new Scanner(rereadingOptions(options));
    this.onBatch = watch?.(this.scanner);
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
    if (++this.token * RECORD_INTS >= this.records.length && !this.nextBatch()) {
      this.type = this.kind = NO_TOKEN;
      this.from = this.to = 0;
      return;
    }
    this.moveTo(this.token);
  }

  /** Moves within the batch. */
  moveTo(token: number): void {
    const { records } = this;
    const at = token * RECORD_INTS;
    this.token = token;
    this.type = records[at + TYPE_INT];
    this.kind = this.type & KIND_MASK;
    this.from = records[at + START_INT];
    this.to = records[at + END_INT];
  }

  private nextBatch(): boolean {
    const { scanner } = this;
    this.records = new Int32Array(0);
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
    this.onBatch?.();
    this.token = 0;
    this.records = scanner.tape.records;
    return true;
  }
}

/** Splits the start tag of a token in the scanner's latest batch. Its spans index `scanner.bytes`. */
export function splitToken(
  splitter: TagSplitter,
  element: Name,
  scanner: Scanner,
  type: number,
  from: number,
): void {
  const { bytes, base, offset } = scanner;
  splitter.dtd = scanner.dtd;
  if (type & BROKEN || !splitter.split(element, bytes, from, offset - base))
    splitter.splitBroken(element, bytes, from, offset - base + scanner.unread().length);
}
