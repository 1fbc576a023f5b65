import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import type { Plugin } from 'vite';
import { workerEntries } from './scripts/lib/worker-entries.js';

// Electron 33, the oldest runtime that the app runs on.
const NODE = 'node20.18';
const CHROME = 'chrome130';

const license = { fileName: 'THIRD-PARTY-LICENSES.md' };

/** The renderer may take small helpers from the core, but none that brings the scanner along. */
const noScanner: Plugin = {
  name: 'xylem:no-scanner',
  generateBundle(_options, bundle) {
    const modules = Object.values(bundle).flatMap((file) =>
      file.type === 'chunk' ? file.moduleIds : [],
    );
    if (modules.some((id) => id.includes('kernel.generated'))) {
      this.error('The renderer imports the scanner. Parsing belongs on a worker of main.');
    }
  },
};

export default defineConfig({
  main: { plugins: [workerEntries], build: { target: NODE, externalizeDeps: false, license } },
  preload: {
    build: {
      target: NODE,
      externalizeDeps: false,
      // A sandboxed preload cannot be an ES module.
      rolldownOptions: { output: { format: 'cjs', entryFileNames: '[name].cjs' } },
    },
  },
  renderer: {
    plugins: [svelte({ configFile: `${import.meta.dirname}/svelte.config.js` }), noScanner],
    build: {
      target: CHROME,
      minify: true,
      license,
      // Inlined assets would need `data:` in the content security policy.
      assetsInlineLimit: 0,
      // The page loads from the disk, so one chunk is best.
      chunkSizeWarningLimit: 1000,
      // Compiles only the icons that are used, out of two thousand.
      rolldownOptions: { experimental: { lazyBarrel: true } },
    },
  },
});
