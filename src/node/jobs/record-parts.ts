import { type Helpers, type PartProduct, partScanner } from '../../core/content/parts';
import { partVisitors, type PassSpec } from '../../core/records/record-stream';
import type { ScannedRange, SegmentRange } from '../../core/scan/segments/segment-scanner';
import { attachInput, type Input } from '../resources/input';
import { helperCount, type RangeSetup, rangeThreads } from './range-threads';

/** Threads to help convert or summarise a loaded input, where it is large enough for that to pay. */
export function recordHelpers(input: Input, threads?: number): Helpers | undefined {
  const count = helperCount(input, threads);
  return count > 0 ? { count, threads: () => rangeThreads('records', input, threads) } : undefined;
}

/** What each of them runs. */
export function recordParts({
  descriptor,
  setup,
}: RangeSetup): (range: SegmentRange, transfer: ArrayBuffer[]) => ScannedRange<PartProduct> {
  const scan = partScanner(
    setup,
    attachInput(descriptor).source,
    partVisitors(setup.work as PassSpec),
  );
  return (range, transfer) => {
    const scanned = scan(range);
    const buffer = scanned.segment?.product?.output.buffer;
    if (buffer instanceof ArrayBuffer) transfer.push(buffer);
    return scanned;
  };
}
