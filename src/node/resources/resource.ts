import { dirname, resolve } from 'node:path';
import { drain, peek, streamedChunks, type StoredChunks } from '../../core/encoding/stored-chunks';
import { readBytes, type ByteSink, type ByteSource } from '../../core/text/byte-source';
import type { Checksums } from './checksums';
import type { DiskFile, DiskState } from './disk-file';
import { isSameFile, stampOf, stateSince, type FileStamp } from './file-stamp';
import { gunzip, GzipWriter, isGzip } from './gzip';
import { SharedNumbers } from './spool';

/** Where a resource's outermost bytes are. */
export type Store =
  | { readonly file: DiskFile; readonly snapshot?: Uint8Array }
  | { readonly bytes: Uint8Array }
  /** What is read once, from start to end: the path of a pipe or device, or an open descriptor. */
  | { readonly stream: string | number };

/** A wrapping between the store and the document. */
export interface Layer {
  readonly kind: keyof typeof LAYER_KINDS;
}

/** All that another thread needs to read a resource. It survives structured cloning. */
export interface ResourceDescriptor {
  readonly name: string;
  readonly store: Store;
  /** The memory of `resourceState`. */
  readonly resourceState: SharedArrayBuffer;
}

/** The file that a document is kept in, as it was when it was last read or saved. */
export interface ResourceFile {
  readonly path: string;
  readonly stamp: FileStamp | undefined;
  /** Outermost first. */
  readonly layers: readonly Layer[];
}

/**
 * What keeps another program's writing out of an edited document: the file's bytes in shared
 * memory, or checksums that every read of the file must match.
 */
export type Safeguard = { readonly bytes: Uint8Array } | { readonly checksums: Checksums };

export interface ContentWriter {
  write(bytes: Uint8Array): void;
  end(): void;
}

const GZIP: Layer = { kind: 'gzip' };
const MAGIC_BYTES = 2;

/** How to take each kind of layer off, and how to put it back. */
const LAYER_KINDS = {
  gzip: {
    isCompressed: true,
    unwrap: (chunks: StoredChunks, name: string): StoredChunks =>
      streamedChunks(gunzip(drain(chunks), name)),
    wrap: (sink: ByteSink): ContentWriter => new GzipWriter(sink),
  },
};

export function isCompressed(layers: readonly Layer[]): boolean {
  return layers.some(({ kind }) => LAYER_KINDS[kind].isCompressed);
}

/** The layers that a new file's name asks for. */
export function layersNamedBy(path: string): readonly Layer[] {
  return /\.(gz|svgz)$/i.test(path) ? [GZIP] : [];
}

const STATE_FIELDS = [
  // A pipe cannot be looked into before it is read, so the reading thread finds this out.
  'isGzip',
  // The descriptor of a private copy that is read in place of the file, or 0.
  'copyFd',
  // A block of the file was found not to match its checksum.
  'failedCheck',
] as const;

export function resourceState(
  memory?: SharedArrayBuffer,
): SharedNumbers<(typeof STATE_FIELDS)[number]> {
  return new SharedNumbers(STATE_FIELDS, memory);
}

/**
 * Where a document's bytes live: a store, with any layers over it. Each kind of store is a subclass.
 * The defaults here suit one that no other program can change.
 */
export abstract class Resource {
  readonly name: string;
  /** The store's bytes, where they can be read at random. */
  abstract readonly stored: ByteSource | undefined;
  protected readonly state: ReturnType<typeof resourceState>;

  /** `savedTo` is where an edited document is kept now, which need not be where it was read from. */
  constructor(
    descriptor: ResourceDescriptor,
    protected readonly savedTo?: ResourceFile,
  ) {
    this.name = descriptor.name;
    this.state = resourceState(descriptor.resourceState);
  }

  /** The file that holds the document now, if there is one. */
  get file(): ResourceFile | undefined {
    return this.savedTo;
  }

  /** The layers over the store. They are known once reading has begun. */
  get layers(): readonly Layer[] {
    return this.state.get('isGzip') ? [GZIP] : [];
  }

  /** Finds the layers before reading starts, if the store can be looked into without using it up. */
  findLayers(): readonly Layer[] {
    if (this.stored) this.state.set('isGzip', isGzip(readBytes(this.stored, 0, MAGIC_BYTES)));
    return this.layers;
  }

  /** Whether the document's bytes are `stored` itself, so that they can be read in place. */
  get isDirect(): boolean {
    return this.stored !== undefined && this.layers.length === 0;
  }

  protected abstract openStore(): StoredChunks;

  /**
   * The document's bytes, with every layer taken off. Without `stored`, it can be called only once.
   * `onRead` is told how many of the store's bytes each step has used.
   */
  open(onRead?: (count: number) => void): StoredChunks {
    const store = this.openStore();
    const counted: StoredChunks = {
      ahead: () => store.ahead(),
      next() {
        const chunk = store.next();
        if (chunk) onRead?.(chunk.length);
        return chunk;
      },
    };
    if (!this.stored) this.state.set('isGzip', isGzip(peek(store, MAGIC_BYTES)));
    return this.findLayers().reduce(
      (chunks, { kind }) => LAYER_KINDS[kind].unwrap(chunks, this.name),
      counted,
    );
  }

  /** Takes a new content for the document, and gives `sink` the bytes of a store that holds it. */
  replace(sink: ByteSink, layers: readonly Layer[]): ContentWriter {
    return layers.reduce<ContentWriter>(
      (outer, { kind }) => {
        const inner = LAYER_KINDS[kind].wrap((bytes) => outer.write(bytes));
        return {
          write: (bytes) => inner.write(bytes),
          end() {
            inner.end();
            outer.end();
          },
        };
      },
      { write: sink, end: () => undefined },
    );
  }

  /** The path that an address in the document stands for. Without a file, it is from the working folder. */
  resolve(address: string): string {
    const { file } = this;
    return file ? resolve(dirname(file.path), address) : resolve(address);
  }

  /** Whether `path` is the very file that holds the document, or was until it was deleted. */
  isAt(path: string): boolean {
    const { file } = this;
    return file !== undefined && (resolve(path) === file.path || isSameFile(path, file.path));
  }

  /** How the document's file compares with its stamp. */
  diskState(): DiskState {
    const { savedTo } = this;
    return savedTo ? stateSince(savedTo.stamp, stampOf(savedTo.path)) : 'same';
  }

  /** Lets go of what `open` opened. */
  stopReading(): void {
    // Most stores are open from the start.
  }

  close(): void {
    this.stopReading();
  }
}
