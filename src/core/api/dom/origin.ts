import { TagSplitter } from '../../content/start-tag';
import { decodeValue, type ValueForm } from '../../content/text';
import type { TagBytes } from '../pull/attributes';
import { memorySource } from '../../text/byte-source';
import type { Position, Span } from '../../diagnostics/diagnostic';
import type { Dtd } from '../../scan/dtd/dtd';
import { advancePosition, FIRST_POSITION } from '../../text/position';
import { decodeUtf8 } from '../../text/unicode/utf8';
import { type LineEnd, lineEndOf } from '../../format/line-ends';

/** A line and column is remembered for every so many bytes, as far as spans have been asked for. */
const MARK_BYTES = 256;

/** The bytes that a tree was parsed from. Its nodes hold offsets, and decode only when asked. */
export class Origin implements TagBytes {
  private knownSplitter: TagSplitter | undefined;
  private readonly marks: Position[] = [FIRST_POSITION];
  private knownLineEnd: LineEnd | undefined;

  constructor(
    readonly bytes: Uint8Array,
    public dtd: Dtd,
    /** An entity's text has had its line ends normalised already. */
    readonly isEntityText = false,
  ) {}

  get lineEnd(): LineEnd {
    return (this.knownLineEnd ??= lineEndOf(memorySource(this.bytes)));
  }

  get splitter(): TagSplitter {
    return (this.knownSplitter ??= new TagSplitter(this.dtd));
  }

  slice(from: number, to: number): string {
    return decodeUtf8(this.bytes, from, to);
  }

  decode(from: number, to: number, form: ValueForm, target?: string): string {
    const { dtd, isEntityText } = this;
    return decodeValue(this.slice(from, to), form, dtd, { isEntityText, target });
  }

  spanOf(offset: number, endOffset: number): Span {
    const { marks } = this;
    const index = Math.floor(offset / MARK_BYTES);
    while (marks.length <= index) marks.push(this.advance(marks[marks.length - 1], MARK_BYTES));
    return { ...this.advance(marks[index], offset % MARK_BYTES), endOffset };
  }

  private advance(from: Position, count: number): Position {
    return advancePosition(from, this.bytes.subarray(from.offset), count);
  }
}
