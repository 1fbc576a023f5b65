// Edits one file in the built app with real keys, and prints its figures as JSON. rows/editing.js runs it.
// usage: node bench/editing.js ELECTRON type|fix FILE
/* global document, window, requestAnimationFrame */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { sandboxFlags } from '../scripts/lib/display.js';
import { ROOT } from '../scripts/lib/paths.js';

const PLACES = { start: 0.001, middle: 0.5, end: 0.999 };
const ROUNDS = 5;
const [executablePath, work, file] = process.argv.slice(2);
const profile = mkdtempSync(join(tmpdir(), 'xylem-bench-'));
const app = await _electron.launch({
  executablePath,
  args: [...sandboxFlags(), `--user-data-dir=${profile}`, ROOT],
});
const page = await app.firstWindow();
page.setDefaultTimeout(300_000);
const footer = page.locator('footer');
const dialog = page.locator('dialog');

/** Each call into main first waits a turn: the debugger can lose an answer given in an interrupt. */
async function open() {
  await page.getByRole('main').waitFor();
  await app.evaluate(async ({ dialog }, path) => {
    await new Promise((resolve) => setImmediate(resolve));
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
  }, file);
  await page.keyboard.press('Control+o');
  await page.getByRole('treeitem').first().waitFor();
  await footer.filter({ hasNotText: /Checking|so far/ }).waitFor();
}

async function goTo(fraction) {
  await page.keyboard.press('Control+g');
  const lines = parseInt((await dialog.locator('.hint').textContent()).replaceAll(',', ''));
  const line = Math.ceil(fraction * lines);
  await dialog.locator('input').fill(`${line}`);
  await page.keyboard.press('Enter');
  await footer.getByText(`Ln ${line.toLocaleString('en')},`).waitFor();
  await page.locator('.cm-content').focus();
  await page.waitForTimeout(300);
}

/**
 * Seconds from a key, which must change the number of errors, to the frame that shows the new number.
 * The rows of the tree and of the problems come in the same message as that number.
 */
async function timeKey(key) {
  await page.evaluate(() => {
    const verdict = () => /[\d,]+ errors?/.exec(document.querySelector('footer').textContent)?.[0];
    const isChecking = () => /Checking/.test(document.querySelector('footer').textContent);
    const before = verdict();
    globalThis.timing = new Promise((resolve) => {
      const wait = async ({ timeStamp }) => {
        do await new Promise(requestAnimationFrame);
        while (verdict() === before || isChecking());
        resolve((performance.now() - timeStamp) / 1000);
      };
      window.addEventListener('keydown', wait, { once: true, capture: true });
    });
  });
  await page.keyboard.press(key);
  return page.evaluate(() => globalThis.timing);
}

async function typeFaults() {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const key of ['&', 'Backspace']) {
      times.push(await timeKey(key));
      await page.waitForTimeout(150);
    }
  }
  return times;
}

/** The longest that the main thread went without running a timer during `act`, in seconds. */
async function longestBlock(act) {
  await app.evaluate(async () => {
    await new Promise((resolve) => setImmediate(resolve));
    const watch = (globalThis.watch = { last: performance.now(), longest: 0 });
    watch.timer = setInterval(() => {
      watch.longest = Math.max(watch.longest, performance.now() - watch.last);
      watch.last = performance.now();
    }, 2);
  });
  await act();
  return app.evaluate(async () => {
    await new Promise((resolve) => setTimeout(resolve, 10));
    clearInterval(globalThis.watch.timer);
    return globalThis.watch.longest / 1000;
  });
}

const WORKS = {
  async type() {
    const figures = {};
    for (const [place, fraction] of Object.entries(PLACES)) {
      await goTo(fraction);
      figures[place] = await typeFaults();
    }
    return figures;
  },
  async fix() {
    await goTo(0.5);
    await page.keyboard.press('Alt+Shift+Enter');
    await dialog.getByText('in one step').waitFor();
    const isKept = () =>
      readdirSync(profile, { recursive: true }).some((name) => name.endsWith('.edits'));
    const apply = await longestBlock(async () => {
      await dialog.getByRole('button', { name: 'Apply' }).click();
      await footer.getByText('Well-formed').waitFor();
      while (!isKept()) await page.waitForTimeout(200);
    });
    await goTo(0.5);
    const type = await longestBlock(typeFaults);
    const undo = await longestBlock(async () => {
      for (let step = 0; step <= 2 * ROUNDS; step++) await page.keyboard.press('Control+z');
      await footer.getByText(/,\d+ errors/).waitFor();
    });
    return { apply, type, undo };
  },
};

try {
  await open();
  const figures = await WORKS[work]();
  const bytes = await app.evaluate(async ({ app }) => {
    await new Promise((resolve) => setImmediate(resolve));
    return app.getAppMetrics().reduce((sum, { memory }) => sum + memory.workingSetSize * 1024, 0);
  });
  console.log(JSON.stringify({ figures, bytes }));
} finally {
  // Closing would ask about the unsaved edits. The app may be gone before it can answer.
  const closed = app.waitForEvent('close', { timeout: 0 });
  await app.evaluate(({ app }) => void setTimeout(() => app.exit())).catch(() => undefined);
  await closed;
  rmSync(profile, { recursive: true, force: true });
}
