import { encodeKeepingFaults, encodeUtf8 } from '../../text/unicode/utf8';
import { DocumentDecoder } from '../../encoding/document-decoder';
import { ChunkQueue } from '../../encoding/stored-chunks';
import { portableCodecs } from '../../encoding/codecs';
import { type Encoding, encodingNamed, UTF_8 } from '../../encoding/encodings';
import type { ParseOptions } from '../../scan/options';
import type { Scanner } from '../../scan/scanner';
import {
  asyncBlocksOf,
  type AsyncSource,
  type Block,
  type FileEnd,
  isBlock,
  type NamedSource,
  nameOf,
  type ReadOptions,
  type Source,
} from './source';

const encode = (text: string): Uint8Array =>
  text.isWellFormed() ? encodeUtf8(text) : encodeKeepingFaults(text);

/** Brings any source to a scanner, and closes it. Without a source, blocks are written to it. */
export class SourceFeeder {
  readonly name: string;
  /** The caller's options, with the source's loader and the decoder's faults. */
  readonly parseOptions: ParseOptions;
  readonly decoder: DocumentDecoder;
  private readonly queue: ChunkQueue;
  private readonly decoded: Iterator<Uint8Array, unknown>;
  /** True where there is nothing to decode: the blocks are text, or were decoded already. */
  private isDecoded: boolean;
  private isFirstBlock = true;
  /** A high surrogate that ended the last block of text. */
  private halfCharacter = '';
  private iterator: Iterator<Block, unknown> | undefined;
  private asyncIterator: AsyncIterator<Block, unknown> | undefined;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly source: Source | AsyncSource | undefined,
    options: ReadOptions,
  ) {
    const isObject = typeof source === 'object' && !isBlock(source);
    const origin = isObject ? (Object(source) as object) : {};
    const { codecs = portableCodecs, loadExternal } = origin as Partial<NamedSource>;
    const { encoding, inputFaults } = options;
    const forced = encoding === undefined ? undefined : encodingNamed(encoding);
    this.name = options.name ?? nameOf(origin) ?? 'input';
    this.decoder = new DocumentDecoder(codecs, forced);
    this.isDecoded = inputFaults !== undefined;
    const canPull = isBlock(source) || Symbol.iterator in origin;
    this.queue = new ChunkQueue(canPull ? () => this.pull() : undefined);
    this.decoded = this.decoder.decode(this.queue);
    const faults = inputFaults ?? this.decoder.faults;
    const inputEncoding = (): string => (this.encoding ?? UTF_8).name;
    this.parseOptions = { loadExternal, inputEncoding, ...options, inputFaults: faults };

    if (isBlock(source)) {
      this.add(source, true);
      this.endQueue();
    } else if (Symbol.iterator in origin) {
      this.iterator = (origin as Iterable<Block>)[Symbol.iterator]();
    } else if (Symbol.asyncIterator in origin || 'getReader' in origin) {
      this.asyncIterator = asyncBlocksOf(origin as AsyncSource);
    } else if (source !== undefined) {
      throw new TypeError('A source is a string, a Uint8Array, an iterable of them, or a stream');
    }
  }

  /** What the bytes read so far are in; undefined for text. */
  get encoding(): Encoding | undefined {
    return this.isDecoded ? undefined : this.decoder.encoding;
  }

  get isStream(): boolean {
    return this.asyncIterator !== undefined;
  }

  write(block: Block): void {
    if (this.source !== undefined) throw new Error('This parser reads from a source of its own');
    if (this.queue.hasEnded) throw new Error('The input has already ended');
    this.add(block);
    this.wake();
  }

  end(): void {
    if (this.source === undefined) this.endQueue();
    this.wake();
  }

  /** A chunk of the UTF-8 form, valid until the next. Empty for "not yet"; undefined at the end. */
  take(): Uint8Array | undefined {
    // The first block tells whether the source is text.
    this.queue.has(0);
    if (this.isDecoded) return this.queue.next();
    const step = this.decoded.next();
    return step.done ? undefined : step.value;
  }

  /** Gives the scanner its next chunk, or the end. False where neither has come yet. */
  feed(scanner: Scanner): boolean {
    const chunk = this.take();
    if (!chunk) scanner.end();
    else if (chunk.length > 0) scanner.write(chunk);
    return chunk?.length !== 0;
  }

  /** Waits for a stream's next block, or for one to be written. */
  async wait(): Promise<void> {
    const iterator = this.asyncIterator;
    if (!iterator) return new Promise((resolve) => this.waiting.push(resolve));
    // A stream that fails has closed itself.
    const step = await iterator.next().catch((error: unknown) => {
      this.asyncIterator = undefined;
      throw error;
    });
    if (step.done) {
      this.asyncIterator = undefined;
      this.endQueue();
    } else this.add(step.value);
  }

  /** A file is closed at once. The promise is for streams. */
  async close(): Promise<void> {
    const { iterator, asyncIterator } = this;
    this.iterator = this.asyncIterator = undefined;
    this.wake();
    try {
      iterator?.return?.();
      await asyncIterator?.return?.();
    } catch {
      // A source that fails now has nothing more to tell a reader who has left.
    }
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** Bytes are copied, unless the caller promises to leave them alone. */
  private add(block: Block, isKept = false): void {
    if (!isBlock(block)) throw new TypeError('A block is a string or a Uint8Array');
    if (block.length === 0) return;
    if (this.isFirstBlock && typeof block === 'string') this.isDecoded = true;
    this.isFirstBlock = false;
    if (typeof block !== 'string') {
      this.queue.add(isKept ? block : new Uint8Array(block));
      return;
    }
    const text = this.halfCharacter + block;
    const isCut = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.halfCharacter = isCut ? text.slice(-1) : '';
    this.queue.add(encode(isCut ? text.slice(0, -1) : text));
  }

  private endQueue(trailingBytes = 0): void {
    if (this.queue.hasEnded) return;
    this.queue.add(encode(this.halfCharacter));
    this.queue.end(trailingBytes);
  }

  private pull(): void {
    const step = this.iterator?.next();
    if (step && !step.done) this.add(step.value);
    else this.endQueue((Object(step?.value) as Partial<FileEnd>).trailingBytes);
  }
}
