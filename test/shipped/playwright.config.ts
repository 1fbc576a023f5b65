import { defineConfig } from '@playwright/test';
import base from '../../playwright.config';

// Run through `npm run test:shipped`, which builds and packages first.
export default defineConfig({
  ...base,
  testDir: '.',
  outputDir: '../../test-results',
  timeout: 300_000,
});
