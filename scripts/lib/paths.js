import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const CLI = join(ROOT, 'out/cli/xylem.js');

/** Large downloads live outside the checkout, so that every clone shares them. */
export function cacheFolder({ XYLEM_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env) {
  if (XYLEM_CACHE) return resolve(XYLEM_CACHE);
  if (process.platform === 'darwin') return join(homedir(), 'Library/Caches/xylem');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'xylem/Cache');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'xylem');
}
