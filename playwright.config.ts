import { defineConfig } from '@playwright/test';

// Run through `npm run test:e2e`, which builds the app and names Electron in XYLEM_ELECTRON.
export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '**/*.spec.ts',
  // Windows on one display share the keyboard focus and the clipboard.
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 10_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
