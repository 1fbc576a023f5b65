/** Tells whether a file is the one that it was, and whether two names are one file. */
import { fstatSync, realpathSync, statSync, type BigIntStats, type Stats } from 'node:fs';
import { ifPossible } from '../file-error';

/** Enough to tell that a file has been written to or replaced. */
export type FileStamp = Pick<Stats, 'size' | 'mtimeMs' | 'ino' | 'dev'>;

export function stampFrom({ size, mtimeMs, ino, dev }: Stats): FileStamp {
  // On Windows, Node 22.12 to 22.16 report another device for a path than for its descriptor.
  return { size, mtimeMs, ino, dev: process.platform === 'win32' ? 0 : dev };
}

export function stampOf(path: string): FileStamp | undefined {
  return ifPossible(() => stampFrom(statSync(path)));
}

export function isSameStamp(left: FileStamp | undefined, right: FileStamp | undefined): boolean {
  const fields = ['size', 'mtimeMs', 'ino', 'dev'] as const;
  return fields.every((field) => left?.[field] === right?.[field]);
}

export function stateSince(
  before: FileStamp | undefined,
  now: FileStamp | undefined,
): 'same' | 'replaced' | 'vanished' {
  return !now ? 'vanished' : isSameStamp(now, before) ? 'same' : 'replaced';
}

/** A path, or an open descriptor. */
type FileName = string | number;

/** The numbers are bigints, because NTFS has file numbers that a double cannot tell apart. */
function regularFileStats(file: FileName): BigIntStats | undefined {
  const stats = ifPossible(() =>
    typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true }),
  );
  return stats?.isFile() ? stats : undefined;
}

/**
 * Whether both are one regular file. Their names cannot tell: a file system may ignore case, and
 * links, short names and redirections all give a file other names.
 */
export function isSameFile(left: FileName, right: FileName): boolean {
  const [one, other] = [regularFileStats(left), regularFileStats(right)];
  if (!one || !other || one.ino !== other.ino) return false;
  const arePaths = typeof left === 'string' && typeof right === 'string';
  // Some network drives give every file the number 0.
  if (one.ino === 0n)
    return (
      arePaths &&
      ifPossible(() => realpathSync.native(left) === realpathSync.native(right)) === true
    );
  // On Windows, Node 22.12 to 22.16 report another device for a path than for its descriptor.
  if (process.platform === 'win32') {
    if (one.size !== other.size || one.birthtimeNs !== other.birthtimeNs) return false;
    if (typeof left !== typeof right) return true;
  }
  return one.dev === other.dev;
}
