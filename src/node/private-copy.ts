// Taken this way, the promises are loaded on first use, and not at every start of the command line.
import { constants, createReadStream, openSync, promises, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHUNK_BYTES } from '../core/collections/byte-source';
import { cleanUpOnExit } from './exit-cleanup';

const MAX_BYTES = 4e9;
const MAX_SHARE_OF_FREE_SPACE = 0.25;

/** Node's own copy is used only to clone. Copying bytes, it never ends if the file shrinks meanwhile. */
async function copyFile(path: string, copy: string, size: number): Promise<void> {
  try {
    await promises.copyFile(path, copy, constants.COPYFILE_FICLONE_FORCE);
  } catch {
    const chunks = createReadStream(path, { end: size, highWaterMark: CHUNK_BYTES });
    await promises.writeFile(copy, chunks);
  }
}

/** Opens a copy of a file that has no name, so that no other program can change it, if there is room. */
export async function openPrivateCopy(path: string, size: number): Promise<number | undefined> {
  const { bavail, bsize } = await promises.statfs(tmpdir());
  if (size > Math.min(MAX_BYTES, bavail * bsize * MAX_SHARE_OF_FREE_SPACE)) return undefined;
  const folder = await promises.mkdtemp(join(tmpdir(), 'xylem-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const release = cleanUpOnExit(remove);
  try {
    const copy = join(folder, 'copy');
    await copyFile(path, copy, size);
    return openSync(copy, 'r');
  } finally {
    release();
    remove();
  }
}
