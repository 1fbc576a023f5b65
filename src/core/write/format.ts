import {
  type ByteSink,
  type ByteSource,
  chunksOf,
  memorySource,
  readBytes,
} from '../collections/byte-source';
import { ByteWriter } from '../collections/byte-writer';
import type { Diagnostic, Findings } from '../diagnostics/diagnostic';
import { finish, type Job, stage } from '../job';
import { CR, EQUALS, GREATER_THAN, LF, SLASH, SPACE, TAB } from '../parse/ascii';
import { isLineBreak, isQuote, isSpace } from '../parse/characters';
import type { ParseOptions } from '../parse/options';
import { Scanner } from '../parse/scanner';
import { END_INT, RECORD_INTS, START_INT, TYPE_INT } from '../parse/tape';
import * as kinds from '../parse/token-kinds';
import { characterStart, decodeUtf8 } from '../unicode/utf8';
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

/** Deeper levels are not indented further, or the output would grow with the square of the depth. */
const MAX_INDENT_LEVELS = 1000;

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
  const writer = new ByteWriter(options.eol ? withLineEnds(sink, options.eol) : watched);
  const scanner = new Scanner({
    ...options,
    onDiagnostic: undefined,
    limits: { ...options.limits, maxDiagnostics: 0 },
  });
  const indenter = new Indenter(
    scanner,
    plan,
    writer,
    options.eol ? '\n' : lineEndOf(source),
    options,
  );
  yield* stage(
    scanner.readAll(source, () => indenter.writeBatch()),
    1,
    2,
  );
  if (scanner.stoppedEarly)
    for (const chunk of chunksOf(source, scanner.offset)) writer.copy(chunk);
  else {
    // Minifying may drop the line end that set the style, so the last one follows what is left.
    writer.flush();
    indenter.finish(firstBlockEnd ?? undefined);
  }
  writer.flush();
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

class Indenter {
  private depth = 0;
  private elements = 0;
  /** Elements open inside, and including, the one being copied whole. */
  private wholeDepth = 0;
  /** False at the very start, and next to text outside the root, which keeps its own spacing. */
  private mayBreak = false;
  private endsWithBreak = true;
  private readonly indentByte: number;
  private readonly indentWidth: number;
  private readonly minify: boolean;

  constructor(
    private readonly scanner: Scanner,
    private readonly plan: LayoutPlan,
    private readonly writer: ByteWriter,
    private readonly lineEnd: LineEnd,
    { indent = 2, minify = false }: FormatOptions,
  ) {
    this.indentByte = indent === 'tab' ? TAB : SPACE;
    this.indentWidth = indent === 'tab' ? 1 : indent;
    this.minify = minify;
  }

  writeBatch(): void {
    const { tape, bytes } = this.scanner;
    const { records } = tape;
    let wholeFrom = tape.start(0);
    for (let at = 0; at < records.length; at += RECORD_INTS) {
      const type = records[at + TYPE_INT];
      const kind = type & kinds.KIND_MASK;
      const opens = kind === kinds.START_TAG && !(type & kinds.EMPTY);
      if (this.wholeDepth > 0) {
        if (opens) {
          this.elements++;
          this.wholeDepth++;
        } else if (kind === kinds.END_TAG && --this.wholeDepth === 0)
          this.writer.copy(bytes, wholeFrom, records[at + END_INT]);
      } else if (opens && this.plan.isWhole(this.elements++)) {
        this.breakLine();
        wholeFrom = records[at + START_INT];
        this.wholeDepth = 1;
      } else if (!(type & kinds.BLANK)) {
        if (kind === kinds.END_TAG) this.depth--;
        this.writeToken(type, bytes, records[at + START_INT], records[at + END_INT]);
        if (opens) this.depth++;
      }
    }
    if (this.wholeDepth > 0) this.writer.copy(bytes, wholeFrom, tape.end(tape.length - 1));
  }

  finish(lineEnd = this.lineEnd): void {
    if (!this.endsWithBreak) this.writer.text(lineEnd);
  }

  private writeToken(type: number, bytes: Uint8Array, from: number, to: number): void {
    if (from === to) return;
    const kind = type & kinds.KIND_MASK;
    if (kind === kinds.TEXT || kind === kinds.BYTE_ORDER_MARK) {
      this.mayBreak = false;
      this.endsWithBreak = kind !== kinds.TEXT || isLineBreak(bytes[to - 1]);
    } else this.breakLine();
    if (this.minify && kind === kinds.START_TAG && !(type & kinds.BROKEN))
      this.writeTightTag(bytes, from, to);
    else this.writer.copy(bytes, from, to);
  }

  private breakLine(): void {
    if (this.mayBreak && !this.minify) {
      this.writeLineEnd();
      this.writer.repeat(
        this.indentByte,
        Math.min(this.depth, MAX_INDENT_LEVELS) * this.indentWidth,
      );
    }
    this.mayBreak = true;
    this.endsWithBreak = false;
  }

  private writeLineEnd(): void {
    if (this.lineEnd !== '\n') this.writer.byte(CR);
    if (this.lineEnd !== '\r') this.writer.byte(LF);
  }

  /** Writes a start tag on one line. A single space stays, so `<a />` keeps its style. */
  private writeTightTag(bytes: Uint8Array, start: number, to: number): void {
    let from = start;
    let quote = 0;
    for (let at = start; at < to; at++) {
      const byte = bytes[at];
      if (quote !== 0) quote = byte === quote ? 0 : quote;
      else if (isQuote(byte)) quote = byte;
      else if (isSpace(byte) && (byte !== SPACE || isSpace(bytes[at + 1]))) {
        this.writer.copy(bytes, from, at);
        const previous = bytes[at - 1];
        while (isSpace(bytes[at + 1])) at++;
        from = at + 1;
        const next = bytes[from];
        if (previous !== EQUALS && next !== EQUALS && next !== SLASH && next !== GREATER_THAN)
          this.writer.byte(SPACE);
      }
    }
    this.writer.copy(bytes, from, to);
  }
}
