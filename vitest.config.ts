import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';
import { realWorkers } from './test/setup/workers.js';

const SPAWN_THE_CLI = ['test/cli/**/*.test.ts'];

export default defineConfig({
  test: {
    globalSetup: 'test/setup/kernel.ts',
    // The default leaves one core idle, which on two cores is half.
    maxWorkers: '100%',
    projects: [
      {
        plugins: [svelte(), realWorkers],
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: SPAWN_THE_CLI,
          // No test mocks a module, and loading the engine anew for each file takes half a minute.
          isolate: false,
          testTimeout: 60_000,
        },
      },
      {
        test: {
          name: 'cli',
          include: SPAWN_THE_CLI,
          globalSetup: 'test/setup/cli.ts',
          testTimeout: 60_000,
        },
      },
    ],
  },
});
