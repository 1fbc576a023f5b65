import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { MessageChannel, Worker } from 'node:worker_threads';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { PAGE_ROWS, TableReader, TableWriter } from '../../../src/core/collections/shared-table';

const ROWS = 12 * PAGE_ROWS + 5;
const COLUMNS = 3;
const READERS = 3;

const source = readFileSync(
  new URL('../../../src/core/collections/shared-table.ts', import.meta.url),
  'utf8',
);
const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };

const valueAt = (row: number, column: number) => (Math.imul(row + 1, 0x9e3779b1) + column) >>> 0;

// A reader spins on the count alone, with no message between most steps, and checks each new row at once.
const READER = `${ts.transpileModule(source, { compilerOptions }).outputText}
  const { parentPort, receiveMessageOnPort, workerData } = require('node:worker_threads');
  const { port, reached, id } = workerData;
  const valueAt = ${valueAt};
  const table = new TableReader(Uint32Array, ${COLUMNS});
  let rows = 0, wrong = 0, steps = 0;
  while (rows < ${ROWS}) {
    const update = receiveMessageOnPort(port);
    if (update) table.apply(update.message);
    const { length } = table;
    if (length < rows) wrong++;
    if (length > rows) steps++;
    else Atomics.wait(reached, id, rows, 0.2);
    for (; rows < length; rows++)
      for (let column = 0; column < ${COLUMNS}; column++) if (table.get(rows, column) !== valueAt(rows, column)) wrong++;
    Atomics.store(reached, id, rows);
  }
  parentPort.postMessage({ rows, wrong, steps });`;

test('readers on other threads see every published row whole, while the writer goes on', async () => {
  const reached = new Int32Array(new SharedArrayBuffer(4 * READERS));
  const readers = Array.from({ length: READERS }, (_, id) => {
    const { port1, port2: port } = new MessageChannel();
    const worker = new Worker(READER, {
      eval: true,
      workerData: { port, reached, id },
      transferList: [port],
    });
    return { port: port1, worker, report: once(worker, 'message') };
  });
  try {
    const table = new TableWriter(Uint32Array, COLUMNS);
    for (let row = 0; row < ROWS; row++) {
      table.appendRow(valueAt(row, 0), valueAt(row, 1), valueAt(row, 2));
      table.publish();
      // The count runs ahead of the pages for a while, as it does in the app.
      if (row % PAGE_ROWS !== 3) continue;
      const update = table.takeUpdate();
      for (const { port } of readers) port.postMessage(update);
      // Letting all catch up makes sure that they read the page while it is being filled.
      const slowest = () => Math.min(...readers.map((_, id) => Atomics.load(reached, id)));
      await expect.poll(slowest, { interval: 1, timeout: 30_000 }).toBe(row + 1);
    }
    for (const [report] of await Promise.all(readers.map((reader) => reader.report))) {
      expect(report).toMatchObject({ rows: ROWS, wrong: 0 });
      expect(report.steps).toBeGreaterThan(12);
    }
  } finally {
    for (const { port } of readers) port.close();
    await Promise.all(readers.map(({ worker }) => worker.terminate()));
  }
});

test('a reader sees no row that is not published, or whose page has not arrived', () => {
  const writer = new TableWriter(Uint32Array, 1);
  const reader = new TableReader(Uint32Array, 1);
  writer.appendRow(7);
  reader.apply(writer.takeUpdate());
  for (let row = 0; row < PAGE_ROWS; row++) writer.appendRow(row);
  expect(reader.length).toBe(1);
  writer.publish();
  expect(reader.length).toBe(PAGE_ROWS);
  reader.apply(writer.takeUpdate());
  expect([reader.length, reader.get(PAGE_ROWS, 0)]).toEqual([PAGE_ROWS + 1, PAGE_ROWS - 1]);
});
