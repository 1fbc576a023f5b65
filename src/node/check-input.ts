import type { Findings } from '../core/diagnostics/diagnostic';
import type { Job } from '../core/job';
import { Checker } from '../core/parse/check';
import type { ParseOptions } from '../core/parse/options';
import type { Input } from './input';
import { parseOptionsFor } from './parse-options';

/** Checks an input in the one pass that decodes it. */
export function* checkInput(input: Input, options: ParseOptions = {}): Job<Findings> {
  const checker = new Checker(parseOptionsFor(input, options));
  for (const chunk of input.chunks()) {
    checker.write(chunk);
    if (checker.stopped) break;
    yield input.progress;
  }
  return checker.end();
}
