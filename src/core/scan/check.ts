import type { ByteSource } from '../text/byte-source';
import type { Findings } from '../diagnostics/diagnostic';
import type { Job } from '../job';
import type { ParseOptions } from './options';
import { Scanner } from './scanner';
import { SegmentScanner, type SegmentSetup } from './segments/segment-scanner';
import {
  type GrowingText,
  type RangeScanner,
  SegmentedReading,
  type SegmentOptions,
} from './segments/segmented-reading';

export type { ScanOptions } from './scan-state';

/** Finds every fault in a document that arrives in blocks of UTF-8. */
export class Checker {
  private readonly scanner: Scanner;

  constructor(options: ParseOptions = {}) {
    this.scanner = new Scanner(options);
  }

  /** True once a limit or a file of another type has made further input pointless. */
  get stopped(): boolean {
    return this.scanner.stoppedEarly;
  }

  write(block: Uint8Array): void {
    this.scanner.feed(block);
  }

  end(): Findings {
    return this.scanner.finish();
  }
}

export function* check(source: ByteSource, options: ParseOptions = {}): Job<Findings> {
  return yield* new Scanner(options).readAll(source);
}

/** Checks each range that it is given. Each thread has one. */
export function rangeChecker(setup: SegmentSetup, source: ByteSource): RangeScanner<undefined> {
  const segments = new SegmentScanner(setup, source);
  return (range) => segments.scan(range, undefined, () => undefined);
}

/** The same findings as `check`, with other threads reading ahead. */
export function* checkInSegments(
  text: GrowingText,
  options: ParseOptions,
  segmentOptions: SegmentOptions<undefined>,
): Job<Findings> {
  const scanner = new Scanner(options);
  const work = { rangeScanner: (setup: SegmentSetup) => rangeChecker(setup, text.source) };
  yield* new SegmentedReading(scanner, text, work, segmentOptions).run();
  return scanner.findings();
}
