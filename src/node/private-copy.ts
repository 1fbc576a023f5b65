import { constants, openSync, rmSync } from 'node:fs';
import { copyFile, mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cleanUpOnExit } from './exit-cleanup';

/** Opens a copy of a file that has no name, so that no other program can change it. */
export async function openPrivateCopy(path: string): Promise<number> {
  const folder = await mkdtemp(join(tmpdir(), 'xylem-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const release = cleanUpOnExit(remove);
  try {
    const copy = join(folder, 'copy');
    await copyFile(path, copy, constants.COPYFILE_FICLONE);
    return openSync(copy, 'r');
  } finally {
    release();
    remove();
  }
}
