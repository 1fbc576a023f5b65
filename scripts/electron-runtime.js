import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lock } from 'proper-lockfile';
import { fallbackBuilds, fallbackElectron, hasFallback } from './lib/fallback-electron.js';
import {
  downloadElectron,
  electronPackageFolder,
  ensureElectronPackage,
  installedElectron,
} from './lib/official-electron.js';
import { cacheFolder } from './lib/paths.js';
import { Failure, say } from './lib/run.js';

const REMEMBER_FAILURE_MS = 24 * 60 * 60 * 1000;

/** Another run may hold the lock for a whole download, so wait for up to half an hour. */
const LOCK_OPTIONS = { stale: 30_000, retries: { retries: 3600, factor: 1, minTimeout: 500 } };

function recentFailure(note) {
  const isRecent = existsSync(note) && Date.now() - statSync(note).mtimeMs < REMEMBER_FAILURE_MS;
  return isRecent ? readFileSync(note, 'utf8') : undefined;
}

/**
 * Finds or fetches an Electron to run: the official one, or else the fallback.
 *
 * @returns {Promise<{executablePath: string, distPath: string, version: string, isFallback: boolean}>}
 */
export async function electronRuntime({
  cache = cacheFolder(),
  electronPackage = electronPackageFolder(cache),
  allowFallback = !process.env.XYLEM_NO_FALLBACK && hasFallback(),
  builds = fallbackBuilds(),
  timeoutMs = 15_000,
} = {}) {
  const installed = installedElectron(electronPackage);
  if (installed) return installed;

  mkdirSync(cache, { recursive: true });
  const note = join(cache, 'electron-download-failed');
  const release = await lock(cache, { ...LOCK_OPTIONS, lockfilePath: join(cache, 'lock') });
  try {
    let failure = allowFallback ? recentFailure(note) : undefined;
    if (failure === undefined) {
      say('downloading Electron');
      await ensureElectronPackage(electronPackage);
      failure = await downloadElectron(electronPackage, cache, timeoutMs);
      if (failure === undefined) {
        rmSync(note, { force: true });
        return installedElectron(electronPackage);
      }
      writeFileSync(note, failure);
    }
    const cause = `Electron could not be downloaded (${failure})`;
    if (!allowFallback) {
      throw new Failure(`${cause}. Set ELECTRON_MIRROR to a mirror that you can reach.`);
    }
    const fallback = await fallbackElectron(builds, cache).catch((error) => {
      throw new Failure(`${cause}, nor a fallback fetched: ${error.message}`);
    });
    const build = `a third-party build of Electron ${fallback.version}, from ${fallback.source}`;
    say(`${cause}; using ${build}. XYLEM_NO_FALLBACK=1 forbids this.`);
    return fallback;
  } finally {
    await release();
  }
}
