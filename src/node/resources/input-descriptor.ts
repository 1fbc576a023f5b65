import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { PieceTable } from '../../core/change/piece-table';
import { findEncoding, type Encoding } from '../../core/encoding/encodings';
import type { InputFault } from '../../core/scan/options';
import type { Checksums } from './checksums';
import { closeDiskFile, descriptorSource, openDiskFile, type DiskFile } from './disk-file';
import { attempt, FileError } from '../file-error';
import type { FileMetadata } from '../save/file-metadata';
import type { FileStamp } from './file-stamp';
import { inputState } from './input-state';
import { Spool, type SpoolDescriptor } from './spool';

/** Up to this size, a file's private copy is kept in memory, which is instant and cannot fail. */
export const IN_MEMORY_BYTES = 16e6;
const MAX_GIGABYTES = 64;
/** The largest document, measured in its UTF-8 form and after any gzip is expanded. */
export const MAX_INPUT_BYTES = MAX_GIGABYTES * 1024 ** 3;

export type InputOrigin =
  | { readonly path: string }
  | { readonly bytes: Uint8Array; readonly name: string }
  | { readonly stdin: true };

export interface OpenOptions {
  /** Read the bytes in this encoding, whatever they declare. */
  readonly encoding?: string;
  /** Workers will attach to the input, so every file it needs must be opened on this thread. */
  readonly shared?: boolean;
  /** The chunks will be read once and `source` never, so nothing need be kept. */
  readonly streamOnly?: boolean;
}

/** All that another thread needs to read an input. It survives structured cloning. */
export interface InputDescriptor {
  readonly name: string;
  readonly store:
    | { readonly file: DiskFile; readonly snapshot?: Uint8Array }
    | { readonly bytes: Uint8Array }
    /** A pipe or device; standard input where there is no path. */
    | { readonly streamPath: string | undefined };
  readonly options: OpenOptions;
  readonly state: SharedArrayBuffer;
  readonly spool: SpoolDescriptor;
  /** Makes it an edited version of the input, which must have been read to its end. */
  readonly edits?: EditedVersion;
}

/**
 * What keeps another program's writing out of an edited document: the file's bytes in shared
 * memory, or checksums that every read of the file must match.
 */
export type Safeguard = { readonly bytes: Uint8Array } | { readonly checksums: Checksums };

export interface EditedVersion {
  readonly safeguard?: Safeguard | undefined;
  readonly table: PieceTable;
  readonly added: SpoolDescriptor;
  readonly faults: readonly InputFault[];
  /** Where the document is kept now, and how that file was when it was last read or saved. */
  readonly file:
    | { readonly path: string; readonly stamp: FileStamp | undefined; readonly gzip: boolean }
    | undefined;
  /** What that file last had. A save takes it if the file has been deleted. */
  readonly lastMetadata?: FileMetadata | undefined;
}

export function inputTooLarge(name: string): FileError {
  const limit = `${MAX_GIGABYTES} GB, the largest size supported`;
  return new FileError('too-large', `Cannot read ${name}: the document is larger than ${limit}.`);
}

export function requireEncoding(label: string): Encoding {
  const encoding = findEncoding(label);
  if (encoding) return encoding;
  const examples = 'UTF-8, UTF-16, windows-1252, ISO-8859-1 or Shift_JIS';
  throw new FileError('encoding', `"${label}" is not a known encoding, such as ${examples}.`);
}

export function describeInput(origin: InputOrigin, options: OpenOptions): InputDescriptor {
  if (options.encoding !== undefined) requireEncoding(options.encoding);
  const name = 'path' in origin ? origin.path : 'name' in origin ? origin.name : '<stdin>';
  const store = attempt(`read ${name}`, () => openStore(origin, options));
  const spool = new Spool(undefined, expectedSpoolBytes(store, options));
  try {
    if (options.shared) spool.openFile();
  } catch {
    // Most documents never need the file. One that does reports the failure then.
  }
  return { name, store, options, state: inputState().memory, spool: spool.descriptor };
}

/** Decoding makes a text at most three times as long. What gzip adds may go to the disk. */
function expectedSpoolBytes(store: InputDescriptor['store'], options: OpenOptions): number {
  if (options.streamOnly) return 0;
  const size =
    'file' in store ? store.file.stats.size : 'bytes' in store ? store.bytes.length : Infinity;
  return 3 * size + 16 * 1024;
}

function openStore(origin: InputOrigin, options: OpenOptions): InputDescriptor['store'] {
  if ('stdin' in origin) return { streamPath: undefined };
  if ('bytes' in origin) {
    if (!options.shared) return { bytes: origin.bytes };
    const bytes = new Uint8Array(new SharedArrayBuffer(origin.bytes.length));
    bytes.set(origin.bytes);
    return { bytes };
  }
  const { path } = origin;
  // Standard input may be a socket, which cannot be opened again by name.
  if (path === '/dev/stdin') return { streamPath: undefined };
  const stats = statSync(path);
  if (stats.isDirectory()) {
    throw new FileError('folder', `Cannot read ${path}: it is a folder, not a file.`);
  }
  // Opening a pipe waits for its writer, so that is left to the thread that reads it.
  if (!stats.isFile()) return { streamPath: path };
  if (stats.size > MAX_INPUT_BYTES) throw inputTooLarge(path);
  const file = openDiskFile(resolve(path));
  return options.shared && process.platform === 'win32' ? letGoOf(file) : { file };
}

/** On Windows, other programs cannot replace a file while it is open, and a tab stays for hours. */
function letGoOf(file: DiskFile): InputDescriptor['store'] {
  const { size } = file.stats;
  try {
    if (size > IN_MEMORY_BYTES) return { file };
    const snapshot = new Uint8Array(new SharedArrayBuffer(size));
    descriptorSource(() => file.fd, size, file.path).read(snapshot, 0);
    return { file, snapshot };
  } finally {
    closeDiskFile(file);
  }
}
