import { closeSync, fstatSync, openSync, statSync } from 'node:fs';
import type { ByteSource } from '../../core/text/byte-source';
import { readAt } from './descriptor-io';
import { explain, FileError } from '../file-error';
import { stampFrom, type FileStamp } from './file-stamp';
import { retryWhileLocked } from '../save/file-lock';

/** The main thread reads too, and must not stall for long. */
const READ_PATIENCE_MS = 1000;

/** A regular file, as it was when it was opened. */
export interface DiskFile {
  /** Undefined where the file is not held open, but opened for each read. */
  fd: number | undefined;
  readonly path: string;
  readonly stats: FileStamp;
}

/**
 * After `replaced` (another file took its name) or `vanished`, the old bytes can still be read.
 * After `changed` or `shrunk` they cannot, and offsets into them are stale. A file that is not held
 * open has only those two.
 */
export type DiskState = 'same' | 'changed' | 'shrunk' | 'vanished' | 'replaced';

export function openDiskFile(path: string): DiskFile {
  const fd = retryWhileLocked(() => openSync(path, 'r'));
  return { fd, path, stats: stampFrom(fstatSync(fd)) };
}

export function closeDiskFile(file: DiskFile): void {
  if (file.fd !== undefined) closeSync(file.fd);
  file.fd = undefined;
}

export function diskStateOf({ fd, path, stats }: DiskFile): DiskState {
  try {
    const read = fd === undefined ? statSync(path) : fstatSync(fd);
    if (read.size < stats.size) return 'shrunk';
    if (read.size > stats.size || read.mtimeMs !== stats.mtimeMs) return 'changed';
    const named = stampFrom(fd === undefined ? read : statSync(path));
    if (named.ino === stats.ino && named.dev === stats.dev) return 'same';
    return fd === undefined ? 'changed' : 'replaced';
  } catch {
    return fd === undefined ? 'shrunk' : 'vanished';
  }
}

export function changedError(name: string): FileError {
  return new FileError(
    'changed',
    `${name} was changed by another program while it was being read.`,
  );
}

/** Where `fd` gives none, the file at `path` is opened for that one read. */
export function descriptorSource(
  fd: () => number | undefined,
  size: number,
  name: string,
  path = name,
): ByteSource {
  return {
    size,
    read(target, offset) {
      const wanted = Math.max(0, Math.min(target.length, size - offset));
      const held = fd();
      let used = held;
      try {
        used ??= retryWhileLocked(() => openSync(path, 'r'), { patienceMs: READ_PATIENCE_MS });
        if (readAt(used, target.subarray(0, wanted), offset) < wanted) throw changedError(name);
      } catch (error) {
        throw explain(error, `read ${name}`);
      } finally {
        if (held === undefined && used !== undefined) closeSync(used);
      }
      return wanted;
    },
  };
}
