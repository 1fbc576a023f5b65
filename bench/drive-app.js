import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { electronRuntime } from '../scripts/electron-runtime.js';
import { buildApp } from '../scripts/lib/bundles.js';
import { ELECTRON_PACKAGES, ensureDebianPackages, XVFB_PACKAGES } from '../scripts/lib/debian.js';
import { electronEnv, hasDisplay, onDisplay } from '../scripts/lib/display.js';
import { ROOT } from '../scripts/lib/paths.js';
import { Failure } from '../scripts/lib/run.js';

export const milliseconds = (seconds) => `${Math.round(seconds * 1000)} ms`;

/** Builds the app, and runs a script of this folder on it `runs` times. Gives the JSON that each run prints. */
export async function driveApp(script, scriptArgs, runs) {
  await ensureDebianPackages([...ELECTRON_PACKAGES, ...(hasDisplay() ? [] : XVFB_PACKAGES)]);
  const [{ executablePath }] = await Promise.all([electronRuntime(), buildApp()]);
  const command = [process.execPath, join(ROOT, 'bench', script), executablePath, ...scriptArgs];
  const [program, ...args] = onDisplay(command);
  return Array.from({ length: runs }, () => {
    const { status, stdout, stderr } = spawnSync(program, args, {
      encoding: 'utf8',
      env: electronEnv(),
    });
    if (status !== 0) throw new Failure(`the window could not be driven\n${stdout}${stderr}`);
    return JSON.parse(stdout);
  });
}
