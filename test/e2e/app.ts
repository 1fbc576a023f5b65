import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  _electron,
  test as base,
  expect,
  type ElectronApplication,
  type Locator,
  type Page,
} from '@playwright/test';

const ROOT = join(import.meta.dirname, '../..');
type WithPopup = typeof globalThis & { popup?: import('electron').Menu };
export const sample = (name: string) => join(ROOT, 'samples', name);

/** The real app. Only native dialogs and menus, which no test can click, are answered for it. */
export class Xylem {
  /** Uncaught errors and console errors of the page, breaches of its security policy among them. */
  readonly pageErrors: string[] = [];

  private constructor(
    readonly electron: ElectronApplication,
    readonly page: Page,
    readonly folder: string,
  ) {
    page.on('pageerror', (error) => this.pageErrors.push(error.message));
    page.on('console', (line) => line.type() === 'error' && this.pageErrors.push(line.text()));
  }

  static async launch(folder: string, files: string[] = []) {
    mkdirSync(join(folder, 'tmp'), { recursive: true });
    const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
    const electron = await _electron.launch({
      executablePath: process.env.XYLEM_ELECTRON,
      args: [...sandbox, `--user-data-dir=${join(folder, 'profile')}`, ROOT, ...files],
      env: { ...process.env, TMPDIR: join(folder, 'tmp') },
      colorScheme: null,
    });
    const page = await electron.firstWindow();
    await page.getByRole('main').waitFor();
    return new Xylem(electron, page, folder);
  }

  get tree() {
    return this.page.getByRole('tree', { name: 'Document tree' });
  }
  get selected() {
    return this.tree.getByRole('treeitem', { selected: true });
  }
  get problems() {
    return this.page.getByRole('tree', { name: 'Problems' });
  }
  get source() {
    return this.page.getByRole('textbox', { name: 'Source' });
  }
  get verdict() {
    return this.page.getByRole('status');
  }
  get statusBar() {
    return this.page.getByRole('contentinfo');
  }
  get messages() {
    return this.page.getByRole('log');
  }
  get tabs() {
    return this.page.getByRole('tablist', { name: 'Documents' }).getByRole('tab');
  }
  get find() {
    return this.page.getByRole('combobox', { name: 'Find', exact: true });
  }
  get results() {
    return this.page.getByRole('listbox', { name: 'Results' }).getByRole('option');
  }
  get grid() {
    return this.page.getByRole('grid');
  }
  region(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }
  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  /**
   * Runs in the main process, in a turn of its own. The debugger would otherwise interrupt whatever
   * runs there, and can then lose the answer to a garbage collection.
   */
  inMain<Result, Input>(
    work: (electron: typeof import('electron'), input: Input) => Result,
    input?: Input,
  ): Promise<Result> {
    return this.electron.evaluate(
      async (electron, { source, input }) => {
        await new Promise((resolve) => setImmediate(resolve));
        return new Function(`return ${source}`)()(electron, input);
      },
      { source: String(work), input },
    );
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  write(name: string, content: string | Uint8Array) {
    const path = join(this.folder, name);
    writeFileSync(path, content);
    return path;
  }

  /** The next native dialog for opening a file answers with `path`. */
  async willChoose(path: string) {
    await this.inMain(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
    }, path);
  }

  /** Opens a file, and does not wait for it to be read. */
  async startOpening(path: string) {
    await this.willChoose(path);
    await this.press('ControlOrMeta+O');
    await expect(this.tabs.and(this.page.getByTitle(path))).toHaveAttribute(
      'aria-selected',
      'true',
    );
  }

  async open(path: string) {
    await this.startOpening(path);
    await expect(this.verdict).not.toHaveText(/Checking|so far/, { timeout: 50_000 });
  }

  /** The next native dialog for saving a file answers with `path`. */
  async willSaveAs(path: string) {
    await this.inMain(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, path);
  }

  /** Submits the export dialog, and answers the native one with `path`. */
  async exportTo(path: string) {
    await this.willSaveAs(path);
    await this.page.getByRole('dialog').getByRole('button', { name: 'Export…' }).click();
  }

  async chooseInMenu(id: string) {
    const isEnabled = () =>
      this.inMain(({ Menu }, id) => Menu.getApplicationMenu()!.getMenuItemById(id)!.enabled, id);
    await expect.poll(isEnabled).toBe(true);
    await this.inMain(
      ({ Menu }, id) => Menu.getApplicationMenu()!.getMenuItemById(id)!.click(),
      id,
    );
  }

  /** Clicks with the right button, and returns what can be chosen. */
  async contextMenuOf(target: Locator) {
    await this.inMain(({ Menu }) => {
      (globalThis as WithPopup).popup = undefined;
      Menu.prototype.popup = function () {
        (globalThis as WithPopup).popup = this;
      };
    });
    await target.click({ button: 'right' });
    const offered = () =>
      this.inMain(() =>
        (globalThis as WithPopup).popup?.items
          .filter(({ enabled, type }) => enabled && type !== 'separator')
          .map(({ id, role }) => id ?? role),
      );
    await expect.poll(offered).toBeDefined();
    return offered();
  }

  async chooseInContextMenu(id: string) {
    await this.inMain((_, id) => (globalThis as WithPopup).popup!.getMenuItemById(id)!.click(), id);
  }

  async goTo(what: 'goToLine' | 'goToChild', text: string) {
    await this.chooseInMenu(what);
    await this.page.getByRole('dialog').getByRole('textbox').fill(text);
    await this.press('Enter');
  }

  clipboard() {
    return this.inMain(({ clipboard }) => clipboard.readText());
  }

  async reset() {
    if (await this.page.getByRole('dialog').count()) await this.press('Escape');
    // The choice of view, and of panel, is shared by all tabs.
    await this.page.evaluate(() => {
      for (const list of ['View', 'Panel']) {
        document.querySelector<HTMLElement>(`[aria-label=${list}] [role=tab]`)?.click();
      }
    });
    if (await this.button('Close panel').count()) await this.press('ControlOrMeta+J');
    for (let left = await this.tabs.count(); left > 0; left--) {
      await this.press('ControlOrMeta+W');
      await expect(async () => {
        if (await this.button('Don’t save').count()) await this.button('Don’t save').click();
        expect(await this.tabs.count()).toBe(left - 1);
      }).toPass({ intervals: [20], timeout: 10_000 });
    }
    for (let left = await this.button('Dismiss').count(); left > 0; left--) {
      await this.page.evaluate(() =>
        document.querySelector<HTMLElement>('[aria-label=Dismiss]')?.click(),
      );
    }
  }
}

async function withFolder(use: (folder: string) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), 'xylem-e2e-'));
  await use(folder);
  rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}

/** `app` is one launch that all tests share. Each starts on the start screen. */
export const test = base.extend<{ app: Xylem; folder: string }, { launched: Xylem }>({
  launched: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads its fixtures from the pattern.
    ({}, use) =>
      withFolder(async (folder) => {
        const app = await Xylem.launch(folder);
        await use(app);
        await app.electron.close();
      }),
    { scope: 'worker' },
  ],
  app: async ({ launched }, use) => {
    await use(launched);
    await launched.reset();
    expect(launched.pageErrors.splice(0)).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern
  folder: ({}, use) => withFolder(use),
});

export { expect };
