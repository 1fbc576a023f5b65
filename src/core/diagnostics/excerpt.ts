import { eastAsianWidth } from 'get-east-asian-width';
import { readBytes, type ByteSource } from '../text/byte-source';
import { decodeUtf8, isContinuation } from '../text/unicode/utf8';
import type { Span } from './diagnostic';
import { harmless, visibleForm } from './terminal-text';

/** The line where a span starts, ready for a terminal. Places are in terminal cells. */
export interface Excerpt {
  readonly text: string;
  readonly markStart: number;
  readonly markWidth: number;
}

interface Cell {
  readonly text: string;
  readonly width: number;
}

const LINE_WIDTH = 110;
/** What a long line keeps to the right of the span's start, at least. */
const TRAILING_WIDTH = 45;
/** More than enough bytes to fill a line. */
const REACH_BYTES = 1024;
const TAB: Cell = { text: '    ', width: 4 };
const ELLIPSIS: Cell = { text: '…', width: 1 };

function cellOf(character: string, marked: boolean): Cell {
  if (character === '\t') return TAB;
  if (character >= ' ' && character <= '~') return { text: character, width: 1 };
  // A caret under nothing explains nothing.
  const text = marked && /\p{Cf}/u.test(character) ? visibleForm(character) : harmless(character);
  if (text !== character) return { text, width: text.length };
  const takesNoRoom = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11FF]/u.test(character);
  return { text, width: takesNoRoom ? 0 : eastAsianWidth(character.codePointAt(0) ?? 0) };
}

const cellsOf = (text: string, marked = false): Cell[] =>
  Array.from(text, (character) => cellOf(character, marked));

const widthOf = (cells: readonly Cell[]): number =>
  cells.reduce((sum, cell) => sum + cell.width, 0);

/** The leading cells that fit in `room`, ending with an ellipsis if any are left out. */
function fit(cells: readonly Cell[], room: number): readonly Cell[] {
  if (widthOf(cells) <= room) return cells;
  let used = ELLIPSIS.width;
  return [
    ...cells.slice(
      0,
      cells.findIndex((cell) => (used += cell.width) > room),
    ),
    ELLIPSIS,
  ];
}

function lineBefore(source: ByteSource, offset: number): string {
  const from = Math.max(0, offset - REACH_BYTES);
  const bytes = readBytes(source, from, offset);
  let start = Math.max(bytes.lastIndexOf(0x0a), bytes.lastIndexOf(0x0d)) + 1;
  if (start > 0) return decodeUtf8(bytes, start);
  if (from === 0) return decodeUtf8(bytes).replace(/^\uFEFF/, '');
  while (start < 3 && isContinuation(bytes[start])) start++;
  return decodeUtf8(bytes, start);
}

export function excerptOf(source: ByteSource, span: Span): Excerpt {
  const ahead = readBytes(source, span.offset, span.offset + REACH_BYTES);
  const lineEnd = ahead.findIndex((byte) => byte === 0x0a || byte === 0x0d);
  const end = lineEnd < 0 ? ahead.length : lineEnd;
  const spanEnd = Math.max(0, Math.min(end, span.endOffset - span.offset));
  const marked = cellsOf(decodeUtf8(ahead, 0, spanEnd), true);
  const rest = [...marked, ...cellsOf(decodeUtf8(ahead, spanEnd, end))];

  const roomBefore = LINE_WIDTH - Math.min(TRAILING_WIDTH, widthOf(rest));
  const before = fit(cellsOf(lineBefore(source, span.offset)).reverse(), roomBefore).toReversed();
  const markStart = widthOf(before);
  const after = fit(rest, LINE_WIDTH - markStart);
  return {
    text: [...before, ...after].map((cell) => cell.text).join(''),
    markStart,
    markWidth: Math.max(1, Math.min(widthOf(marked), widthOf(after))),
  };
}
