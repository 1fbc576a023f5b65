import type { Mapping } from '../change/mapping';
import { memorySource, readBytes } from '../text/byte-source';
import type { Findings } from '../diagnostics/diagnostic';
import { type AppliedFixes, repair as findRepair } from '../edit/repair';
import { finish } from '../job';
import type { ReadOptions, Source } from './source/source';
import {
  encodeAnew,
  encodeAsRead,
  readWhole,
  whiteSpaceMapping,
  type WholeDocument,
} from './source/whole';
import { decodeUtf8 } from '../text/unicode/utf8';
import { check, type StrictOptions, throwFirstError } from './check';
import { formatBytes, type LayoutOptions } from '../format/format-bytes';

/** A string for a string. Anything else gives bytes, in the encoding that it came in. */
export type Rewritten<Given extends Source> = Given extends string ? string : Uint8Array;

export interface Repaired<Output> {
  readonly output: Output;
  /** What was done, by cause. */
  readonly applied: readonly Readonly<AppliedFixes>[];
  /** The faults that have no fix. */
  readonly remaining: Findings;
}

function inFormOf<Given extends Source>(
  source: Given,
  bytes: Uint8Array,
  read: WholeDocument,
  findMapping: () => Mapping,
): Rewritten<Given> {
  return (
    typeof source === 'string' ? decodeUtf8(bytes) : encodeAsRead(bytes, read, findMapping)
  ) as Rewritten<Given>;
}

/** Indents or minifies a document, changing only white space that is layout. */
export function format<Given extends Source>(
  source: Given,
  options: LayoutOptions & StrictOptions = {},
): Rewritten<Given> {
  const whole = readWhole(source, options);
  const { bytes, findings } = formatBytes(whole.bytes, { ...options, ...whole.parseOptions });
  throwFirstError(findings, whole.name, options);
  return inFormOf(source, bytes, whole, () => whiteSpaceMapping(whole.bytes, bytes));
}

/** Applies the fix of every fault that has one, and changes nothing else. */
export function repair<Given extends Source>(
  source: Given,
  options: ReadOptions = {},
): Repaired<Rewritten<Given>> {
  const whole = readWhole(source, options);
  const original = memorySource(whole.bytes);
  const { changes, applied, remaining } = finish(findRepair(original, whole.parseOptions));
  const mended = changes.applyTo(original);
  const bytes = readBytes(mended, 0, mended.size);
  let output = inFormOf(source, bytes, whole, () => changes.mapping);
  // The scanner mends a declaration's syntax, but cannot know whether its label is then true.
  const isRelabelled = applied.some(({ code }) => code === 'malformed-declaration');
  if (isRelabelled && whole.encoding && check(output, options).errorCount > remaining.errorCount)
    output = encodeAnew(bytes, whole.encoding) as Rewritten<Given>;
  return { output, applied, remaining };
}
