// `test.js` runs vitest and the end-to-end tests; `test.js SUITE [ARGUMENTS]` one of the suites.
import { ELECTRON_PACKAGES, ensureDebianPackages, XVFB_PACKAGES } from './lib/debian.js';
import { ensureDependencies } from './lib/dependencies.js';
import { electronEnv, hasDisplay, onDisplay } from './lib/display.js';
import { run, script, statusOf, tool } from './lib/run.js';
import { WINE_PACKAGES } from './lib/wine.js';

const playwright = (args, variables) =>
  statusOf(onDisplay([...tool('@playwright/test', 'playwright'), 'test', ...args]), {
    env: electronEnv(variables),
  });

const SUITES = {
  unit: {
    // xmllint is the tests' independent parser. Debian compresses one of Unicode's test files.
    // acl and attr give files the metadata that a save must keep.
    packages: ['libxml2-utils', 'unicode-data', 'bzip2', 'acl', 'attr'],
    start: (args) => statusOf([...tool('vitest'), 'run', ...args]),
  },
  e2e: {
    packages: ['libxml2-utils', ...ELECTRON_PACKAGES, ...(hasDisplay() ? [] : XVFB_PACKAGES)],
    async start(args) {
      const { electronRuntime } = await import('./electron-runtime.js');
      const { buildApp } = await import('./lib/bundles.js');
      const [{ executablePath }] = await Promise.all([electronRuntime(), buildApp()]);
      return playwright(args, { XYLEM_ELECTRON: executablePath });
    },
  },
  windows: {
    packages: WINE_PACKAGES,
    async start(args) {
      const { testOnWindows } = await import('./lib/windows-tests.js');
      return testOnWindows(args);
    },
  },
  shipped: {
    packages: ['unzip', ...ELECTRON_PACKAGES, ...(hasDisplay() ? [] : XVFB_PACKAGES)],
    async start(args) {
      for (const step of ['build', 'package']) await run([process.execPath, `scripts/${step}.js`]);
      return playwright(['--config', 'test/shipped/playwright.config.ts', ...args]);
    },
  },
};

await script(async () => {
  const args = process.argv.slice(2);
  // Arguments without a suite's name are vitest's, as in `npm test -- format`.
  const chosen = Object.hasOwn(SUITES, args[0]) ? SUITES[args.shift()] : SUITES.unit;
  const suites = process.argv.length > 2 ? [chosen] : [SUITES.unit, SUITES.e2e];
  await ensureDebianPackages([...new Set(suites.flatMap((suite) => suite.packages))]);
  await ensureDependencies();
  for (const suite of suites) {
    const status = await suite.start(args);
    if (status !== 0) return status;
  }
});
