import { memorySource } from '../../text/byte-source';
import type { Position, Span } from '../../diagnostics/diagnostic';
import type { Dtd } from '../../scan/dtd/dtd';
import { Vocabulary } from '../pull/attributes';
import { normalizeLineEnds } from '../../scan/values';
import { advancePosition, FIRST_POSITION } from '../../text/position';
import { decodeUtf8 } from '../../text/unicode/utf8';
import { type LineEnd, lineEndOf } from '../../format/line-ends';

const MARK_BYTES = 256;

/** The bytes that a tree was parsed from. Its nodes hold offsets, and decode only when asked. */
export class Origin {
  private knownVocabulary: Vocabulary | undefined;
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

  get vocabulary(): Vocabulary {
    return (this.knownVocabulary ??= new Vocabulary(this.dtd, this.isEntityText));
  }

  slice(from: number, to: number): string {
    return decodeUtf8(this.bytes, from, to);
  }

  normalize(source: string): string {
    return this.isEntityText ? source : normalizeLineEnds(source, this.dtd.isVersion11);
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
