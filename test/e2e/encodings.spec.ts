import { encode } from '../core/encoding/support';
import { expect, test } from './app';
import { answer, caretTo, expectOnDisk, question, saveAndExpect, type } from './editing';

const text = (label: string, middle: string) =>
  `<?xml version="1.0" encoding="${label}"?>\n<a>ü${middle}</a>\n`;

test('EBCDIC from z/OS is saved in its code page, with its line ends', async ({ app }) => {
  const bytes = (middle: string) => encode(text('IBM1047', middle), 'IBM1047-NL');
  const path = app.write('host.xml', bytes(''));
  await app.open(path);
  await caretTo(app, '2:5');
  await type(app, 'ß!\nx');
  await saveAndExpect(app, path, bytes('ß!\nx'));
});

test('a character that only browsers read in GBK is not written as it is', async ({ app }) => {
  const path = app.write('pinyin.xml', encode(text('GBK', ''), 'GBK'));
  await app.open(path);
  await caretTo(app, '2:5');
  await type(app, 'ǹ');
  await app.press('ControlOrMeta+S');
  await expect(question(app)).toContainText('U+01F9');
  await answer(app, 'Write references');
  await expectOnDisk(path, encode(text('GBK', '&#x1F9;'), 'GBK'));
});
