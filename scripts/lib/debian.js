import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Failure, isOnPath, isRoot, run, say, statusOf } from './run.js';

/** What Electron links against, and what unpacks the fallback. */
export const ELECTRON_PACKAGES = ['libgtk-3-0', 'libnss3', 'libgbm1', 'libasound2', 'unzip'];
export const XVFB_PACKAGES = ['xvfb', 'xauth'];

const output = (program, ...args) =>
  spawnSync(program, args, { encoding: 'utf8', maxBuffer: Infinity }).stdout ?? '';

/** Which of `packages` the output of dpkg-query lacks, under their own or a provided name. */
export function missingFrom(listing, packages) {
  const installed = listing.split('\n').filter((line) => line.startsWith('installed '));
  const names = new Set(installed.flatMap((line) => line.split(/[ ,]+/)));
  return packages.filter((name) => !names.has(name));
}

/** Debian 13 and Ubuntu 24.04 renamed many libraries for their 64-bit time. */
const currentName = (name) => (output('apt-cache', 'show', `${name}t64`) ? `${name}t64` : name);

export const hasApt = () => isOnPath('dpkg-query') && isOnPath('apt-get');

/** Standard output is kept for the script's own results. */
const ASIDE = ['ignore', 2, 2];

const aptUpdate = () => run(['apt-get', 'update', '-qq'], { stdio: ASIDE });

/** Installs what is missing as root, else names the command. Other systems are left alone. */
export async function ensureDebianPackages(packages) {
  if (!hasApt()) return;
  const listing = output('dpkg-query', '-W', '-f', '${db:Status-Status} ${Package} ${Provides}\n');
  const missing = missingFrom(listing, packages);
  if (missing.length === 0) return;
  if (!isRoot()) {
    const command = `sudo apt-get update && sudo apt-get install ${missing.map(currentName).join(' ')}`;
    throw new Failure(`some system packages are missing. Install them with:\n\n  ${command}\n`);
  }
  say(`installing ${missing.join(', ')}`);
  await aptUpdate();
  const options = ['-y', '-qq', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300'];
  await run(['apt-get', 'install', ...options, ...missing.map(currentName)], {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** Puts the files of `packages` in `folder`, without installing them. */
export async function unpackDebianPackages(packages, folder) {
  const cwd = mkdtempSync(join(tmpdir(), 'xylem-debian-'));
  try {
    const download = ['apt-get', 'download', '-qq', ...packages];
    if ((await statusOf(download, { cwd, stdio: 'ignore' })) !== 0) {
      // A new machine has no package lists yet.
      if (isRoot()) await aptUpdate();
      await run(download, { cwd, stdio: ASIDE });
    }
    for (const archive of readdirSync(cwd))
      await run(['dpkg', '-x', archive, folder], { cwd, stdio: ASIDE });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
