import type { ScannedRange, SegmentSetup } from '../../core/scan/segments/segment-scanner';
import type { RangeThreads } from '../../core/scan/segments/segmented-reading';
import type { Input, InputDescriptor } from '../resources/input';
import { Fork } from './fork';
import type { HelperName } from './helpers';
import { startSpareWorkers, threadCount } from './pool';

/**
 * A worker has to start, and to have its code compiled again. On two cores that takes the second one
 * away for as long as one thread needs for this much. More cores share that cost.
 */
const LEAST_BYTES_ON_TWO_CORES = 150e6;
const LEAST_BYTES = 24e6;

/**
 * Whether threads pay for this much input. Whoever gives a number of `threads` gets them sooner.
 * Tests set the variable, to have threads on small files.
 */
export function isWorthThreads(bytes: number, threads: number | undefined): boolean {
  const forCores = LEAST_BYTES_ON_TWO_CORES / Math.max(1, threadCount() - 1);
  const least = threads === undefined ? Math.max(LEAST_BYTES, forCores) : LEAST_BYTES;
  return bytes >= Number(process.env.XYLEM_THREAD_BYTES ?? least);
}

/** How many helpers should work on an input. `threads` includes the calling one. */
export function helperCount(input: Input, threads?: number): number {
  // What other threads cannot read again is decoded and scanned in one.
  const { streamOnly, shared } = input.descriptor.options;
  if (streamOnly && !shared && !input.complete) return 0;
  const size = Math.max(input.fileSize ?? 0, input.source.size);
  return isWorthThreads(size, threads) ? threadCount(threads) - 1 : 0;
}

/** The setup of a helper that scans ranges of an input. */
export interface RangeSetup {
  readonly descriptor: InputDescriptor;
  readonly setup: SegmentSetup;
}

/** Threads to read ahead in an input, where it is large enough for that to pay. */
export function rangeThreads<Product>(
  name: HelperName,
  input: Input,
  threads?: number,
): RangeThreads<Product> | undefined {
  const count = helperCount(input, threads);
  if (count === 0) return undefined;
  startSpareWorkers(count);
  let fork: Fork<HelperName> | undefined;
  return {
    start(setup) {
      fork = new Fork(name, { descriptor: input.descriptor, setup }, count);
    },
    get hasRoom() {
      return fork?.hasRoom ?? false;
    },
    give: (range) => fork?.give(range),
    take(waits) {
      const taken = fork?.take(waits);
      if (!taken) return undefined;
      const unread = { from: taken.task.from, newNames: [], segment: undefined };
      return { thread: taken.thread, result: (taken.result ?? unread) as ScannedRange<Product> };
    },
    stop: () => fork?.stop(),
  };
}
