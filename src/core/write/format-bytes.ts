import { memorySource } from '../collections/byte-source';
import { ByteWriter } from '../collections/byte-writer';
import { collect } from '../collections/bytes';
import { finish } from '../job';
import type { ScanOptions } from '../parse/scan-state';
import { encodeUtf8 } from '../unicode/utf8';
import { format, type FormatOptions, type FormatResult } from './format';

export interface LayoutOptions extends Omit<FormatOptions, 'indent'> {
  /** The text for one level, or a number of spaces. */
  readonly indent?: string | number;
}

type Formatted = FormatResult & { readonly bytes: Uint8Array };

function run(input: Uint8Array, options: FormatOptions & ScanOptions): Formatted {
  let result!: FormatResult;
  const bytes = collect((sink) => (result = finish(format(memorySource(input), sink, options))));
  return { ...result, bytes };
}

/** Formats UTF-8 in memory, with any text as the indent. */
export function formatBytes(input: Uint8Array, options: LayoutOptions & ScanOptions): Formatted {
  const { indent = 2 } = options;
  if (typeof indent === 'number') {
    if (Number.isInteger(indent) && indent >= 0) return run(input, { ...options, indent });
    throw new RangeError(`An indent cannot be ${indent} spaces`);
  }
  if (indent === '\t') return run(input, { ...options, indent: 'tab' });
  if (/^ *$/.test(indent)) return run(input, { ...options, indent: indent.length });

  // The formatter repeats one byte. Its levels are the bytes that it adds to flat output.
  const flat = run(input, { ...options, indent: 0 });
  const marked = run(input, { ...options, indent: 1, onDiagnostic: undefined }).bytes;
  const level = encodeUtf8(indent);
  const bytes = collect((sink) => {
    const writer = new ByteWriter(sink);
    let at = 0;
    for (const byte of marked) {
      if (byte === flat.bytes[at]) writer.byte(flat.bytes[at++]);
      else writer.copy(level);
    }
    writer.flush();
  });
  return { ...flat, bytes };
}
