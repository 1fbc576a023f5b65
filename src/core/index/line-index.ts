import { type ByteSource, readBytes } from '../text/byte-source';
import type { Position } from '../diagnostics/diagnostic';
import { CR, LF } from '../text/ascii';
import { isContinuation } from '../text/unicode/utf8';
import { LINE_MARK_BYTES } from './segment';
import type { NodeIndex } from './node-index';
import { advancePosition, startsWithByteOrderMark } from '../text/position';

export type LineEnds = 'LF' | 'CRLF' | 'CR' | 'none';

/** Between offsets and lines, by counting on from the nearest mark. */
export class LineIndex {
  constructor(
    private readonly index: NodeIndex,
    private readonly source: ByteSource,
  ) {}

  get lineCount(): number {
    return this.index.lineCount;
  }

  /** The way the first line ends. */
  get lineEnds(): LineEnds {
    if (this.lineCount < 2) return 'none';
    const second = this.offsetOf(2);
    const [last, beforeLast] = readBytes(this.source, Math.max(0, second - 2), second).reverse();
    return last === CR ? 'CR' : beforeLast === CR ? 'CRLF' : 'LF';
  }

  locate(offset: number): Position {
    const target = Math.max(0, Math.min(offset, this.source.size));
    let position = this.index.lastLineMark((mark) => mark.offset <= target);
    while (position.offset < target) {
      const count = Math.min(target - position.offset, 32 * LINE_MARK_BYTES);
      position = advancePosition(
        position,
        readBytes(this.source, position.offset, position.offset + count + 3),
        count,
      );
    }
    return position;
  }

  /** A column past the end of its line gives that end, and a line past the last the file's end. */
  offsetOf(line: number, column = 1): number {
    const from = this.index.lastLineMark(
      (mark) => mark.line < line || (mark.line === line && mark.column < column),
    );
    // One byte back, in case the mark stands between a CR and its LF.
    const base = Math.max(0, from.offset - 1);
    const bytes = readBytes(this.source, base, from.offset + 2 * LINE_MARK_BYTES);
    let at = base === 0 && startsWithByteOrderMark(bytes) ? 3 : from.offset - base;
    for (let { line: atLine, column: atColumn } = from; at < bytes.length; at++) {
      const byte = bytes[at];
      if (isContinuation(byte)) continue;
      if (atLine >= line && byte === LF && bytes[at - 1] === CR) return base + at - 1;
      if (atLine >= line && (atColumn >= column || byte === LF || byte === CR)) break;
      const endsLine = byte === LF || (byte === CR && bytes[at + 1] !== LF);
      if (endsLine) atLine++;
      atColumn = endsLine ? 1 : atColumn + 1;
    }
    return base + at;
  }
}
