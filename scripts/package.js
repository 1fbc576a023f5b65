// `package.js` leaves the app, unpacked, in dist/. `package.js --release` builds the installers.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureDebianPackages } from './lib/debian.js';
import { ensureDependencies } from './lib/dependencies.js';
import { ROOT } from './lib/paths.js';
import { Failure, say, script } from './lib/run.js';

// End-to-end tests drive an unpacked build through --inspect. A release has that fuse off.
const TESTABLE = { electronFuses: { enableNodeCliInspectArguments: true } };

async function pack({ dir, config }) {
  const { build } = await import('electron-builder');
  await build({ projectDir: ROOT, publish: 'never', dir, config });
}

async function packFallback({ distPath, version }) {
  const electronDist = mkdtempSync(join(tmpdir(), 'xylem-electron-'));
  try {
    const loader = join(distPath, 'resources/app');
    const defaultApp = join(distPath, 'resources/default_app.asar');
    const filter = (path) => path !== loader && path !== defaultApp;
    cpSync(distPath, electronDist, { recursive: true, filter });
    await pack({ dir: true, config: { ...TESTABLE, electronDist, electronVersion: version } });
  } finally {
    rmSync(electronDist, { recursive: true, force: true });
  }
  say(`this build holds the old, third-party Electron ${version}. Try it, but never publish it.`);
}

await script(async () => {
  const args = process.argv.slice(2);
  if (args.some((word) => word !== '--release')) {
    throw new Failure('usage: npm run package [-- --release]', 2);
  }
  const isRelease = args.length > 0;
  await ensureDebianPackages(['unzip']);
  await ensureDependencies();
  const { electronRuntime } = await import('./electron-runtime.js');
  const { buildApp } = await import('./lib/bundles.js');
  const runtime = await electronRuntime(isRelease ? { allowFallback: false } : {});
  await buildApp();
  if (runtime.isFallback) await packFallback(runtime);
  else await pack(isRelease ? { dir: false } : { dir: true, config: TESTABLE });
});
