import { CODES, type DiagnosticCode } from '../diagnostics/codes';
import { type AppendableSource, MemoryScratch } from '../text/byte-buffer';
import {
  type ByteSink,
  type ByteSource,
  chunksOf,
  memorySource,
  readBytes,
} from '../text/byte-source';
import { Comparison } from '../text/comparison';
import type { Diagnostic, Findings } from '../diagnostics/diagnostic';
import { finish, type Job, stage } from '../job';
import { rereadingOptions } from '../scan/options';
import type { ScanOptions } from '../scan/scan-state';
import { Scanner } from '../scan/scanner';
import { characterStart, decodeUtf8, encodeUtf8 } from '../text/unicode/utf8';
import { signatureWarning, strayTextNotes, unsettledNote } from './format-notes';
import { Indenter } from './indenter';
import type { JudgeOptions } from './judge';
import { LayoutPlan } from './layout-plan';
import { firstLineEnd, type LineEnd, lineEndOf, withLineEnds } from './line-ends';
import { PLAIN_STYLE, type ProjectStyle, type Style, styleOf } from './style';

export interface FormatOptions {
  /** Spaces for each level, or one tab. Default 2. */
  readonly indent?: number | 'tab';
  /** Take all layout out instead. */
  readonly minify?: boolean;
  /** By default, line ends stay as they are. */
  readonly eol?: 'lf' | 'crlf';
  /** Elements to copy whole, by name with or without a prefix. */
  readonly preserve?: readonly string[];
  /**
   * Indent as the document already does, unless `indent` is given, and keep single blank lines and
   * the comments that end a line. `minify` overrides it.
   */
  readonly keepStyle?: boolean;
}

export interface FormatSettings extends Omit<FormatOptions, 'indent'>, ScanOptions, JudgeOptions {
  readonly indent?: FormatOptions['indent'] | { readonly text: string };
  /** For `keepStyle`: what .editorconfig says. */
  readonly project?: ProjectStyle;
  /** For `keepStyle` in a part of a document: the style of the whole. */
  readonly style?: Style;
  /** Where a broken document's drafts are kept. By default, in memory. */
  readonly scratch?: AppendableSource;
}

export interface FormatResult {
  readonly findings: Findings;
  /** What was left as it is, and a warning if a signature has become invalid. */
  readonly notes: Diagnostic[];
}

/** Errors that recovery reads the same way however the document is laid out. */
const LOCAL_ERRORS: ReadonlySet<DiagnosticCode> = new Set([
  'bare-ampersand',
  'missing-semicolon',
  'undefined-entity',
  'invalid-character-reference',
  'duplicate-attribute',
  'undeclared-prefix',
  'invalid-namespace',
  'encoding-mismatch',
  'undeclared-encoding',
  'invalid-bytes',
  'forbidden-character',
  'stray-cdata-end',
  'truncated',
]);
const MAX_DRAFTS = 4;

/**
 * Writes a document with only its layout changed. The first pass finds the elements that must be
 * copied whole, which is known only at their ends; the second writes.
 */
export function* format(
  source: ByteSource,
  sink: ByteSink,
  options: FormatSettings = {},
): Job<FormatResult> {
  const plan = planFor(options);
  const findings = yield* stage(plan.make(source, options), 0, 2);
  const notes = strayTextNotes(source, plan.strays);
  const { signature } = plan;
  const unchanged = new Comparison(source);
  const write: ByteSink = (bytes) => {
    if (signature !== undefined) unchanged.write(bytes);
    sink(bytes);
  };
  if (hasCertainStructure(findings)) yield* stage(layOut(source, plan, write, options), 1, 2);
  else if (!(yield* stage(layOutUntilSettled(source, plan, write, options), 1, 2)))
    notes.push(unsettledNote(findings.diagnostics.find(({ severity }) => severity === 'error')));
  if (signature !== undefined && !unchanged.same)
    notes.unshift(signatureWarning(source, signature));
  return { findings, notes };
}

function planFor({ keepStyle, minify }: FormatSettings): LayoutPlan {
  return new LayoutPlan(keepStyle === true && !minify);
}

function hasCertainStructure({ countsByCode, stoppedEarly }: Findings): boolean {
  const codes = Object.keys(countsByCode) as DiagnosticCode[];
  const errors = codes.filter((code) => CODES[code].severity === 'error');
  // A document that cannot be read to its end is never put in place.
  return stoppedEarly || errors.every((code) => LOCAL_ERRORS.has(code));
}

function chooseStyle(source: ByteSource, plan: LayoutPlan, options: FormatSettings): Style {
  const style = options.style ?? (plan.keepsStyle ? styleOf(source, plan, options) : PLAIN_STYLE);
  const { indent } = options;
  if (indent === undefined) return style;
  if (typeof indent === 'object') return { ...style, indent: indent.text };
  return { ...style, indent: indent === 'tab' ? '\t' : ' '.repeat(indent) };
}

function* layOut(
  source: ByteSource,
  plan: LayoutPlan,
  sink: ByteSink,
  options: FormatSettings,
): Job<void> {
  let firstBlockEnd: LineEnd | null | undefined;
  const watched: ByteSink = (bytes) => {
    if (firstBlockEnd === undefined) firstBlockEnd = firstLineEnd(bytes) ?? null;
    sink(bytes);
  };
  const write = options.eol ? withLineEnds(sink, options.eol) : watched;
  const lineEnd = options.eol ? '\n' : lineEndOf(source);
  const style = chooseStyle(source, plan, options);
  const scanner = new Scanner(rereadingOptions(options));
  const indenter = new Indenter(scanner, plan, write, options.minify ? undefined : lineEnd, style);
  yield* scanner.readAll(
    source,
    plan.inPlannedTree(scanner, () => indenter.writeBatch()),
  );
  indenter.end();
  if (scanner.stoppedEarly) for (const chunk of chunksOf(source, scanner.offset)) write(chunk);
  // Minifying may drop the line end that set the style, so the last one follows what is left.
  else if (style.endsWithBreak && !indenter.endsWithBreak && !endsInCutMark(source))
    write(encodeUtf8(firstBlockEnd ?? lineEnd));
}

/**
 * Whether the file ends in cut-off markup, such as `<![CDA`. A line end after it would make it
 * text.
 */
function endsInCutMark(source: ByteSource): boolean {
  const tail = readBytes(source, Math.max(0, source.size - '<![CDATA['.length), source.size);
  return /<(\/|![-A-Z[]*)?$/.test(decodeUtf8(tail));
}

/**
 * Recovery takes hints from indentation, so a broken document may read differently once it has been
 * laid out. This writes the first draft that formatting would not change again. If there is none,
 * it writes the source and returns false.
 */
function* layOutUntilSettled(
  source: ByteSource,
  firstPlan: LayoutPlan,
  sink: ByteSink,
  settings: FormatSettings,
): Job<boolean> {
  const scratch = settings.scratch ?? new MemoryScratch();
  const options = { ...rereadingOptions(settings), inputFaults: undefined };
  let [draft, plan] = [source, firstPlan];
  for (let round = 0; round < MAX_DRAFTS; round++) {
    const start = scratch.size;
    const writing = layOut(draft, plan, (bytes) => scratch.append(bytes), options);
    yield* stage(writing, 3 * round, 3 * MAX_DRAFTS);
    draft = endOf(scratch, start);
    plan = planFor(options);
    const { stoppedEarly } = yield* stage(plan.make(draft, options), 3 * round + 1, 3 * MAX_DRAFTS);
    if (stoppedEarly) break;
    const again = new Comparison(draft);
    yield* stage(layOut(draft, plan, again.write, options), 3 * round + 2, 3 * MAX_DRAFTS);
    if (!again.same) continue;
    for (const chunk of chunksOf(draft)) sink(chunk);
    return true;
  }
  const write = options.eol ? withLineEnds(sink, options.eol) : sink;
  for (const chunk of chunksOf(source)) write(chunk);
  return false;
}

/** What a source now has from `start` on. */
function endOf(source: ByteSource, start: number): ByteSource {
  const size = source.size - start;
  return {
    size,
    read: (target, offset) =>
      source.read(target.subarray(0, Math.max(0, size - offset)), start + offset),
  };
}

/** The start of what `format` would write, judged from the start of the source alone. */
export function formatPreview(
  source: ByteSource,
  options: FormatSettings,
  maxBytes: number,
): string {
  const output = new Uint8Array(maxBytes + 1);
  let length = 0;
  const sink: ByteSink = (bytes) => {
    const part = bytes.subarray(0, output.length - length);
    output.set(part, length);
    length += part.length;
  };
  // The sample is cut short, which must not count as the document's being broken.
  const sample = memorySource(readBytes(source, 0, Math.max(16 * maxBytes, 1 << 20)));
  if (sample.size === source.size) finish(format(sample, sink, options));
  else {
    const plan = planFor(options);
    finish(plan.make(sample, options));
    finish(layOut(sample, plan, sink, options));
  }
  return decodeUtf8(
    output,
    0,
    length > maxBytes ? characterStart(output, maxBytes) : length,
  ).replace(/^\ufeff/, '');
}
