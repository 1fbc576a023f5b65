import type { Findings } from '../../diagnostics/diagnostic';
import type { Codecs } from '../../encoding/codecs';
import type { ExternalLoader, InputFault, ParseOptions } from '../../scan/options';
import type { QueryEnvironment } from '../../xpath/context';

/** Text, or bytes in any encoding. */
export type Block = string | Uint8Array;

/** Blocks that know where they come from, as `fromFile` of `xylem/node` gives them. */
export interface NamedSource extends Iterable<Block> {
  readonly name: string;
  /** @internal */
  readonly path?: string;
  readonly loadExternal?: ExternalLoader;
  /** @internal */
  readonly codecs?: Codecs;
  /** @internal */
  readonly isShortOfMemory?: () => boolean;
  /**
   * Checks the source on several threads. Undefined where that does not pay.
   * @internal
   */
  checkOnThreads?(options: ReadOptions): Findings | undefined;
}

/** The files that a query may read. `localFiles` of `xylem/node` is one. */
export interface FileAccess {
  readonly kind: 'local';
  /**
   * `path` is that of the queried file, if it is one. No file stays open, so nothing need be closed.
   * @internal
   */
  open(path: string | undefined, options: ParseOptions): Omit<QueryEnvironment, 'close'>;
}

/**
 * What the iterator of a file's blocks returns.
 * @internal
 */
export interface FileEnd {
  readonly trailingBytes: number;
}

/** As much of a web `ReadableStream` as is needed. Not every browser can iterate one. */
export interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Block }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A document that can be read without waiting. A string is the XML itself, never a path. */
export type Source = Block | Iterable<Block> | NamedSource;

/** Node streams are async iterables. */
export type AsyncSource = AsyncIterable<Block> | WebStream;

export interface ReadOptions extends Omit<ParseOptions, 'inputFaults'> {
  /** Names the source in messages. By default the file's name, or `input`. */
  readonly name?: string;
  /** Read bytes in this encoding, whatever they declare. */
  readonly encoding?: string;
  /** The most threads that a check of a large file may use. By default one for each core. */
  readonly threads?: number;
  /**
   * From a caller that has decoded the document itself, and so gives its UTF-8 form.
   * @internal
   */
  readonly inputFaults?: readonly InputFault[];
}

export function isBlock(value: unknown): value is Block {
  // Unlike instanceof, this knows the arrays of other frames and contexts too.
  return typeof value === 'string' || (ArrayBuffer.isView(value) && 'subarray' in value);
}

/** The name of a file's source, or of a Node stream that reads a file. */
export function nameOf(source: object): string | undefined {
  const name = 'name' in source ? source.name : 'path' in source ? source.path : undefined;
  return typeof name === 'string' ? name : undefined;
}

export function asyncBlocksOf(source: AsyncSource): AsyncIterator<Block, unknown> {
  if (!('getReader' in source)) return source[Symbol.asyncIterator]();
  const reader = source.getReader();
  return {
    async next() {
      const { done, value = '' } = await reader.read();
      if (done) reader.releaseLock();
      return { done, value };
    },
    async return() {
      await reader.cancel();
      reader.releaseLock();
      return { done: true, value: undefined };
    },
  };
}
