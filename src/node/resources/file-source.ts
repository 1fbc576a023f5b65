import { closeSync, openSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileEnd, NamedSource } from '../../core/api/source/source';
import { localLoader } from './external-loader';
import { attempt } from '../file-error';
import { gunzip, isGzip } from './gzip';
import { codecs } from '../libraries';
import { drain, magicOf, readStream, streamedChunks } from './raw-chunks';

/** A path, or a file that is open already: a descriptor or a `FileHandle`. */
export type FileReference = string | URL | number | { readonly fd: number };

export interface FileSource extends NamedSource {
  /** Undefined for a file that was open already. */
  readonly path?: string;
  [Symbol.iterator](): Iterator<Uint8Array>;
}

function* blocksOf(fd: number, name: string): Generator<Uint8Array, FileEnd> {
  const raw = streamedChunks(readStream(fd, name));
  if (isGzip(magicOf(raw))) return { bytesAfterGzip: yield* gunzip(drain(raw), name) };
  yield* drain(raw);
  return { bytesAfterGzip: 0 };
}

function* blocksAt(path: string): Generator<Uint8Array, FileEnd> {
  const fd = attempt(`read ${path}`, () => openSync(path, 'r'));
  try {
    return yield* blocksOf(fd, path);
  } finally {
    closeSync(fd);
  }
}

/**
 * A file, gzipped or not, as a source. A path is opened for each reading and closed after it, and
 * the DTD that it names is read if that is a local file. An open file is read from its current
 * position, and is left open.
 */
export function fromFile(file: FileReference): FileSource {
  if (typeof file === 'string' || file instanceof URL) {
    const path = typeof file === 'string' ? file : fileURLToPath(file);
    const loadExternal = localLoader(resolve(path));
    return { name: path, path, loadExternal, codecs, [Symbol.iterator]: () => blocksAt(path) };
  }
  const descriptor = (): number => (typeof file === 'number' ? file : file.fd);
  const name = descriptor() === 0 ? '<stdin>' : 'input';
  return { name, codecs, [Symbol.iterator]: () => blocksOf(descriptor(), name) };
}
