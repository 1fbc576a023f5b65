import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.js';
import { npm, packageJson, run } from './run.js';

const wantedVersion = () => packageJson().devDependencies.electron.replace(/^\D+/, '');

/** A checkout has the `electron` package. An installed Xylem has not, and keeps one in the cache. */
export function electronPackageFolder(cache) {
  const own = join(ROOT, 'node_modules/electron');
  return existsSync(own) ? own : join(cache, `official-${wantedVersion()}/node_modules/electron`);
}

export async function ensureElectronPackage(folder) {
  if (existsSync(join(folder, 'install.js'))) return;
  const prefix = join(folder, '../..');
  mkdirSync(prefix, { recursive: true });
  const options = ['--no-save', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  const command = [
    ...npm(),
    'install',
    `electron@${wantedVersion()}`,
    '--prefix',
    prefix,
    ...options,
  ];
  await run(command, { cwd: prefix, stdio: ['ignore', 'ignore', 'inherit'] });
}

/** The runtime in the `electron` package at `folder`, if it has been downloaded. */
export function installedElectron(folder) {
  const pathFile = join(folder, 'path.txt');
  if (!existsSync(pathFile)) return undefined;
  const distPath = join(folder, 'dist');
  const executablePath = join(distPath, readFileSync(pathFile, 'utf8'));
  if (!existsSync(executablePath)) return undefined;
  return { executablePath, distPath, version: packageJson(folder).version, isFallback: false };
}

function bytesUnder(folder) {
  try {
    return readdirSync(folder, { recursive: true }).reduce(
      (sum, name) => sum + statSync(join(folder, name)).size,
      0,
    );
  } catch {
    // The folder is not there yet, or a file moved while it was being counted.
    return -1;
  }
}

/**
 * Runs the package's own installer, which knows about mirrors, proxies and checksums. The time-out
 * counts only while no bytes arrive, so a slow line is not taken for a firewall.
 * Gives the reason for a failure, or undefined.
 */
export async function downloadElectron(folder, cache, timeoutMs) {
  const scratch = mkdtempSync(join(cache, 'download-'));
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env: { ...process.env, TMPDIR: scratch, TEMP: scratch, TMP: scratch },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let complaints = '';
  installer.stderr.on('data', (text) => (complaints += text));

  const progress = () => `${Math.max(0, bytesUnder(scratch))} ${bytesUnder(join(folder, 'dist'))}`;
  let last = progress();
  const watchdog = setInterval(() => {
    const now = progress();
    if (now === last) installer.kill();
    last = now;
  }, timeoutMs);

  await new Promise((resolve) => installer.on('close', resolve));
  clearInterval(watchdog);
  rmSync(scratch, { recursive: true, force: true });
  if (installedElectron(folder)) return undefined;
  if (installer.killed) return `nothing arrived for ${timeoutMs / 1000} s`;
  return /Error: (.+)/.exec(complaints)?.[1] ?? 'its installer failed';
}
