// Taken this way, the promises are loaded on first use, and not at every start of the command line.
import { closeSync, constants, promises, statfsSync, write } from 'node:fs';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import { chunksOf, type ByteSource } from '../../core/text/byte-source';
import { writeAll } from './descriptor-io';
import { explainTemporaryFailure } from './spool';
import { openNamelessFile } from '../save/temporary-names';

// A private copy has no name from before its first byte. So no other program can change it, and
// nothing is left of it however Xylem ends.

const MAX_BYTES = 4e9;
const MAX_SHARE_OF_FREE_SPACE = 0.25;
const BLOCK_BYTES = 1024 * 1024;

/** Some file systems can share the blocks. Only Linux has a path for a file without a name. */
async function clone(path: string, copy: number): Promise<boolean> {
  if (process.platform !== 'linux') return false;
  return promises.copyFile(path, `/proc/self/fd/${copy}`, constants.COPYFILE_FICLONE_FORCE).then(
    () => true,
    () => false,
  );
}

/** Node's own copy never ends if the file shrinks meanwhile. */
async function copyBytes(path: string, copy: number, size: number): Promise<void> {
  const file = await promises.open(path);
  try {
    const block = new Uint8Array(BLOCK_BYTES);
    for (let at = 0; at < size;) {
      const { bytesRead } = await file.read(block, 0, Math.min(BLOCK_BYTES, size - at), at);
      if (bytesRead === 0) return;
      at += (await promisify(write)(copy, block, 0, bytesRead, at)).bytesWritten;
    }
  } finally {
    await file.close();
  }
}

export function hasRoomForCopy(size: number): boolean {
  try {
    const { bavail, bsize } = statfsSync(tmpdir());
    return size <= Math.min(MAX_BYTES, bavail * bsize * MAX_SHARE_OF_FREE_SPACE);
  } catch {
    return false;
  }
}

/** Copies a file in the background, if there is room, and gives the copy's descriptor. */
export async function openPrivateCopy(path: string, size: number): Promise<number | undefined> {
  if (!hasRoomForCopy(size)) return undefined;
  const copy = openNamelessFile();
  try {
    if (!(await clone(path, copy))) await copyBytes(path, copy, size);
    return copy;
  } catch (error) {
    closeSync(copy);
    throw error;
  }
}

/** The same, at once, for bytes that are about to be overwritten. */
export function openPrivateCopyNow(source: ByteSource): number {
  let copy: number | undefined;
  try {
    copy = openNamelessFile();
    for (const chunk of chunksOf(source)) writeAll(copy, chunk);
    return copy;
  } catch (error) {
    if (copy !== undefined) closeSync(copy);
    throw explainTemporaryFailure(error);
  }
}
