import { type ByteSink, type ByteSource, chunksOf } from '../text/byte-source';
import { ByteWriter } from '../text/byte-writer';
import type { Position } from '../diagnostics/diagnostic';
import type { Job } from '../job';
import { AMPERSAND, CR, SEMICOLON } from '../text/ascii';
import { isQuote, isSpace } from '../text/characters';
import type { ParseOptions } from '../scan/options';
import { characterReference } from '../content/text';
import { NO_TOKEN, TokenCursor } from '../content/token-cursor';
import * as kinds from '../scan/token-kinds';
import { codePointAt, encodeUtf8, sequenceLength, strayByteCharacter } from '../text/unicode/utf8';
import { lineEndOf } from './line-ends';

export interface RetargetOptions extends ParseOptions {
  /** The encoding's name, for the declaration. */
  readonly label: string;
  readonly bom: boolean;
  /** A declaration that has to be added then gets no line of its own. */
  readonly minify?: boolean;
  readonly canEncode: (codePoint: number) => boolean;
}

/** A character that the encoding lacks, where no reference can stand for it. */
export interface Unencodable extends Position {
  readonly codePoint: number;
  readonly where: string;
}

const TOKENS_PER_STEP = 50_000;
const NEL = 0x85;
const LINE_ENDS_11 = [NEL, 0x2028];
const PLACES = new Map([
  [kinds.COMMENT, 'a comment'],
  [kinds.CDATA, 'a CDATA section'],
  [kinds.INSTRUCTION, 'a processing instruction'],
  [kinds.DOCTYPE, 'the DOCTYPE'],
  [kinds.STRAY, 'broken markup'],
]);
/** In a DOCTYPE: comments, to pass them over; plain entity values; and attribute lists. */
const DOCTYPE_PARTS =
  /<!--[^]*?-->|<\?[^]*?\?>|<!ENTITY\s+[^\s%]+\s+("[^"<]*"|'[^'<]*')|<!ATTLIST((?:[^"'>]|"[^"]*"|'[^']*')*)|"[^"]*"|'[^']*'/dg;

/** Readies a document's UTF-8 for a plain encoder: its declaration, mark and references. */
export function* retarget(
  source: ByteSource,
  sink: ByteSink,
  options: RetargetOptions,
): Job<Unencodable | undefined> {
  const writer = new ByteWriter(sink);
  const cursor = new TokenCursor(source, options);
  if (cursor.type === kinds.BYTE_ORDER_MARK) cursor.next();
  if (options.bom) writer.text('\ufeff');
  if (cursor.kind !== kinds.DECLARATION && options.label !== 'UTF-8') {
    writer.text(
      `<?xml version="1.0" encoding="${options.label}"?>${options.minify ? '' : lineEndOf(source)}`,
    );
  }
  for (let step = 1; cursor.kind !== NO_TOKEN; step++) {
    if (cursor.kind === kinds.DECLARATION) writer.text(withLabel(cursor.text, options.label));
    else {
      const unencodable = writeToken(cursor, writer, options.canEncode);
      if (unencodable) return unencodable;
    }
    cursor.next();
    if (step % TOKENS_PER_STEP === 0) yield { done: cursor.offset, total: source.size };
  }
  for (const chunk of chunksOf(source, cursor.offset)) writer.copy(chunk);
  writer.flush();
  return undefined;
}

function withLabel(declaration: string, label: string): string {
  const stated = /(encoding\s*=\s*["'])[^"']*/;
  if (stated.test(declaration)) return declaration.replace(stated, `$1${label}`);
  if (label === 'UTF-8') return declaration;
  return declaration.replace(/version\s*=\s*(["'])[^"']*["']/, `$& encoding=$1${label}$1`);
}

function writeToken(
  cursor: TokenCursor,
  writer: ByteWriter,
  canEncode: (codePoint: number) => boolean,
): Unencodable | undefined {
  const { bytes, to } = cursor;
  let allowsReference: ((at: number) => boolean) | undefined;
  let from = cursor.from;
  for (let at = from; at < to;) {
    if (bytes[at] < 0x80) {
      at++;
      continue;
    }
    const length = sequenceLength(bytes, at, to);
    const codePoint =
      length > 0 ? codePointAt(bytes, at) : strayByteCharacter(bytes[at]).charCodeAt(0);
    const isWritable = canEncode(codePoint);
    if (!isWritable && cursor.scanner.dtd.isVersion11 && LINE_ENDS_11.includes(codePoint)) {
      // These read as a line feed, which a reference to them would not. CR NEL is one line end.
      writer.copy(bytes, from, at);
      writer.text(codePoint !== NEL && bytes[at - 1] === CR ? '\n\n' : '\n');
      from = at += length;
      continue;
    }
    if (!isWritable && !(allowsReference ??= referencePlaces(cursor))(at)) {
      const { scanner } = cursor;
      return {
        ...scanner.locate(scanner.base + at),
        codePoint,
        where: PLACES.get(cursor.kind) ?? 'a name',
      };
    }
    if (!isWritable || length === 0) {
      writer.copy(bytes, from, at);
      writer.text(isWritable ? String.fromCodePoint(codePoint) : characterReference(codePoint));
      from = at + (length || 1);
    }
    at += length || 1;
  }
  writer.copy(bytes, from, to);
  return undefined;
}

/** Tells, for rising indexes in one token, whether a character reference is legal there. */
function referencePlaces(cursor: TokenCursor): (at: number) => boolean {
  const { bytes, kind } = cursor;
  if (kind !== kinds.TEXT && kind !== kinds.START_TAG && kind !== kinds.DOCTYPE) return () => false;
  const ranges =
    kind === kinds.DOCTYPE ? literalRanges(cursor.text, cursor.from) : [[cursor.from, cursor.to]];
  let range = 0;
  let reached = ranges.at(0)?.[0] ?? 0;
  let quote = 0;
  let isInReference = false;
  return (at) => {
    while (range < ranges.length && at >= ranges[range][1])
      [reached, quote] = [ranges.at(++range)?.[0] ?? 0, 0];
    if (range === ranges.length || at < reached) return false;
    for (; reached < at; reached++) {
      const byte = bytes[reached];
      if (byte === quote) quote = 0;
      else if (quote === 0 && isQuote(byte)) quote = byte;
      if (byte === AMPERSAND || byte === SEMICOLON || isSpace(byte))
        isInReference = byte === AMPERSAND;
    }
    return !isInReference && (kind === kinds.TEXT || quote !== 0);
  };
}

/** The stretches of a DOCTYPE whose quoted text takes references, as indexes from `start`. */
function literalRanges(doctype: string, start: number): number[][] {
  const ranges: number[][] = [];
  let [index, at] = [0, start];
  const indexOf = (unit: number): number => {
    at += encodeUtf8(doctype.slice(index, unit)).length;
    index = unit;
    return at;
  };
  for (const { indices } of doctype.matchAll(DOCTYPE_PARTS)) {
    const literal = indices?.[1] ?? indices?.[2];
    if (literal) ranges.push(literal.map(indexOf));
  }
  return ranges;
}
