// Older builds of Electron for Linux x64, for where the official download is blocked.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { CONDA_BUILD } from './conda-electron.js';
import { NPM_BUILD } from './npm-electron.js';
import { Failure, say } from './run.js';

/** The better first. The last needs nothing but npm. */
const BUILDS = [CONDA_BUILD, NPM_BUILD];

export const hasFallback = () => process.platform === 'linux' && process.arch === 'x64';

/** The builds to try, in order: all, or the one from `source`. */
export function fallbackBuilds(source = process.env.XYLEM_FALLBACK) {
  if (!source) return BUILDS;
  const named = BUILDS.filter((build) => build.source === source);
  if (named.length > 0) return named;
  const sources = BUILDS.map((build) => build.source).join(' or ');
  throw new Failure(`XYLEM_FALLBACK is "${source}", but must be ${sources}`);
}

const folderOf = (build, cache) => join(cache, `electron-${build.version}`);

/** The runtime's folder appears only once it is whole. */
async function install(build, cache) {
  const scratch = `${folderOf(build, cache)}.partial`;
  fs.rmSync(scratch, { recursive: true, force: true });
  fs.mkdirSync(scratch);
  try {
    fs.renameSync(await build.fetch(scratch), folderOf(build, cache));
    return build;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

async function installFirst([build, ...others], cache) {
  if (others.length === 0) return install(build, cache);
  try {
    if (build.isWithinReach()) return await install(build, cache);
  } catch (error) {
    say(error.message);
  }
  return installFirst(others, cache);
}

/** A build that is in the cache, or else the first that can be fetched. The caller holds the lock. */
export async function fallbackElectron(builds, cache) {
  const cached = builds.find((build) => fs.existsSync(folderOf(build, cache)));
  const build = cached ?? (await installFirst(builds, cache));
  const distPath = folderOf(build, cache);
  build.prepare?.(distPath);
  const { version, source } = build;
  return {
    executablePath: join(distPath, 'electron'),
    distPath,
    version,
    source,
    isFallback: true,
  };
}
