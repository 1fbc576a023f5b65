import { workerData } from 'node:worker_threads';
import { rangeChecker } from '../../core/scan/check';
import type { ScannedRange, SegmentRange } from '../../core/scan/segments/segment-scanner';
import { rangeIndexer } from '../../core/index/index-builder';
import { attachInput } from '../resources/input';
import type { RangeWorkerData } from './range-threads';

const { work, descriptor, setup, port, thread, signals } = workerData as RangeWorkerData;
const scan = (work === 'check' ? rangeChecker : rangeIndexer)(
  setup,
  attachInput(descriptor).source,
);

port.on('message', (range: SegmentRange) => {
  let result: ScannedRange<unknown> = { from: range.from, newNames: [], segment: undefined };
  try {
    result = scan(range);
  } catch {
    // The thread that asked now reads the range itself, and reports what is wrong.
  }
  port.postMessage(result);
  Atomics.add(signals, 0, 1);
  Atomics.notify(signals, 0);
});
Atomics.store(signals, 1 + thread, 1);
