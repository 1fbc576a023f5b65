import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { BatchQueue } from '../../../src/node/session/documents/batch-queue';

test('holds one batch in flight, and merges all that comes meanwhile', async () => {
  const sent: number[][] = [];
  const queue = new BatchQueue<number>((keys) => sent.push(keys));
  queue.mark(1);
  await nextTurn();
  expect(sent).toEqual([]);

  queue.release();
  await nextTurn();
  for (let news = 0; news < 100_000; news++) queue.mark(news % 2);
  await nextTurn();
  expect(sent).toEqual([[1]]);

  queue.release();
  await nextTurn();
  queue.release();
  await nextTurn();
  expect(sent).toEqual([[1], [0, 1]]);
});
