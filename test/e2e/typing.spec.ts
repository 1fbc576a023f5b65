import { readFileSync } from 'node:fs';
import { expect, test } from './app';
import { answer, caretTo, expectOnDisk, question, saveAndExpect, type } from './editing';

const records = (count: number) =>
  Array.from(
    { length: count },
    (_, at) => `  <item n="${at}">\n    <name>Name ${at}</name>\n  </item>\n`,
  ).join('');

test('break, fix and save; the tree keeps its expansion and selection', async ({ app }) => {
  const xml = `<list>\n${records(200)}</list>\n`;
  const path = app.write('list.xml', xml);
  await app.open(path);
  await caretTo(app, '3:11');
  await expect(app.selected).toContainText('Name 0');
  await caretTo(app, '9:11');
  await type(app, 'salt & ');
  await expect(app.verdict).toHaveText('1 error');
  await expect(app.selected).toContainText('salt & Name 2');
  await expect(app.tree.getByRole('treeitem', { expanded: true })).toHaveCount(3);
  await expect(app.tabs).toHaveAccessibleName('list.xml, unsaved');
  await expectOnDisk(path, xml);

  await app.problems.getByRole('button', { name: 'Fix', exact: true }).click();
  await expect(app.verdict).toHaveText('Well-formed');
  await expect(app.source).toContainText('salt &amp; Name 2');
  await saveAndExpect(app, path, xml.replace('Name 2', 'salt &amp; Name 2'));
});

test('undo leads back to identical bytes, past a save too', async ({ app }) => {
  const bytes = (middle: string) =>
    Buffer.concat([
      Buffer.from(`\ufeff<a>\r\n<b>🌳${middle}`),
      Buffer.of(0xff),
      Buffer.from('é</b>\n<c/>\r</a>'),
    ]);
  const path = app.write('odd.xml', bytes(''));
  await app.open(path);
  await caretTo(app, '2:5');
  await type(app, 'one 🌲two');
  await app.press('Enter', 'ArrowLeft', 'Backspace');
  await saveAndExpect(app, path, bytes('one 🌲tw\n'));
  await app.press('ControlOrMeta+A', 'Delete');
  await expect(app.source).toHaveText('');
  for (let step = 0; step < 8; step++) await app.press('ControlOrMeta+Z');
  await saveAndExpect(app, path, bytes(''));
  await app.press('ControlOrMeta+Shift+Z');
  await saveAndExpect(app, path, bytes('one '));
});

test('no key is lost or misplaced among jumps, undo and checks', async ({ app }) => {
  const body = records(20_000).replaceAll('\n', '\r\n');
  const path = app.write('long.xml', `<list>\r\n${body}</list>`);
  await app.open(path);
  await caretTo(app, '1:7');
  const sentence = 'The quick brown fox jumps over the lazy dog. '.repeat(3);
  await type(app, sentence);
  await app.press('ControlOrMeta+End');
  await type(app, '<!--wrong');
  await app.press('ControlOrMeta+Z');
  await type(app, '<!--end-->');
  await app.press('ControlOrMeta+Home', 'Enter', 'ArrowUp');
  await app.inMain(({ clipboard }) => clipboard.writeText('<!--a\nb-->'));
  await app.press('ControlOrMeta+V');
  await type(app, '<?p?>');
  await saveAndExpect(
    app,
    path,
    `<!--a\r\nb--><?p?>\r\n<list>${sentence}\r\n${body}</list><!--end-->`,
  );
  await expect(app.verdict).toHaveText('Well-formed');

  // All in one task, so that no answer from main can come between them.
  await app.source.evaluate((source) => {
    const press = (key: string, ctrlKey = false) =>
      source.dispatchEvent(
        new KeyboardEvent('keydown', { key, ctrlKey, bubbles: true, cancelable: true }),
      );
    for (let round = 0; round < 2; round++) {
      press('Backspace');
      press('Home', true);
      press('Delete');
      press('End', true);
    }
  });
  await saveAndExpect(app, path, `--a\r\nb--><?p?\r\n<list>${sentence}\r\n${body}</list><!--end--`);

  await app.press('ControlOrMeta+A');
  await type(app, '<new/>');
  await saveAndExpect(app, path, '<new/>');
});

test('Go to Line counts the lines of an edit that is still being checked', async ({ app }) => {
  await app.open(app.write('grown.xml', `<list>\n${records(100_000)}</list>`));
  await caretTo(app, '1:7');
  await app.press('Enter', 'Enter', 'Enter', 'Control+G', '5', 'Enter');
  await expect(app.statusBar).toContainText('Ln 5, Col 3');
  await expect(app.selected).toContainText('n="0"');
});

test('an input method composes across checks, and is undone in one step', async ({ app }) => {
  const path = app.write('ime.xml', '<a>[]</a>');
  await app.open(path);
  await caretTo(app, '1:5');
  await expect(app.statusBar).toContainText('Col 5');
  const session = await app.page.context().newCDPSession(app.page);
  for (const text of ['k', 'き', 'きょう']) {
    await session.send('Input.imeSetComposition', {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    });
    await expect(app.tree).toContainText(`[${text}]`);
  }
  await session.send('Input.insertText', { text: '今日' });
  await expect(app.tree).toContainText('[今日]');
  await saveAndExpect(app, path, '<a>[今日]</a>');
  await app.press('ControlOrMeta+Z');
  await saveAndExpect(app, path, '<a>[]</a>');
});

test('a folded line is edited as the one line that it is', async ({ app }) => {
  const xml = `<a>${'0123456789'.repeat(2000)}</a>`;
  const path = app.write('flat.xml', xml);
  await app.open(path);
  await caretTo(app, '@4097');
  await app.press('Backspace', 'Backspace');
  await type(app, 'x');
  await expect(app.statusBar).toContainText('Col 4,097');
  await expect(app.region('Details')).toContainText('1:20007');
  await app.press('ArrowRight', 'ArrowRight', 'ArrowLeft', 'ArrowLeft');
  await app.press('Shift+ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight', 'ControlOrMeta+X');
  await expect.poll(() => app.clipboard()).toBe(xml.slice(4097, 4100));
  await saveAndExpect(app, path, `${xml.slice(0, 4095)}x${xml.slice(4100)}`);
});

test('find, table, validation and export see the edited text', async ({ app }) => {
  const dtd = '<!DOCTYPE r [<!ELEMENT r (i*)><!ELEMENT i (#PCDATA)>]>';
  await app.open(app.write('seen.xml', `${dtd}\n<r>\n<i>oak</i>\n<i>ash</i>\n</r>`));
  await app.find.fill('oak');
  await expect(app.results).toHaveCount(1);
  await app.chooseInMenu('showTable');
  await expect(app.grid).toContainText('ash');
  await caretTo(app, '5:1');
  await type(app, '<i new="1">red oak</i>');
  await expect(app.results).toHaveCount(2);
  await expect(app.verdict).toContainText('1 error');
  await app.chooseInMenu('showTable');
  await expect(app.grid).toContainText('red oak');
  await app.press('ControlOrMeta+E');
  const copy = app.write('seen-copy.xml', '');
  await expect(question(app)).toBeVisible();
  await question(app).getByRole('radio', { name: 'XML', exact: true }).check();
  await app.exportTo(copy);
  await expect.poll(() => readFileSync(copy, 'utf8')).toContain('<i new="1">red oak</i>');
});

test('a signed document asks once before it is changed', async ({ app }) => {
  const xml =
    '<a><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo/></Signature></a>';
  const path = app.write('signed.xml', xml);
  await app.open(path);
  await app.chooseInMenu('format');
  await expect(question(app)).toContainText('XML signature');
  await answer(app, 'Cancel');
  await caretTo(app, '1:4');
  await type(app, 'x');
  await answer(app, 'Edit anyway');
  await type(app, 'y');
  await saveAndExpect(app, path, xml.replace('<a>', '<a>xy'));
});

test('the keyboard stays in the source through a change of tab, and a reload', async ({ app }) => {
  await app.open(app.write('other.xml', '<other/>'));
  await app.open(app.write('kept.xml', '<a>\n<b>one</b>\n</a>'));
  await caretTo(app, '2:4');
  await app.press('Control+Tab');
  await expect(app.tree).toBeFocused();
  await app.press('Control+Tab');
  await expect(app.source).toBeFocused();
  app.write('kept.xml', '<a>\n<b>three</b>\n</a>');
  await expect(app.source).toContainText('three');
  await expect(app.source).toBeFocused();
});

test('a half-typed tag neither hides its line nor reopens a closed panel', async ({ app }) => {
  await app.open(app.write('low.xml', `<a>\n${'<b>text</b>\n'.repeat(200)}</a>`));
  await caretTo(app, '202');
  await app.press('ArrowUp');
  await type(app, '<');
  await expect(app.problems).toBeVisible();
  await expect(app.page.locator('.cm-activeLineGutter')).toHaveText('201');
  await expect(app.page.locator('.cm-activeLineGutter')).toBeInViewport();
  await app.press('ControlOrMeta+J', 'Backspace');
  await expect(app.verdict).toHaveText('Well-formed');
  await type(app, '<');
  await expect(app.verdict).toContainText('error');
  await expect(app.problems).toHaveCount(0);
});
