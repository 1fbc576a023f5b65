import { readFileSync } from 'node:fs';
import { expect, type Xylem } from './app';

export const question = (app: Xylem) => app.page.getByRole('dialog');

export async function answer(app: Xylem, name: string) {
  await question(app).getByRole('button', { name, exact: true }).click();
}

export async function caretTo(app: Xylem, place: string) {
  await app.goTo('goToLine', place);
  await expect(app.source).toBeFocused();
}

export const type = (app: Xylem, text: string) => app.page.keyboard.type(text);

export async function expectOnDisk(path: string, content: string | Buffer) {
  const asText = (bytes: string | Buffer) => Buffer.from(bytes).toString('latin1');
  await expect.poll(() => asText(readFileSync(path))).toBe(asText(content));
}

export async function saveAndExpect(app: Xylem, path: string, content: string | Buffer) {
  await app.press('ControlOrMeta+S');
  await expectOnDisk(path, content);
  await expect(app.page).not.toHaveTitle(/●/);
}

export async function willSaveTo(app: Xylem, path: string) {
  await app.inMain(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, path);
}
