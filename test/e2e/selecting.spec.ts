import { expect, test, type Xylem } from './app';
import { caretTo, saveAndExpect, type } from './editing';

/** Several times what the source pane holds at once. */
const LINES = Array.from(
  { length: 9000 },
  (_, at) => `<i n="${at + 2}">fish &amp; chips, twice over</i>\n`,
);
const XML = `<r>\n${LINES.join('')}</r>`;
const startOfLine = (line: number) => XML.indexOf(`<i n="${line}"`);

async function expectCopied(app: Xylem, text: string) {
  await app.inMain(({ clipboard }) => clipboard.writeText('none'));
  await app.press('ControlOrMeta+C');
  const gist = (all: string) => [all.length, all.slice(0, 60), all.slice(-60)];
  await expect.poll(async () => gist(await app.clipboard())).toEqual(gist(text));
}

const lineWith = (app: Xylem, text: string) => app.page.locator('.cm-line', { hasText: text });
const AT_START = { position: { x: 1, y: 5 } };

test('keys select to either end of the document', async ({ app }) => {
  const path = app.write('keys.xml', XML);
  await app.open(path);
  await caretTo(app, '50');
  await app.press('ControlOrMeta+Shift+End', 'Delete');
  await saveAndExpect(app, path, XML.slice(0, startOfLine(50)));
  await app.press('ControlOrMeta+Z');
  await caretTo(app, '8000');
  await app.press('ControlOrMeta+Shift+Home', 'Shift+ArrowDown');
  await expectCopied(app, XML.slice(4, startOfLine(8000)));
  await app.press('ArrowRight');
  await expect(app.statusBar).toContainText('Ln 8,000, Col 1');
  await app.press('ControlOrMeta+Shift+Home');
  await type(app, '<r>');
  await saveAndExpect(app, path, `<r>${XML.slice(startOfLine(8000))}`);
  await app.press('ControlOrMeta+A', 'ArrowLeft');
  await type(app, '<!---->');
  await saveAndExpect(app, path, `<!----><r>${XML.slice(startOfLine(8000))}`);
});

test('Shift+Page Down selects on and on, and the menu cuts all of it', async ({ app }) => {
  const path = app.write('paged.xml', XML);
  await app.open(path);
  await caretTo(app, '2');
  await app.press(...Array<string>(90).fill('Shift+PageDown'));
  await app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.cut());
  await expect(app.page).toHaveTitle(/●/);
  const cut = await app.clipboard();
  expect(cut.length).toBeGreaterThan(100_000);
  expect(XML.startsWith(cut, 4)).toBe(true);
  await saveAndExpect(app, path, `<r>\n${XML.slice(4 + cut.length)}`);
});

test('Select All in the menu takes the document, a field or the table', async ({ app }) => {
  const path = app.write('menu-all.xml', XML);
  await app.open(path);
  await app.chooseInMenu('selectAll');
  await expect(app.source).toBeFocused();
  await expectCopied(app, XML);

  await app.press('ControlOrMeta+Shift+T');
  const input = app.page.getByRole('textbox', { name: 'Input', exact: true });
  await input.fill('old');
  await app.press('ControlOrMeta+A');
  await type(app, 'new');
  await expect(input).toHaveValue('new');
  await app.page.getByRole('radio', { name: 'Case', exact: true }).check();
  await app.page.getByRole('radio', { name: 'Upper', exact: true }).check();
  await app.page.getByLabel('Language').selectOption('English');
  await app.button('Apply in place').click();
  const upper = XML.replaceAll('fish &amp; chips, twice over', 'FISH &amp; CHIPS, TWICE OVER');
  await saveAndExpect(app, path, upper);

  await app.chooseInMenu('selectAll');
  await app.chooseInMenu('formatSelection');
  await saveAndExpect(app, path, `${upper.replaceAll('<i', '  <i')}\n`);

  await app.chooseInMenu('showTable');
  await expect(app.grid).toContainText('FISH');
  await app.chooseInMenu('selectAll');
  await expect(app.grid.getByRole('gridcell').last()).toHaveAttribute('aria-selected', 'true');
});

test('Shift+click and a drag keep their start while the text slides', async ({ app }) => {
  await app.open(app.write('mouse.xml', XML));
  const wheelTo = (line: number) =>
    expect(async () => {
      const top = await app.page.evaluate(() => {
        const { x, y } = document.querySelector('.cm-scroller')!.getBoundingClientRect();
        const text = document.elementFromPoint(x + 150, y + 30)?.closest('.cm-line')?.textContent;
        return Number(/\d+/.exec(text ?? '')?.[0]);
      });
      const height = (await app.page.locator('.cm-line').last().boundingBox())!.height;
      const distance = line - 8 - top;
      if (Math.abs(distance) > 3)
        await app.page.mouse.wheel(0, Math.max(-600, Math.min(600, distance)) * height);
      expect(Math.abs(distance)).toBeLessThanOrEqual(3);
    }).toPass({ intervals: [100], timeout: 30_000 });
  const moveTo = async (line: number) => {
    const { x, y } = (await lineWith(app, `n="${line}"`).boundingBox())!;
    await app.page.mouse.move(x + 1, y + 5, { steps: 2 });
  };

  await lineWith(app, 'n="5"').click(AT_START);
  await wheelTo(3000);
  await lineWith(app, 'n="3000"').click({ ...AT_START, modifiers: ['Shift'] });
  await expectCopied(app, XML.slice(startOfLine(5), startOfLine(3000)));

  await moveTo(3002);
  await app.page.mouse.down();
  await wheelTo(5500);
  await moveTo(5500);
  await expectCopied(app, XML.slice(startOfLine(3002), startOfLine(5500)));
  await wheelTo(3020);
  await moveTo(3020);
  await app.page.mouse.up();
  await expectCopied(app, XML.slice(startOfLine(3002), startOfLine(3020)));
  await wheelTo(10);
  await expectCopied(app, XML.slice(startOfLine(3002), startOfLine(3020)));
});

test('End and three clicks take all of a line that is folded', async ({ app }) => {
  const line = '<i>one two</i>'.repeat(20_000);
  const path = app.write('line.xml', `<r>\n${line}\n</r>`);
  await app.open(path);
  await caretTo(app, '2:15');
  await app.source.click({ clickCount: 3, position: { x: 100, y: 100 } });
  await expectCopied(app, line);
  await caretTo(app, '2:15');
  await app.press('Shift+End', 'Shift+End', 'Delete');
  await saveAndExpect(app, path, '<r>\n<i>one two</i>\n</r>');
});

test('an input method replaces all of a long selection', async ({ app }) => {
  const path = app.write('composed.xml', XML);
  await app.open(path);
  await caretTo(app, '2');
  await app.press('ControlOrMeta+Shift+End');
  await expect(app.statusBar).toContainText('Ln 9,002');
  const session = await app.page.context().newCDPSession(app.page);
  await session.send('Input.imeSetComposition', { text: 'き', selectionStart: 1, selectionEnd: 1 });
  await session.send('Input.insertText', { text: '木' });
  await expect(app.source).toContainText('木');
  await saveAndExpect(app, path, '<r>\n木');
});

test.describe('cut and paste keep each line end', () => {
  for (const [name, xml] of Object.entries({
    crlf: XML.replaceAll('\n', '\r\n'),
    cr: '<r>\r<a/>\r</r>\r',
    mixed: '\xef\xbb\xbf<r>\r\n<a/>\n<b>\xff</b>\r<c/>\r\n</r>\n',
  })) {
    test(name, async ({ app }) => {
      const bytes = (text: string) => Buffer.from(text, 'latin1');
      const path = app.write(`${name}.xml`, bytes(xml));
      await app.open(path);
      await caretTo(app, '1');
      await app.press('ControlOrMeta+A', 'ControlOrMeta+X');
      await expect(app.source).toHaveText('');
      await app.press('ControlOrMeta+V');
      await type(app, '<!---->');
      await saveAndExpect(app, path, bytes(`${xml}<!---->`));
    });
  }

  test('text from elsewhere, and Enter, take those of an emptied document', async ({ app }) => {
    const path = app.write('emptied.xml', '<r>\r\n</r>');
    await app.open(path);
    await caretTo(app, '1');
    await app.inMain(({ clipboard }) => clipboard.writeText('<a>\n</a>'));
    await app.press('ControlOrMeta+A', 'Delete', 'Enter', 'ControlOrMeta+V');
    await saveAndExpect(app, path, '\r\n<a>\r\n</a>');
  });
});
