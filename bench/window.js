// Drives the built app on one file, and prints its figures as JSON. rows/window.js runs it.
// usage: node bench/window.js ELECTRON TINY_FILE FILE
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { sandboxFlags } from '../scripts/lib/display.js';
import { ROOT } from '../scripts/lib/paths.js';
import { installDriver } from './window-driver.js';

const ROUNDS = 20;
const [executablePath, tinyFile, file] = process.argv.slice(2);
const profile = mkdtempSync(join(tmpdir(), 'xylem-bench-'));
const app = await _electron.launch({
  executablePath,
  args: [...sandboxFlags(), `--user-data-dir=${profile}`, ROOT],
});
const page = await app.firstWindow();
await page.getByRole('main').waitFor();
await page.evaluate(installDriver);

const drive = (action, ...input) =>
  page.evaluate(([action, input]) => globalThis.driver[action](...input), [action, input]);

// Each call into main first waits a turn: the debugger can lose an answer given in an interrupt.
const memory = () =>
  app.evaluate(async ({ app }) => {
    await new Promise((resolve) => setImmediate(resolve));
    return app.getAppMetrics().reduce((sum, { memory }) => sum + memory.workingSetSize * 1024, 0);
  });

async function open(path, action) {
  await app.evaluate(async ({ dialog }, path) => {
    await new Promise((resolve) => setImmediate(resolve));
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
  }, path);
  return drive(action);
}

try {
  // The first opening also warms the page up, so it does not count.
  await open(tinyFile, 'openWhole');
  await drive('close');
  const tiny = await open(tinyFile, 'openWhole');
  await drive('close');

  const idleBytes = await memory();
  const whole = await open(file, 'openWhole');
  const bytes = (await memory()) - idleBytes;
  const afterParsing = await drive('roam', ROUNDS);
  await drive('close');

  // A second opening, since browsing would slow the one that is timed.
  await open(file, 'open');
  const whileParsing = await drive('roam');
  await drive('close');
  console.log(JSON.stringify({ tiny, ...whole, bytes, afterParsing, whileParsing }));
} finally {
  await app.close();
  rmSync(profile, { recursive: true, force: true });
}
