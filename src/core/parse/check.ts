import type { ByteSource } from '../collections/byte-source';
import type { Findings } from '../diagnostics/diagnostic';
import type { Job } from '../job';
import type { ParseOptions } from './options';
import { Scanner } from './scanner';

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
