import type { ParseOptions } from '../../core/scan/options';
import { localLoader } from './external-loader';
import type { Input } from './input';

/** Joins an input to the scanner: its decoder's faults, and the local files beside it. */
export function parseOptionsFor(input: Input, extra: ParseOptions = {}): ParseOptions {
  return {
    inputFaults: input.faults,
    inputEncoding: () => input.form.encoding,
    loadExternal: localLoader(input.resource),
    ...extra,
  };
}
