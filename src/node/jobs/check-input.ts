import type { Findings } from '../../core/diagnostics/diagnostic';
import type { Job } from '../../core/job';
import { Checker, checkInSegments, rangeChecker } from '../../core/scan/check';
import type { ParseOptions } from '../../core/scan/options';
import type { RangeScanner } from '../../core/scan/segments/segmented-reading';
import { attachInput, type Input } from '../resources/input';
import { parseOptionsFor } from '../resources/parse-options';
import { type RangeSetup, rangeThreads } from './range-threads';

/** Checks an input in the one pass that decodes it. */
export function* checkInput(
  input: Input,
  options: ParseOptions = {},
  threadCount?: number,
): Job<Findings> {
  const threads = rangeThreads<undefined>('check', input, threadCount);
  if (threads) {
    const checking = checkInSegments(input.growingText(), parseOptionsFor(input, options), {
      threads,
    });
    return yield* input.withProgress(checking);
  }
  const checker = new Checker(parseOptionsFor(input, options));
  for (const chunk of input.chunks()) {
    checker.write(chunk);
    if (checker.stopped) break;
    yield input.progress;
  }
  return checker.end();
}

export function checkRanges({ descriptor, setup }: RangeSetup): RangeScanner<undefined> {
  return rangeChecker(setup, attachInput(descriptor).source);
}
