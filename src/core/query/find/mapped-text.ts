import { AMPERSAND, CR, LESS_THAN, LF, SEMICOLON, SPACE } from '../../parse/ascii';
import type { Dtd } from '../../parse/dtd/dtd';
import { expandText, normalizeAttribute } from '../../parse/values';
import { decodeUtf8, encodeUtf8, sequenceLength } from '../../unicode/utf8';
import { holdsAt } from '../xpath/model/block-cache';

/** `literal` is for names, comments and instructions, where a reference is just text. */
export type Syntax = 'text' | 'attribute' | 'literal';

const CDATA_START = encodeUtf8('<![CDATA[');
const CDATA_END = encodeUtf8(']]>');

/** Source bytes and the text that they stand for. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  /** A reference or a line end, which a match takes whole. */
  readonly isWhole: boolean;
}

/** A decoded value that can tell which bytes each part of it came from. */
export class MappedText {
  text = '';
  private readonly pieces: Piece[] = [];
  // How far the places asked for have come: the piece, where it starts in the text, and how far in.
  private piece = 0;
  private pieceStart = 0;
  private unitsIn = 0;
  private bytesIn = 0;

  /** Places are indexes into `bytes`, which must not change while they are asked for. */
  constructor(
    private readonly bytes: Uint8Array,
    from: number,
    to: number,
    syntax: Syntax,
    dtd: Dtd,
  ) {
    const foldsSpace = syntax === 'attribute' && !dtd.isMicroXml;
    let plainFrom = from;
    let isInCdata = false;
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      if (byte > LESS_THAN && !isInCdata) continue;
      let end = at + 1;
      let value: string | undefined;
      if (byte === CR || (foldsSpace && byte < SPACE)) {
        if (byte === CR && end < to && bytes[end] === LF) end++;
        value = foldsSpace ? ' ' : '\n';
      } else if (syntax === 'text' && (isInCdata || byte === LESS_THAN)) {
        const mark = isInCdata ? CDATA_END : CDATA_START;
        if (at + mark.length > to || !holdsAt(bytes, at, mark)) continue;
        isInCdata = !isInCdata;
        end = at + mark.length;
        value = '';
      } else if (byte === AMPERSAND && syntax !== 'literal') {
        while (
          end < to &&
          bytes[end] > SPACE &&
          bytes[end] !== SEMICOLON &&
          bytes[end] !== AMPERSAND
        )
          end++;
        if (end === to || bytes[end++] !== SEMICOLON) continue;
        const written = decodeUtf8(bytes, at, end);
        value = syntax === 'text' ? expandText(written, dtd) : normalizeAttribute(written, dtd);
        if (value === written) continue;
      }
      if (value === undefined) continue;
      this.add(plainFrom, at);
      this.add(at, end, value);
      plainFrom = end;
      at = end - 1;
    }
    this.add(plainFrom, to);
  }

  /** Where the character at `index` starts. Places must be asked for in order. */
  start(index: number): number {
    const { from, isWhole } = this.seek(index);
    return isWhole ? from : this.walk(index);
  }

  /** Where the character before `index` ends. */
  end(index: number): number {
    const { to, isWhole } = this.seek(index - 1);
    return isWhole ? to : this.walk(index);
  }

  private add(from: number, to: number, value?: string): void {
    const text = value ?? decodeUtf8(this.bytes, from, to);
    if (text === '') return;
    this.pieces.push({ from, to, length: text.length, isWhole: value !== undefined });
    this.text += text;
  }

  private seek(index: number): Piece {
    const { pieces } = this;
    while (index >= this.pieceStart + pieces[this.piece].length) {
      this.pieceStart += pieces[this.piece++].length;
      this.unitsIn = this.bytesIn = 0;
    }
    return pieces[this.piece];
  }

  private walk(index: number): number {
    const { from, to } = this.pieces[this.piece];
    while (this.pieceStart + this.unitsIn < index) {
      const length = sequenceLength(this.bytes, from + this.bytesIn, to) || 1;
      this.bytesIn += length;
      this.unitsIn += length === 4 ? 2 : 1;
    }
    return from + this.bytesIn;
  }
}
