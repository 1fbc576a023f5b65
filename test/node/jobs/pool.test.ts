import type { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { endUsedWorkers, threadCount } from '../../../src/node/jobs/pool';
import { JobSlot } from '../../../src/node/session/jobs/job-slot';
import { ORDERS, placesIn } from '../schemas/support';
import { sessionWith } from '../session/session';
import { folderWith } from '../support';

const settings = { catalogs: [] };

/** Starts with no idle worker, and lists those that are started. */
function watchWorkers() {
  endUsedWorkers();
  const started: Worker[] = [];
  const note = (worker: Worker) => started.push(worker);
  process.on('worker', note);
  onTestFinished(() => void process.off('worker', note));
  return { started, alive: () => started.filter(({ threadId }) => threadId >= 0).length };
}

const newSlot = () => new JobSlot({ onChange() {} });

test('jobs share one worker, after a failure or a cancel too', async () => {
  const { started } = watchWorkers();
  const folder = folderWith({ 'a.xml': '<a/>' });
  const path = folder.path('a.xml');
  const { descriptor } = folder.open('a.xml', { shared: true });
  const slot = newSlot();
  expect((await slot.run('parse', { descriptor, settings })).type).toBe('done');
  const target = folder.path('absent/b.xml');
  expect(await slot.run('export', { descriptor, settings, path: target, options: {} })).toEqual({
    type: 'failed',
    message: expect.stringContaining('Cannot write'),
  });
  const cancelled = slot.run('checksums', { path });
  slot.drop();
  expect(await cancelled).toEqual({ type: 'cancelled' });
  expect((await slot.run('checksums', { path })).type).toBe('done');
  expect(started).toHaveLength(1);
});

test('validation ends its worker, and leaves the warm one alone', async () => {
  const { started, alive } = watchWorkers();
  const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const doc = `<orders ${xsi} xsi:noNamespaceSchemaLocation="orders.xsd"/>`;
  const folder = folderWith({ ...ORDERS, 'doc.xml': doc });
  const { descriptor } = folder.open('doc.xml', { shared: true });
  const slot = newSlot();
  await slot.run('parse', { descriptor, settings });
  const read: string[] = [];
  const { result } = await slot.run(
    'validate',
    { descriptor, options: {} },
    { onReport: (files) => read.push(...files.keys()) },
  );
  expect(placesIn(result)).toEqual(['1:1 missing-element']);
  expect(read).toContain(folder.path('orders.xsd'));
  expect([started.length, alive(), started[1].threadId]).toEqual([2, 1, -1]);

  const options = { catalogs: [folder.path('absent.xml')] };
  expect(await slot.run('validate', { descriptor, options })).toEqual({
    type: 'failed',
    message: expect.stringContaining('absent.xml'),
  });
});

test.each([
  { pattern: '(a+)+$', mode: 'regex', within: ['text'] },
  { pattern: 'replace(/a, "(a+)+$", "")', mode: 'xpath' },
])('a job that only reads is ended by force where it is stuck in $pattern', async (query) => {
  const { alive } = watchWorkers();
  const document = await sessionWith({ 'a.xml': `<a>${'a'.repeat(60)}!</a>` }).open('a.xml');
  const slot = newSlot();
  const finding = slot.run('find', { ...(await document.reading.whenRead()), query, askedAt: 0 });
  setTimeout(() => slot.control('cancel'), 1000);
  expect([await finding, alive()]).toEqual([{ type: 'cancelled' }, 0]);
});

test('a job on a worker borrows its helpers from the same pool, and gives them back', async () => {
  process.env.XYLEM_THREAD_BYTES = '1000000';
  onTestFinished(() => void delete process.env.XYLEM_THREAD_BYTES);
  const { started, alive } = watchWorkers();
  const folder = folderWith({ 'a.xml': `<a>${'<b c="d">text</b>\n'.repeat(1_500_000)}&</a>` });
  const counts = [];
  for (let round = 0; round < 2; round++) {
    const { descriptor } = folder.open('a.xml', { shared: true });
    let findings;
    const onReport = (report) => ({ findings } = report);
    await newSlot().run('parse', { descriptor, settings }, { onReport });
    expect(findings.errorCount).toBe(1);
    counts.push(started.length);
  }
  expect([...counts, alive()]).toEqual(Array(3).fill(threadCount()));
});
