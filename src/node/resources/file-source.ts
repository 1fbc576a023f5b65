import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileEnd, NamedSource } from '../../core/api/source/source';
import { drain } from '../../core/encoding/stored-chunks';
import { checkFileOnThreads } from '../jobs/check-input';
import { localLoader } from './external-loader';
import { codecs } from '../libraries';
import { streamResource } from './open-resource';
import { isShortOfMemory } from './query-environment';

/** A path, or a file that is open already: a descriptor or a `FileHandle`. */
export type FileReference = string | URL | number | { readonly fd: number };

export interface FileSource extends NamedSource {
  /** Undefined for a file that was open already. */
  readonly path?: string;
  [Symbol.iterator](): Iterator<Uint8Array>;
}

function* blocksOf(stream: string | number, name: string): Generator<Uint8Array, FileEnd> {
  const resource = streamResource(stream, name);
  try {
    return { trailingBytes: yield* drain(resource.open()) };
  } finally {
    resource.close();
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
    const source: FileSource = {
      name: path,
      path,
      loadExternal,
      codecs,
      isShortOfMemory,
      [Symbol.iterator]: () => blocksOf(path, path),
      checkOnThreads({ threads, ...options }) {
        // A copy of this source may have been given other blocks than the file's.
        if (this !== source || options.encoding !== undefined) return undefined;
        return checkFileOnThreads(path, { loadExternal: this.loadExternal, ...options }, threads);
      },
    };
    return source;
  }
  const descriptor = (): number => (typeof file === 'number' ? file : file.fd);
  const name = descriptor() === 0 ? '<stdin>' : 'input';
  return { name, codecs, isShortOfMemory, [Symbol.iterator]: () => blocksOf(descriptor(), name) };
}
