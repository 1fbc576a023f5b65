import { concatenate } from '../../text/bytes';
import type { Codecs } from '../../encoding/codecs';
import { type Encoding, encodingNamed, UTF_8 } from '../../encoding/encodings';
import type { ParseOptions } from '../../scan/options';
import type { Scanner } from '../../scan/scanner';
import { BlockDecoder } from './block-decoder';
import { platformCodecs } from './platform-codecs';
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

/** Brings any source to a scanner, and closes it. Without a source, blocks are written to it. */
export class Intake {
  readonly name: string;
  readonly codecs: Codecs;
  /** The caller's options, with the source's loader and the decoder's faults. */
  readonly parseOptions: ParseOptions;
  private readonly blocks: BlockDecoder;
  private iterator: Iterator<Block, unknown> | undefined;
  private asyncIterator: AsyncIterator<Block, unknown> | undefined;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly source: Source | AsyncSource | undefined,
    options: ReadOptions,
  ) {
    const isObject = typeof source === 'object' && !isBlock(source);
    const origin = isObject ? (Object(source) as object) : {};
    const { codecs = platformCodecs, loadExternal } = origin as Partial<NamedSource>;
    const { encoding, inputFaults } = options;
    const forced = encoding === undefined ? undefined : encodingNamed(encoding);
    this.name = options.name ?? nameOf(origin) ?? 'input';
    this.codecs = codecs;
    this.blocks = new BlockDecoder(codecs, forced, inputFaults !== undefined, () => this.supply());
    const faults = inputFaults ?? this.blocks.decoder.faults;
    const inputEncoding = (): string => (this.encoding ?? UTF_8).name;
    this.parseOptions = { loadExternal, inputEncoding, ...options, inputFaults: faults };

    if (isBlock(source)) {
      this.blocks.add(source, true);
      this.blocks.end();
    } else if (Symbol.iterator in origin) {
      this.iterator = (origin as Iterable<Block>)[Symbol.iterator]();
    } else if (Symbol.asyncIterator in origin || 'getReader' in origin) {
      this.asyncIterator = asyncBlocksOf(origin as AsyncSource);
    } else if (source !== undefined) {
      throw new TypeError('A source is a string, a Uint8Array, an iterable of them, or a stream');
    }
    this.blocks.isLive = source === undefined || this.asyncIterator !== undefined;
  }

  /** What the bytes read so far are in; undefined for text. */
  get encoding(): Encoding | undefined {
    return this.blocks.isDecoded ? undefined : this.blocks.decoder.encoding;
  }

  get isStream(): boolean {
    return this.asyncIterator !== undefined;
  }

  /** Keeps the source's own bytes. The function gives them, if encoding again would not. */
  keepOriginal(): () => Uint8Array | undefined {
    const { blocks } = this;
    const originals = (blocks.originals = []);
    return () => {
      const { lossy, firstInexactOffset, encoding } = blocks.decoder;
      const isExact = !lossy && firstInexactOffset === undefined && encoding.kind !== 'iso-2022';
      return isExact ? undefined : concatenate(originals);
    };
  }

  write(block: Block): void {
    if (this.source !== undefined) throw new Error('This parser reads from a source of its own');
    if (this.blocks.hasEnded) throw new Error('The input has already ended');
    this.add(block);
    this.wake();
  }

  end(): void {
    if (this.source === undefined) this.blocks.end();
    this.wake();
  }

  /** A chunk of the UTF-8 form, valid until the next. Empty for "not yet"; undefined at the end. */
  take(): Uint8Array | undefined {
    return this.blocks.take();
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
      this.blocks.end();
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

  private add(block: Block): void {
    if (!isBlock(block)) throw new TypeError('A block is a string or a Uint8Array');
    this.blocks.add(block);
  }

  private supply(): boolean {
    const step = this.iterator?.next();
    if (!step) return false;
    if (step.done) {
      const { bytesAfterGzip = 0 } = Object(step.value) as Partial<FileEnd>;
      this.blocks.decoder.bytesAfterGzip = bytesAfterGzip;
      this.blocks.end();
    } else this.add(step.value);
    return true;
  }
}
