import {
  type ByteSink,
  type ByteSource,
  chunksOf,
  memorySource,
  readBytes,
} from '../collections/byte-source';
import type { Diagnostic, Findings } from '../diagnostics/diagnostic';
import { finish, type Job, stage } from '../job';
import { type ParseOptions, rereadingOptions } from '../parse/options';
import { Scanner } from '../parse/scanner';
import { characterStart, decodeUtf8, encodeUtf8 } from '../unicode/utf8';
import { Indenter } from './indenter';
import { LayoutPlan } from './layout-plan';
import { firstLineEnd, type LineEnd, lineEndOf, withLineEnds } from './line-ends';

export interface FormatOptions {
  /** Spaces for each level, or one tab. Default 2. */
  readonly indent?: number | 'tab';
  /** Take all layout out instead. */
  readonly minify?: boolean;
  /** By default, line ends stay as they are. */
  readonly eol?: 'lf' | 'crlf';
  /** Elements to copy whole, by name with or without a prefix. */
  readonly preserve?: readonly string[];
}

export interface FormatResult {
  readonly findings: Findings;
  /** Large elements that stray text kept from being indented. */
  readonly notes: Diagnostic[];
}

/**
 * Writes a document with only its layout changed. The first pass finds the elements that must be
 * copied whole, which is known only at their ends; the second writes.
 */
export function* format(
  source: ByteSource,
  sink: ByteSink,
  options: FormatOptions & ParseOptions = {},
): Job<FormatResult> {
  const plan = new LayoutPlan();
  const findings = yield* stage(plan.make(source, options), 0, 2);
  let firstBlockEnd: LineEnd | null | undefined;
  const watched: ByteSink = (bytes) => {
    if (firstBlockEnd === undefined) firstBlockEnd = firstLineEnd(bytes) ?? null;
    sink(bytes);
  };
  const write = options.eol ? withLineEnds(sink, options.eol) : watched;
  const lineEnd = options.eol ? '\n' : lineEndOf(source);
  const { indent = 2, minify } = options;
  const scanner = new Scanner(rereadingOptions(options));
  const indenter = new Indenter(scanner, plan, write, minify ? undefined : lineEnd, indent);
  const writing = scanner.readAll(source, () => indenter.writeBatch());
  yield* stage(writing, 1, 2);
  indenter.end();
  if (scanner.stoppedEarly) for (const chunk of chunksOf(source, scanner.offset)) write(chunk);
  // Minifying may drop the line end that set the style, so the last one follows what is left.
  else if (!indenter.endsWithBreak) write(encodeUtf8(firstBlockEnd ?? lineEnd));
  return { findings, notes: plan.notes(source) };
}

/** The start of what `format` would write, judged from the start of the source alone. */
export function formatPreview(
  source: ByteSource,
  options: FormatOptions & ParseOptions,
  maxBytes: number,
): string {
  const output = new Uint8Array(maxBytes + 1);
  let length = 0;
  const sink: ByteSink = (bytes) => {
    const part = bytes.subarray(0, output.length - length);
    output.set(part, length);
    length += part.length;
  };
  finish(
    format(memorySource(readBytes(source, 0, Math.max(16 * maxBytes, 1 << 20))), sink, options),
  );
  return decodeUtf8(
    output,
    0,
    length > maxBytes ? characterStart(output, maxBytes) : length,
  ).replace(/^\ufeff/, '');
}
