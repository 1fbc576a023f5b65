import { type Helpers, type PartProduct, partScanner } from '../../core/content/parts';
import { partVisitors, type PassSpec } from '../../core/records/record-stream';
import type { RangeScanner } from '../../core/scan/segments/segmented-reading';
import { attachInput, type Input } from '../resources/input';
import { helperCount, type RangeSetup, rangeThreads } from './range-threads';

/** Threads to help convert or summarise a loaded input, where it is large enough for that to pay. */
export function recordHelpers(input: Input, threads?: number): Helpers | undefined {
  const count = helperCount(input, threads);
  return count > 0 ? { count, threads: () => rangeThreads('records', input, threads) } : undefined;
}

/** What each of them runs. */
export function recordParts({ descriptor, setup }: RangeSetup): RangeScanner<PartProduct> {
  return partScanner(setup, attachInput(descriptor).source, partVisitors(setup.work as PassSpec));
}
