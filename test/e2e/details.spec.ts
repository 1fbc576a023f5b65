import { expect, test } from './app';
import { answer, expectOnDisk, question, saveAndExpect, type } from './editing';

test('a value keeps the references that were not touched', async ({ app }) => {
  const xml = (end: string) =>
    `<!DOCTYPE r SYSTEM "absent.dtd" [<!ENTITY co "Acme">]>\n<r k="&co;&#13;${end}">Guide &mdash; part&nbsp;1&#13;\r\n&co;${end}</r>`;
  const path = app.write('references.xml', xml(''));
  await app.open(path);
  for (const label of ['Text of the node', 'Value of k']) {
    await app.page.getByLabel(label).focus();
    await app.press('ControlOrMeta+End', '!', 'Enter');
  }
  await saveAndExpect(app, path, xml('!'));
});

test('a refused value leaves its field, and can be taken up again', async ({ app }) => {
  const path = app.write('refused.xml', '<r><!--note--></r>');
  await app.open(path);
  await app.tree.getByText('note').click();
  const field = app.page.getByLabel('Text of the node');
  await field.fill('a--b');
  await app.press('Enter');
  await expect(app.messages).toContainText('cannot hold "--"');
  await expect(field).toHaveValue('note');
  await app.button('Edit it again').click();
  await expect(field).toHaveValue('a--b');
  await app.press('ArrowLeft', 'Backspace', 'Enter');
  await saveAndExpect(app, path, '<r><!--a-b--></r>');

  await field.fill('c--d');
  await app.press('ControlOrMeta+W');
  await expect(question(app)).toContainText('c--d');
  await answer(app, 'Copy value');
  await expect.poll(() => app.clipboard()).toBe('c--d');
});

test('a value that is being typed outlasts a change on disk, and of tab', async ({ app }) => {
  const other = app.write('witness.xml', '<before/>');
  const path = app.write('typed.xml', '<r k="1"/>');
  await app.open(other);
  await app.open(path);
  const field = app.page.getByLabel('Value of k');
  await field.focus();
  await app.press('End', '2');
  await expect(field).toHaveValue('12');
  // Main answers in order, so it has heard of the typing by now.
  await app.page.evaluate(() => window.xylem.request('edit.version', { id: 0 }));
  app.write('typed.xml', '<r k="theirs"/>');
  // By the time that a file which changed later is reloaded, this one would have been.
  const reloaded = app.page.evaluate(
    () =>
      new Promise<void>((resolve) =>
        window.xylem.on('batch', (batch) => {
          if (batch.some(({ status }) => status.revision > 0)) resolve();
        }),
      ),
  );
  app.write('witness.xml', '<after/>');
  await reloaded;
  await expect(app.page.getByRole('alert')).toBeVisible();
  await type(app, '3');
  await app.press('ControlOrMeta+R');
  await expect(question(app)).toContainText('Discard your changes');
  await answer(app, 'Cancel');
  await expect(question(app)).toHaveCount(0);
  await field.click();
  await app.press('End', '4');
  await expect(field).toHaveValue('1234');
  await app.press('Control+Tab', 'Control+Tab');
  await expect(field).toHaveValue('1234');
  await app.press('ControlOrMeta+S');
  await answer(app, 'Overwrite');
  await expectOnDisk(path, '<r k="1234"/>');
});

test('a file is reloaded once the typed value is cancelled', async ({ app }) => {
  await app.open(app.write('cancelled.xml', '<r k="1"/>'));
  const field = app.page.getByLabel('Value of k');
  await field.fill('mine');
  app.write('cancelled.xml', '<r k="theirs"/>');
  await expect(app.page.getByRole('alert')).toBeVisible();
  await app.press('Escape');
  await expect(field).toHaveValue('theirs');
});
