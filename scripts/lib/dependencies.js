// Runs before node_modules exists, so it and its imports use only Node's own modules. A script
// calls it first, and imports whatever needs a dependency afterwards.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.js';
import { npm, run, say } from './run.js';

const packagesIn = (lockFile) => JSON.parse(readFileSync(lockFile, 'utf8')).packages;

/** Whether npm's record of what it installed in `root` agrees with the lock file. */
export function isInstalled(root) {
  const record = join(root, 'node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn(join(root, 'package-lock.json'))).every(
    ([path, { version, optional }]) =>
      path === '' || optional || installed[path]?.version === version,
  );
}

export async function ensureDependencies() {
  if (isInstalled(ROOT)) return;
  say('installing dependencies');
  const options = ['--no-save', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  // Standard output is kept for the script's own results.
  await run([...npm(), 'install', ...options], {
    stdio: ['ignore', 2, 2],
    env: { ...process.env, XYLEM_SKIP_BUILD: '1' },
  });
}
