import { fstatSync, statSync, type Stats } from 'node:fs';
import type { ByteSource } from '../core/collections/byte-source';
import { readAt } from './descriptor-io';
import { explain, FileError } from './file-error';

/** An open regular file, as it was when it was opened. */
export interface DiskFile {
  readonly fd: number;
  readonly path: string;
  readonly stats: Pick<Stats, 'size' | 'mtimeMs' | 'ino' | 'dev'>;
}

/**
 * After `replaced` (another file took its name) or `vanished`, the old bytes can still be read.
 * After `changed` or `shrunk` they cannot, and offsets into them are stale.
 */
export type DiskState = 'same' | 'changed' | 'shrunk' | 'vanished' | 'replaced';

export function describeFile(fd: number, path: string): DiskFile {
  const { size, mtimeMs, ino, dev } = fstatSync(fd);
  return { fd, path, stats: { size, mtimeMs, ino, dev } };
}

export function diskStateOf({ fd, path, stats }: DiskFile): DiskState {
  try {
    const open = fstatSync(fd);
    if (open.size < stats.size) return 'shrunk';
    if (open.size > stats.size || open.mtimeMs !== stats.mtimeMs) return 'changed';
    const named = statSync(path);
    return named.ino === stats.ino && named.dev === stats.dev ? 'same' : 'replaced';
  } catch {
    return 'vanished';
  }
}

export function changedError(name: string): FileError {
  return new FileError(
    'changed',
    `${name} was changed by another program while it was being read.`,
  );
}

export function descriptorSource(fd: () => number, size: number, name: string): ByteSource {
  return {
    size,
    read(target, offset) {
      const wanted = Math.max(0, Math.min(target.length, size - offset));
      try {
        if (readAt(fd(), target.subarray(0, wanted), offset) < wanted) throw changedError(name);
      } catch (error) {
        throw explain(error, `read ${name}`);
      }
      return wanted;
    },
  };
}
