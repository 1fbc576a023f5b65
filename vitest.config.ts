import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';

const SPAWN_THE_CLI = ['test/cli/**/*.test.ts'];

export default defineConfig({
  test: {
    globalSetup: 'test/setup/kernel.ts',
    projects: [
      {
        plugins: [svelte()],
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: SPAWN_THE_CLI,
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
