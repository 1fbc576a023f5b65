import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { explain, FileError } from '../node/file-error';

/** The bundle runs from out/cli. */
const PACKAGE_ROOT = fileURLToPath(new URL(/* @vite-ignore */ '../..', import.meta.url));
/** A start that fails does so within this time, and is then worth a message. */
const WATCH_MS = 700;

interface RuntimeScript {
  readonly electronRuntime: () => Promise<{ readonly executablePath: string }>;
}

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'darwin' || process.platform === 'win32') return true;
  return Boolean(DISPLAY) || Boolean(WAYLAND_DISPLAY);
}

/** Finds Electron as `npm start` does, and fetches it on first use. */
async function findElectron(): Promise<string> {
  const script = join(PACKAGE_ROOT, 'out/runtime/electron-runtime.js');
  const runtime = createRequire(import.meta.url)(script) as RuntimeScript;
  try {
    return (await runtime.electronRuntime()).executablePath;
  } catch (error) {
    throw new FileError('other', error instanceof Error ? error.message : String(error));
  }
}

/** Starts the app so that it outlives the terminal. */
export async function launchApp(paths: readonly string[]): Promise<void> {
  if (!existsSync(join(PACKAGE_ROOT, 'out/main/index.js'))) {
    throw new FileError('missing', 'The window has not been built. Run "npm run build".');
  }
  // Chromium refuses to start its sandbox as root. Everyone else keeps it.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const app = spawn(await findElectron(), [PACKAGE_ROOT, ...flags, ...paths], {
    detached: true,
    stdio: 'ignore',
    // Editors that are built on Electron leave this set in their terminals.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  await new Promise<void>((started, failed) => {
    setTimeout(started, WATCH_MS);
    app.on('error', (error) => failed(explain(error, 'start Electron')));
    app.on('exit', (status, signal) => {
      // It ends at once, with 0, after handing the files to a window that is open already.
      const cause = signal ?? `status ${status}`;
      if (status === 0) started();
      else failed(new FileError('other', `The window ended as it started (${cause}).`));
    });
  });
  app.unref();
}
