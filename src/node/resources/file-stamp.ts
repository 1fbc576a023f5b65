import { statSync } from 'node:fs';
import { stampFrom, type DiskFile } from './disk-file';

/** Enough to tell that a file has been written to or replaced. */
export type FileStamp = DiskFile['stats'];

export function stampOf(path: string): FileStamp | undefined {
  try {
    return stampFrom(statSync(path));
  } catch {
    return undefined;
  }
}

export function isSameStamp(left: FileStamp | undefined, right: FileStamp | undefined): boolean {
  const fields = ['size', 'mtimeMs', 'ino', 'dev'] as const;
  return fields.every((field) => left?.[field] === right?.[field]);
}
