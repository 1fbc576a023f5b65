import type { Findings } from '../../core/diagnostics/diagnostic';
import type { Job } from '../../core/job';
import type { ParseOptions } from '../../core/scan/options';
import { DocumentReader } from '../../core/content/document-reader';
import { IndexBuilder, type IndexedRange, rangeIndexer } from '../../core/index/index-builder';
import type { RangeScanner } from '../../core/scan/segments/segmented-reading';
import { attachInput, type Input } from '../resources/input';
import { parseOptionsFor } from '../resources/parse-options';
import { type RangeSetup, rangeThreads } from './range-threads';

/** Indexes an input in the one pass that decodes it. */
export function* indexInput(
  input: Input,
  options: ParseOptions = {},
  threadCount?: number,
): Job<{ reader: DocumentReader; findings: Findings }> {
  const threads = rangeThreads<IndexedRange>('index', input, threadCount);
  const builder = new IndexBuilder(input.growingText(), parseOptionsFor(input, options), {
    threads,
  });
  const findings = yield* input.withProgress(builder.run());
  return { reader: new DocumentReader(builder.index, input.source), findings };
}

export function indexRanges({ descriptor, setup }: RangeSetup): RangeScanner<IndexedRange> {
  return rangeIndexer(setup, attachInput(descriptor).source);
}
