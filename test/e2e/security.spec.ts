import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, test } from './app';

test('the page has only the bridge, and main checks what crosses it', async ({ app }) => {
  const exposed = await app.page.evaluate(() => ({
    node: ['require', 'process', 'Buffer'].filter((name) => name in window),
    bridge: Object.keys(window.xylem).sort(),
  }));
  expect(exposed).toEqual({ node: [], bridge: ['on', 'openDropped', 'request'] });

  const path = app.write('never-chosen.xml', '<a/>');
  const ask = (name: string, input: unknown) =>
    app.page.evaluate(([name, input]) => window.xylem.request(name, input), [name, input]);
  expect(await ask('open.path', { path })).toEqual({ failure: 'Unknown request.' });
  expect(await ask('open.recent', { path })).toEqual({ failure: 'That is not a recent file.' });
  expect(await ask('tree.page', { id: 1, first: -1, count: 5 })).toHaveProperty('failure');
  expect(await ask('tree.page', { id: 1, first: 0, count: 1e6 })).toHaveProperty('failure');
  expect(
    await app.page.evaluate((path) => window.xylem.openDropped([new File([], path)]), path),
  ).toBe(0);
  await expect(app.tabs).toHaveCount(0);
});

test('neither a document nor the page reaches the network', async ({ app }) => {
  const requests: unknown[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end();
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a.dtd`;

  await app.open(app.write('remote.xml', `<!DOCTYPE a SYSTEM "${url}"><a/>`));
  await expect(app.verdict).toHaveText('Well-formed · not validated: a.dtd was not read');
  await app.press('ControlOrMeta+Shift+M');
  await expect(app.problems).toContainText('DTD not read');

  const outcome = await app.page.evaluate(
    async (url) => ({
      fetched: await fetch(url, { mode: 'no-cors' }).then(
        () => true,
        () => false,
      ),
      opened: window.open(url) !== null,
      notifications: await Notification.requestPermission(),
    }),
    url,
  );
  expect(outcome).toEqual({ fetched: false, opened: false, notifications: 'denied' });
  expect(app.pageErrors.splice(0).join()).toContain('Content Security Policy');
  server.close();
  expect(requests).toEqual([]);
});

test('markup and script in names, values, comments and file names stay text', async ({ app }) => {
  const markup = '<img src=x onerror=document.title=1>';
  const escaped = markup.replace('<', '&lt;');
  const record = `<script k="${escaped}"><!--${markup}--><?pi ${markup}?><v><![CDATA[${markup}]]></v></script>`;
  // Windows allows no angle bracket in a file name.
  const name = process.platform === 'win32' ? '&lt;b&gt;.xml' : `${markup}.xml`;
  await app.open(app.write(name, `<html>${record}${record}<b ${escaped}/></html>`));
  await expect(app.tabs).toHaveText(name);
  await expect(app.tree).toContainText(markup);
  for (const view of ['Table', 'Structure', 'Tokens', 'Source']) {
    await app.chooseInMenu(`show${view}`);
    await expect(app.page.locator(`[data-pane=${view.toLowerCase()}]`)).toContainText('onerror');
    await expect(app.page.locator('body img, body script')).toHaveCount(0);
  }
  await expect(app.page).toHaveTitle(`${name} – Xylem`);
});
