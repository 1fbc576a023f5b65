/** The kinds of store, and the one place that tells them apart. */
import { closeSync, openSync, statSync } from 'node:fs';
import {
  seekableChunks,
  streamedChunks,
  type StoredChunks,
} from '../../core/encoding/stored-chunks';
import { CHUNK_BYTES, memorySource, type ByteSource } from '../../core/text/byte-source';
import { attempt, FileError } from '../file-error';
import { readSome } from './descriptor-io';
import { FileResource, openFileStore } from './file-resource';
import { isSameFile } from './file-stamp';
import {
  Resource,
  resourceState,
  type ResourceDescriptor,
  type ResourceFile,
  type Store,
} from './resource';

const STDIN = 0;
const MAX_GIGABYTES = 64;
/** The largest document, measured in its UTF-8 form and after any gzip is expanded. */
export const MAX_INPUT_BYTES = MAX_GIGABYTES * 1024 ** 3;

export type InputOrigin =
  | { readonly path: string }
  | { readonly bytes: Uint8Array; readonly name: string }
  | { readonly stdin: true };

export function inputTooLarge(name: string): FileError {
  const limit = `${MAX_GIGABYTES} GB, the largest size supported`;
  return new FileError('too-large', `Cannot read ${name}: the document is larger than ${limit}.`);
}

/** Opens a resource without reading any of it. `isShared` if other threads will attach to it. */
export function describeResource(origin: InputOrigin, isShared: boolean): ResourceDescriptor {
  const name = 'path' in origin ? origin.path : 'name' in origin ? origin.name : '<stdin>';
  const store = attempt(`read ${name}`, () => openStore(origin, isShared));
  return { name, store, resourceState: resourceState().memory };
}

/** A path or descriptor of any type, to be read once from where it stands. */
export function streamResource(stream: string | number, name: string): Resource {
  return attachResource({ name, store: { stream }, resourceState: resourceState().memory }, true);
}

export function attachResource(
  descriptor: ResourceDescriptor,
  isOwner: boolean,
  savedTo?: ResourceFile,
): Resource {
  const { store } = descriptor;
  if ('file' in store) return new FileResource(descriptor, store, isOwner, savedTo);
  if ('bytes' in store) return new BytesResource(descriptor, store.bytes, savedTo);
  return new StreamResource(descriptor, store.stream, savedTo);
}

function openStore(origin: InputOrigin, isShared: boolean): Store {
  if ('stdin' in origin) return { stream: STDIN };
  if ('bytes' in origin) {
    if (!isShared) return { bytes: origin.bytes };
    const bytes = new Uint8Array(new SharedArrayBuffer(origin.bytes.length));
    bytes.set(origin.bytes);
    return { bytes };
  }
  const { path } = origin;
  // Standard input may be a socket, which cannot be opened again by name.
  if (path === '/dev/stdin') return { stream: STDIN };
  const stats = statSync(path);
  if (stats.isDirectory()) {
    throw new FileError('folder', `Cannot read ${path}: it is a folder, not a file.`);
  }
  // Opening a pipe waits for its writer, so that is left to the thread that reads it.
  if (!stats.isFile()) return { stream: path };
  if (stats.size > MAX_INPUT_BYTES) throw inputTooLarge(path);
  return openFileStore(path, isShared);
}

/** Pasted text, or bytes that a program gave. */
class BytesResource extends Resource {
  readonly stored: ByteSource;

  constructor(descriptor: ResourceDescriptor, bytes: Uint8Array, savedTo?: ResourceFile) {
    super(descriptor, savedTo);
    this.stored = memorySource(bytes);
  }

  protected openStore(): StoredChunks {
    return seekableChunks(this.stored);
  }
}

/** A pipe, a device or standard input. */
class StreamResource extends Resource {
  readonly stored = undefined;
  #reading: Generator<Uint8Array> | undefined;

  constructor(
    descriptor: ResourceDescriptor,
    private readonly stream: string | number,
    savedTo?: ResourceFile,
  ) {
    super(descriptor, savedTo);
  }

  /** Standard input may be redirected from a file. */
  override isAt(path: string): boolean {
    return this.file ? super.isAt(path) : isSameFile(path, this.stream);
  }

  protected openStore(): StoredChunks {
    this.#reading = readStream(this.stream, this.name);
    return streamedChunks(this.#reading);
  }

  override stopReading(): void {
    this.#reading?.return(undefined);
  }
}

function* readStream(stream: string | number, name: string): Generator<Uint8Array> {
  const action = `read ${name}`;
  const fd = typeof stream === 'number' ? stream : attempt(action, () => openSync(stream, 'r'));
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (;;) {
      const count = attempt(action, () => readSome(fd, buffer));
      if (count === 0) return;
      yield buffer.slice(0, count);
    }
  } finally {
    if (fd !== stream) closeSync(fd);
  }
}
