// `start.js [FILE...]` sets up, builds and opens the window.
import { join, relative } from 'node:path';
import { ELECTRON_PACKAGES, ensureDebianPackages } from './lib/debian.js';
import { ensureDependencies } from './lib/dependencies.js';
import { electronEnv, hasDisplay, sandboxFlags } from './lib/display.js';
import { CLI, ROOT } from './lib/paths.js';
import { say, script, statusOf } from './lib/run.js';

const SAMPLE = join(ROOT, 'samples/orders.xml');
const COULD_NOT_RUN = 2;

// npm starts scripts at the top of the checkout; file names are relative to where it was typed.
const cwd = process.env.INIT_CWD ?? process.cwd();

async function openWindow(args) {
  await ensureDebianPackages(ELECTRON_PACKAGES);
  const { electronRuntime } = await import('./electron-runtime.js');
  const { buildApp } = await import('./lib/bundles.js');
  const [{ executablePath }] = await Promise.all([electronRuntime(), buildApp()]);
  return statusOf([executablePath, ROOT, ...sandboxFlags(), ...args], { cwd, env: electronEnv() });
}

async function checkAndIndent(files) {
  say('there is no display, so checking and indenting in the terminal instead of a window');
  const { buildCli } = await import('./lib/bundles.js');
  await buildCli();
  const xylem = (...args) => {
    console.error(`\n$ xylem ${args.join(' ')}`);
    return statusOf([process.execPath, CLI, ...args], { cwd });
  };
  let worst = 0;
  for (const file of files) {
    const checked = await xylem('check', file);
    const indented = checked < COULD_NOT_RUN ? await xylem('format', file) : 0;
    worst = Math.max(worst, checked, indented);
  }
  return worst;
}

await script(async () => {
  const args = process.argv.slice(2);
  await ensureDependencies();
  if (hasDisplay()) return openWindow(args);
  return checkAndIndent(args.length > 0 ? args : [relative(cwd, SAMPLE)]);
});
