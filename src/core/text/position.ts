import { CR, LF } from './ascii';
import { isContinuation } from './unicode/utf8';
import { chunksOf, type ByteSource } from './byte-source';

/** A place in a document. */
export interface Position {
  /** Bytes from 0 in the document's UTF-8 form. */
  readonly offset: number;
  /** From 1. LF, CR and CR LF each end a line. */
  readonly line: number;
  /** From 1, in code points. A byte order mark takes none. */
  readonly column: number;
}

/** The bytes from `from` up to `to`. */
export interface ByteRange<At extends number = number> {
  readonly from: At;
  readonly to: At;
}

export const FIRST_POSITION: Position = { offset: 0, line: 1, column: 1 };

export function startsWithByteOrderMark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** The position `count` bytes on. `bytes` starts at `from`, and has one more where the file does. */
export function advancePosition(from: Position, bytes: Uint8Array, count: number): Position {
  let { line, column } = from;
  for (let at = from.offset === 0 && startsWithByteOrderMark(bytes) ? 3 : 0; at < count; at++) {
    const byte = bytes[at];
    if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
      line++;
      column = 1;
    } else if (!isContinuation(byte)) column++;
  }
  return { offset: from.offset + count, line, column };
}

/**
 * Where a stretch starts, for positions that are relative to it. On its first line, which is line 0,
 * a column counts from the start. On later lines it is the column itself.
 */
export const RELATIVE_START: Position = { offset: 0, line: 0, column: 0 };

export function relativePosition(start: Position, { offset, line, column }: Position): Position {
  return {
    offset: offset - start.offset,
    line: line - start.line,
    column: line === start.line ? column - start.column : column,
  };
}

export function absolutePosition(start: Position, { offset, line, column }: Position): Position {
  return {
    offset: start.offset + offset,
    line: start.line + line,
    column: line === 0 ? start.column + column : column,
  };
}

/** The line of an offset. It counts from the start of the file, so it suits only a single message. */
export function lineAt(source: ByteSource, offset: number): number {
  let line = 1;
  let previous = 0;
  for (const chunk of chunksOf(source, 0, offset)) {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === CR || (byte === LF && previous !== CR)) line++;
      previous = byte;
    }
  }
  return line;
}
