import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { bundle } from '../../../scripts/lib/bundles.js';
import { folderWith } from '../support';
import { ORDERS, placesIn } from './support';

test('a bundled worker validates, can be cancelled, and passes on a file error', async () => {
  const folder = folderWith({ ...ORDERS, 'doc.xml': '<orders/>' });
  await bundle({ entry: 'src/node/schemas/validate-on-worker.ts' }, folder.path('out'));
  const { validateOnWorker } = await import(pathToFileURL(folder.path('out/entry.js')).href);
  const input = folder.open('doc.xml', { shared: true });
  const options = { schemas: [folder.path('orders.xsd')] };

  expect(placesIn(await validateOnWorker(input, options))).toEqual(['1:1 missing-element']);

  const controller = new AbortController();
  const cancelled = validateOnWorker(input, options, controller.signal);
  controller.abort(new Error('cancelled'));
  await expect(cancelled).rejects.toThrow('cancelled');

  const failing = validateOnWorker(input, { catalogs: [folder.path('absent.xml')] });
  await expect(failing).rejects.toMatchObject({ name: 'FileError' });
});
