import { memorySource } from '../text/byte-source';
import { collect } from '../text/bytes';
import { finish } from '../job';
import type { ScanOptions } from '../scan/check';
import { format, type FormatOptions, type FormatResult } from './format';

export interface LayoutOptions extends Omit<FormatOptions, 'indent'> {
  /** The text for one level, or a number of spaces. */
  readonly indent?: string | number;
}

/** Formats UTF-8 in memory, with any text as the indent. */
export function formatBytes(
  input: Uint8Array,
  { indent, ...options }: LayoutOptions & ScanOptions,
): FormatResult & { readonly bytes: Uint8Array } {
  if (typeof indent === 'number' && !(Number.isInteger(indent) && indent >= 0))
    throw new RangeError(`An indent cannot be ${indent} spaces`);
  const settings = { ...options, indent: typeof indent === 'string' ? { text: indent } : indent };
  let result!: FormatResult;
  const bytes = collect((sink) => (result = finish(format(memorySource(input), sink, settings))));
  for (const note of result.notes) if (note.severity === 'warning') options.onDiagnostic?.(note);
  return { ...result, bytes };
}
