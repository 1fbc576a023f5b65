import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { _electron, expect, test } from '@playwright/test';
import { sandboxFlags } from '../../scripts/lib/display.js';
import { ROOT } from '../../scripts/lib/paths.js';

function executable() {
  const dist = join(ROOT, 'dist');
  const unpacked = (start: string) =>
    join(dist, readdirSync(dist).find((name) => name.startsWith(start)) ?? start);
  if (process.platform === 'darwin') return join(unpacked('mac'), 'Xylem.app/Contents/MacOS/Xylem');
  return process.platform === 'win32'
    ? join(unpacked('win'), 'Xylem.exe')
    : join(unpacked('linux'), 'xylem');
}

// One file that needs every part which is loaded late: gzip, the codec tables and libxml2.
test('the packaged app opens the file that it is given, and validates it', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'xylem-packaged-'));
  const file = join(folder, 'menu.xml.gz');
  const doctype = '<!DOCTYPE menu [<!ELEMENT menu (dish)><!ELEMENT dish (#PCDATA)>]>';
  const xml = `<?xml version="1.0" encoding="windows-1252"?>${doctype}<menu><dish>Cr\xe8me \x80</dish></menu>`;
  writeFileSync(file, gzipSync(Buffer.from(xml, 'latin1')));
  const app = await _electron.launch({
    executablePath: executable(),
    args: [...sandboxFlags(), `--user-data-dir=${join(folder, 'profile')}`, file],
  });
  try {
    const page = await app.firstWindow();
    await expect(page.getByRole('tree', { name: 'Document tree' })).toContainText('Crème €');
    await expect(page.getByRole('contentinfo')).toContainText(/Well-formed.*\b[Vv]alid\b/s);
  } finally {
    await app.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }
});
