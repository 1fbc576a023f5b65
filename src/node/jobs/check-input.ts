import type { Findings } from '../../core/diagnostics/diagnostic';
import type { Job } from '../../core/job';
import { Checker, checkInSegments } from '../../core/scan/check';
import type { ParseOptions } from '../../core/scan/options';
import type { RangeThreads } from '../../core/scan/segments/segmented-reading';
import type { Input } from '../resources/input';
import { parseOptionsFor } from '../resources/parse-options';

/** Checks an input in the one pass that decodes it. */
export function* checkInput(
  input: Input,
  options: ParseOptions = {},
  threads?: RangeThreads<undefined>,
): Job<Findings> {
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
