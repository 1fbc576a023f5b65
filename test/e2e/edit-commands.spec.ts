import { expect, test } from './app';
import {
  answer,
  caretTo,
  expectOnDisk,
  question,
  saveAndExpect,
  type,
  willSaveTo,
} from './editing';

test('Fix all shows what will change, for one cause or all, and is one undo step', async ({
  app,
}) => {
  const xml = `<r>\n${'<i>salt & pepper</i>\n'.repeat(12_000)}<1b/>\n</r>`;
  const path = app.write('faults.xml', xml);
  await app.open(path);
  await app.problems.getByRole('button', { name: 'Fix all…' }).click();
  await expect(question(app)).toContainText(
    '12,000 fixes, in one step that can be undone. 1 error will be left.',
  );
  await expect(question(app).locator('ins').first()).toHaveText('&amp;');
  await answer(app, 'Cancel');

  await app.chooseInMenu('fixAll');
  await expect(question(app)).toContainText('1 guess');
  await question(app).getByLabel('Leave out guesses').check();
  await expect(question(app)).toContainText('12,000 fixes');
  await question(app).getByLabel('Leave out guesses').uncheck();
  await expect(question(app)).toContainText('12,001 fixes');
  await answer(app, 'Apply');
  await expect(app.verdict).toHaveText('Well-formed');
  await saveAndExpect(app, path, xml.replaceAll('&', '&amp;').replace('<1b', '<_1b'));
  await app.press('ControlOrMeta+Z');
  await saveAndExpect(app, path, xml);
});

test('values typed in Details are escaped', async ({ app }) => {
  const path = app.write('values.xml', `<r><a k='1' gone="2">old</a></r>`);
  await app.open(path);
  await app.tree.getByText('old').click();
  await app.page.getByLabel('Value of k').fill(`it's <1>`);
  await app.press('Enter');
  await expect(app.source).toContainText('&apos;');
  await app.button('Remove gone').click();
  await app.page.getByLabel('Text of the node').fill('a & b');
  await saveAndExpect(app, path, `<r><a k='it&apos;s &lt;1&gt;'>a &amp; b</a></r>`);
});

test('tree commands keep the layout and the selection, however fast they come', async ({ app }) => {
  const list = (...lines: string[]) => `<r>\n${lines.map((line) => `  ${line}\n`).join('')}</r>`;
  const path = app.write('tree.xml', list('<a n="3"/>', '<b n="10"/>', '<c n="2"/>'));
  await app.open(path);
  await app.press(
    'ControlOrMeta+1',
    'ArrowDown',
    'Alt+ArrowDown',
    'Alt+ArrowDown',
    'ControlOrMeta+D',
    'F2',
  );
  await question(app).getByLabel('Name').fill('d');
  await app.press('Enter');
  await expect(app.selected).toHaveText(/^\s*d/);
  await saveAndExpect(app, path, list('<b n="10"/>', '<c n="2"/>', '<a n="3"/>', '<d n="3"/>'));

  await app.press('Delete', 'Delete', 'ControlOrMeta+Enter');
  await question(app).getByLabel('Name').fill('e');
  await app.press('Enter');
  await expect(app.selected).toHaveText(/^\s*e/);
  await app.press('Home');
  await app.chooseInMenu('sortChildren');
  await question(app).getByRole('combobox').selectOption('n');
  await answer(app, 'Sort');
  await saveAndExpect(app, path, list('<c n="2"/>', '<b n="10"/>', '<e/>'));
});

test('a right click selects a node and offers what applies to it', async ({ app }) => {
  await app.open(app.write('menu.xml', '<r><!--note--><a/></r>'));
  const offered = await app.contextMenuOf(app.tree.getByText('note'));
  expect(offered).toContain('delete');
  expect(offered).not.toContain('rename');
});

test('formatting and text tools work in place', async ({ app }) => {
  const path = app.write('flat.xml', '<r><a><b>x</b></a><c><d/></c></r>');
  await app.open(path);
  await app.button('Format').click();
  await saveAndExpect(
    app,
    path,
    '<r>\n  <a>\n    <b>x</b>\n  </a>\n  <c>\n    <d/>\n  </c>\n</r>\n',
  );
  await caretTo(app, '2');
  await app.chooseInMenu('minifySelection');
  await expect(app.source).toContainText('<a><b>');
  await caretTo(app, '4');
  await app.press('Shift+End', 'ControlOrMeta+Shift+T');
  await app.page.getByRole('radio', { name: 'Escape', exact: true }).check();
  await app.page.getByRole('radio', { name: 'Text', exact: true }).check();
  await app.button('Apply in place').click();
  await expect(app.source).toContainText('&lt;d/&gt;');
  await saveAndExpect(app, path, '<r>\n  <a><b>x</b></a>\n  <c>\n    &lt;d/&gt;\n  </c>\n</r>\n');
});

test('a node is copied and exported, and the XML inside it opens in a tab', async ({ app }) => {
  const inner = Buffer.from('<inner>é</inner>').toString('base64');
  await app.open(
    app.write('outer.xml', `<r xmlns:p="urn:p"><p:a>1 &lt; 2</p:a><b>${inner}</b></r>`),
  );
  await app.tree.getByText('1 < 2').click();
  for (const [command, expected] of [
    ['copyXml', '<p:a xmlns:p="urn:p">1 &lt; 2</p:a>'],
    ['copyText', '1 < 2'],
    ['copyJson', expect.stringMatching(/^\{\s+"p:a": [^]*"1 < 2"/)],
  ]) {
    await app.chooseInMenu(command as string);
    await expect.poll(() => app.clipboard()).toEqual(expected);
  }
  const part = app.write('part.xml', '');
  await willSaveTo(app, part);
  await app.chooseInMenu('exportSubtree');
  await expectOnDisk(
    part,
    '<?xml version="1.0" encoding="UTF-8"?>\n<p:a xmlns:p="urn:p">1 &lt; 2</p:a>\n',
  );

  await app.tree.getByText(inner).click();
  await app.button('Open as XML').click();
  await expect(app.tabs).toHaveText(['outer.xml', 'b in outer.xml']);
  await expect(app.verdict).toHaveText('Well-formed');
  await caretTo(app, '1:8');
  await type(app, 'caf');
  await saveAndExpect(app, part, '<inner>café</inner>');
  await expect(app.tabs).toHaveText(['outer.xml', 'part.xml']);
});

test("formatting and export keep the file's style, under its .editorconfig", async ({ app }) => {
  app.write('.editorconfig', '[styled.xml]\nindent_style = tab\n');
  const path = app.write('styled.xml', '<r>\n  <a/> <!-- why -->\n\n<b><c/></b>\n</r>\n');
  const tidy = '<r>\n\t<a/> <!-- why -->\n\n\t<b>\n\t\t<c/>\n\t</b>\n</r>\n';
  await app.open(path);
  await app.button('Export…').click();
  await expect.poll(() => app.region('Preview').textContent()).toBe(tidy);
  await app.press('Escape');
  await app.button('Format').click();
  await saveAndExpect(app, path, tidy);
});
