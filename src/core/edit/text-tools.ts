/** The text tools, on a plain text and on a part of a document. */

import { readBytes } from '../text/byte-source';
import type { Splice } from '../diagnostics/diagnostic';
import type { Job } from '../job';
import { declaredPrefix } from '../content/names';
import { decodeValue, normalizeLineEnds } from '../content/text';
import type { DocumentReader } from '../content/document-reader';
import type { ByteRange } from '../text/position';
import { SourceStyles } from '../view/source-styles';
import { Style } from '../view/styles';
import { TEXT_OPERATIONS, type TextOperation } from '../text/unicode/operations';
import { decodeUtf8, sequenceLength } from '../text/unicode/utf8';
import { findInvalidUtf8 } from '../text/unicode/validate-utf8';
import { escapeXml, type EscapeOptions } from '../format/escape';
import { resolveHtmlEntity } from '../format/html-entities';
import { lineEndOf } from '../format/line-ends';
import type { TextResult } from '../format/text-result';
import { unescapeXml } from '../format/unescape';
import { EditError, requireSmall } from './edit';

export type TextTool =
  | ({ readonly type: 'escape' } & EscapeOptions)
  | { readonly type: 'unescape'; readonly html: boolean }
  | { readonly type: TextOperation; readonly locale?: string | undefined };

/** How much of the text beside a reference decides the case of a letter: "don&apos;t" is one word. */
const CONTEXT_LENGTH = 16;
const RUNS_BETWEEN_PAUSES = 4096;
/** These are kept as they are written, so any that a tool gives back is new, and must be escaped. */
const DELIMITERS = new Set(Array.from('&<>"\'', (character) => character.charCodeAt(0)));

export function applyTextTool(tool: TextTool, text: string): TextResult {
  if (tool.type === 'escape') return escapeXml(text, tool);
  if (tool.type === 'unescape')
    return unescapeXml(text, { resolveEntity: tool.html ? resolveHtmlEntity : undefined });
  return { ok: true, text: TEXT_OPERATIONS[tool.type](text, tool.locale) };
}

/** Escape and Unescape take the source as it is written. The others change only the content in it. */
export function* applyInPlace(
  reader: DocumentReader,
  range: ByteRange,
  tool: TextTool,
): Job<Splice[]> {
  requireSmall(range.to - range.from, 'changed by a text tool');
  if (tool.type === 'escape' || tool.type === 'unescape') return changeSource(reader, range, tool);
  const operation = (text: string): string => TEXT_OPERATIONS[tool.type](text, tool.locale);
  const isCase = !tool.type.startsWith('nf');
  const splices: Splice[] = [];
  let runs = 0;
  for (const content of contentIn(reader, range, isCase)) {
    changeContent(content, operation, isCase, splices);
    if (runs++ % RUNS_BETWEEN_PAUSES === 0)
      yield { done: content.parts[0].from - range.from, total: range.to - range.from };
  }
  return splices;
}

function changeSource({ source }: DocumentReader, range: ByteRange, tool: TextTool): Splice[] {
  const bytes = readBytes(source, range.from, range.to);
  if (findInvalidUtf8(bytes))
    throw new EditError('The selection has bytes that are not valid text. Fix those first.');
  const text = decodeUtf8(bytes);
  const result = applyTextTool(tool, tool.type === 'escape' ? normalizeLineEnds(text) : text);
  if (!result.ok)
    throw new EditError(`${result.message}, at ${result.line}:${result.column} of the selection.`);
  const lineEnds: string[] = text.match(/\r\n?|\n/g) ?? [];
  let insert = result.text;
  if (tool.type === 'escape') {
    // A line end is not a character to be escaped. Each gets back the form that it had.
    let line = 0;
    insert = insert.replaceAll('\n', () => lineEnds[line++]);
  } else if (!lineEnds.includes('\n')) {
    // Each bare LF has come from a reference.
    insert = insert.replace(/(?<!\r)\n/g, lineEnds[0] ?? lineEndOf(source));
  }
  return insert === text ? [] : [{ ...range, insert }];
}

/** A stretch of text, of an attribute's value, of a CDATA section or of a comment. */
interface Content {
  readonly style: number;
  readonly parts: (ByteRange & { readonly text: string; readonly isFixed: boolean })[];
}

/**
 * It goes by the colours that the user sees. Values and comments count where nothing else is
 * selected, and for normalising; their case is too often a part of their meaning.
 */
function* contentIn(reader: DocumentReader, range: ByteRange, isCase: boolean): Generator<Content> {
  const { source, index } = reader;
  const bytes = readBytes(source, range.from, range.to);
  const styles = new SourceStyles(source, index).between(range.from, range.to);
  const isAlone = !styles.some(
    (style, at) => style === Style.name || (style === Style.text && bytes[at] > 0x20),
  );
  let content: Content | undefined;
  let attribute: string | undefined;
  for (let from = 0, to = 0; from < bytes.length; from = to) {
    const style = styles[from];
    while (to < bytes.length && styles[to] === style) to++;
    if (style === Style.attribute) attribute = decodeUtf8(bytes, from, to);
    else if (style === Style.meta) attribute = undefined;
    if (style === Style.reference) {
      const known = decodeValue(decodeUtf8(bytes, from, to), 'text', index.dtd, {
        maxLength: CONTEXT_LENGTH,
      });
      const text = known.replace(/&(\w+);/g, (_, name: string) => resolveHtmlEntity(name) ?? ' ');
      const part = { from: range.from + from, to: range.from + to, text, isFixed: true };
      // One that starts a text or a value is followed by the rest of it.
      (content ??= { style: styles[to] ?? style, parts: [] }).parts.push(part);
      continue;
    }
    if (content && content.style !== style) {
      yield content;
      content = undefined;
    }
    const isValue =
      style === Style.value && attribute !== undefined && declaredPrefix(attribute) === undefined;
    const isChanged =
      style === Style.text ||
      style === Style.cdata ||
      (isAlone && (style === Style.value || style === Style.comment)) ||
      (!isCase && (isValue || style === Style.comment));
    if (isChanged) addParts((content ??= { style, parts: [] }), bytes, { from, to }, range.from);
  }
  if (content) yield content;
}

/** Delimiters and invalid bytes are fixed parts. */
function addParts({ parts }: Content, bytes: Uint8Array, run: ByteRange, base: number): void {
  const add = (from: number, to: number, isFixed: boolean): void => {
    const text = decodeUtf8(bytes, from, to);
    if (text !== '') parts.push({ from: base + from, to: base + to, text, isFixed });
  };
  let { from } = run;
  for (let at = from; at < run.to;) {
    const length = sequenceLength(bytes, at, run.to);
    if (length === 0 || DELIMITERS.has(bytes[at])) {
      add(from, at, false);
      add(at, (from = at + 1), true);
    }
    at += length || 1;
  }
  add(from, run.to, false);
}

function changeContent(
  { style, parts }: Content,
  operation: (text: string) => string,
  isCase: boolean,
  splices: Splice[],
): void {
  const isLiteral = style === Style.cdata || style === Style.comment;
  let [before, former, present] = ['', '', ''];
  for (const [at, { from, to, text, isFixed }] of parts.entries()) {
    let insert = text;
    if (!isFixed && isCase && parts.length > 1) {
      const after = parts.at(at + 1)?.text.slice(0, CONTEXT_LENGTH) ?? '';
      const [start, end] = [operation(before).length, operation(before + text).length];
      insert = operation(before + text + after).slice(start, end);
    } else if (!isFixed) insert = operation(text);
    before = (before + text.slice(-CONTEXT_LENGTH)).slice(-CONTEXT_LENGTH);
    if (insert !== text) {
      // Normalising makes "<" of "＜", for one.
      if (!isLiteral) insert = insert.replace(style === Style.text ? /[&<>]/g : /[&<"']/g, escape);
      splices.push({ from, to, insert });
    }
    former += text;
    present += insert;
  }
  const end = style === Style.comment ? '--' : ']]>';
  if (!isCase && style !== Style.value && present.split(end).length > former.split(end).length)
    throw new EditError(`Nothing was changed: that would write "${end}" where XML forbids it.`);
}

function escape(delimiter: string): string {
  const result = escapeXml(delimiter);
  return result.ok ? result.text : delimiter;
}
