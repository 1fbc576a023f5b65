import { statSync } from 'node:fs';
import type { Findings } from '../../core/diagnostics/diagnostic';
import { finish, type Job } from '../../core/job';
import { Checker, checkInSegments, rangeChecker } from '../../core/scan/check';
import type { ParseOptions } from '../../core/scan/options';
import { type RangeScanner, wholeText } from '../../core/scan/segments/segmented-reading';
import { ifPossible } from '../file-error';
import { attachInput, type Input, openInput } from '../resources/input';
import { parseOptionsFor } from '../resources/parse-options';
import { isCompressed } from '../resources/resource';
import { helperCount, isWorthThreads, type RangeSetup, rangeThreads } from './range-threads';

/** Checks an input in the one pass that decodes it. */
export function* checkInput(
  input: Input,
  options: ParseOptions = {},
  threadCount?: number,
): Job<Findings> {
  // Expanding takes several times as long as checking, and only one thread can do it.
  const isSlowToRead = isCompressed(input.resource.findLayers());
  const threads = isSlowToRead ? undefined : rangeThreads<undefined>('check', input, threadCount);
  if (threads) {
    const checking = checkInSegments(input.growingText(), parseOptionsFor(input, options), {
      threads,
    });
    return yield* input.withProgress(checking);
  }
  let isFirst = true;
  const checker = new Checker(parseOptionsFor(input, options));
  for (const chunk of input.chunks()) {
    // Even where nothing is kept, a file that proves to be plain UTF-8 can be read in place.
    if (isFirst && input.complete && helperCount(input, threadCount) > 0)
      return yield* checkInPlace(input, options, threadCount);
    isFirst = false;
    checker.write(chunk);
    if (checker.stopped) break;
    yield input.progress;
  }
  return checker.end();
}

function checkInPlace(input: Input, options: ParseOptions, threadCount?: number): Job<Findings> {
  const threads = rangeThreads<undefined>('check', input, threadCount);
  return checkInSegments(wholeText(input.source), parseOptionsFor(input, options), { threads });
}

/** For the library. Undefined unless the file is large and plain UTF-8, and so needs no copy. */
export function checkFileOnThreads(
  path: string,
  options: ParseOptions,
  threadCount?: number,
): Findings | undefined {
  const stats = ifPossible(() => statSync(path));
  if (!stats?.isFile() || !isWorthThreads(stats.size, threadCount)) return undefined;
  const input = openInput({ path }, { streamOnly: true });
  try {
    const chunks = input.chunks();
    chunks.next();
    chunks.return(undefined);
    if (helperCount(input, threadCount) === 0) return undefined;
    return finish(checkInPlace(input, options, threadCount));
  } finally {
    input.close();
  }
}

export function checkRanges({ descriptor, setup }: RangeSetup): RangeScanner<undefined> {
  return rangeChecker(setup, attachInput(descriptor).source);
}
