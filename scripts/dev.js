// `dev.js [FILE...]` opens the window, and reloads it as the source changes.
import { resolve } from 'node:path';
import { ELECTRON_PACKAGES, ensureDebianPackages } from './lib/debian.js';
import { ensureDependencies } from './lib/dependencies.js';
import { electronEnv, hasDisplay, sandboxFlags } from './lib/display.js';
import { Failure, script, statusOf, tool } from './lib/run.js';

await script(async () => {
  if (!hasDisplay()) throw new Failure('there is no display to open the window on');
  await ensureDebianPackages(ELECTRON_PACKAGES);
  await ensureDependencies();
  const { electronRuntime } = await import('./electron-runtime.js');
  const { buildKernel } = await import('./build-kernel.js');
  const [{ executablePath }] = await Promise.all([electronRuntime(), buildKernel()]);

  const args = process.argv
    .slice(2)
    .map((word) => (word.startsWith('-') ? word : resolve(process.env.INIT_CWD ?? '', word)));
  return statusOf([...tool('electron-vite'), 'dev', '--watch', '--', ...sandboxFlags(), ...args], {
    env: electronEnv({ ELECTRON_EXEC_PATH: executablePath }),
  });
});
