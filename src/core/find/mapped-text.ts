import { AMPERSAND, CR, LESS_THAN, LF, SEMICOLON, SPACE } from '../text/ascii';
import type { Dtd } from '../scan/dtd/dtd';
import { expandText, normalizeAttribute } from '../scan/values';
import { decodeUtf8, encodeUtf8, sequenceLength } from '../text/unicode/utf8';
import { holdsAt } from '../xpath/model/block-cache';

/** `literal` is for names, comments and instructions, where a reference is just text. */
export type Syntax = 'text' | 'attribute' | 'literal';

const CDATA_START = encodeUtf8('<![CDATA[');
const CDATA_END = encodeUtf8(']]>');

/** XML 1.1 has more line ends than CR and LF. */
const LINE_ENDS_OF_XML_11 = ['\r\x85', '\x85', '\u2028'].map(encodeUtf8);

/** Source bytes and the text that they stand for. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly text: string;
  /**
   * `plain` text stands for itself, and so does an `unresolved` reference. `space` is a line end, or
   * a tab in an attribute. A `mark` starts or ends a CDATA section.
   */
  readonly kind: 'plain' | 'unresolved' | 'reference' | 'space' | 'mark';
  /** For a mark, this is about what follows it. */
  readonly isInCdata: boolean;
}

/** Its text is not spelt out in the source, so a match takes all of it. */
const isWhole = ({ kind }: Piece): boolean => kind === 'reference' || kind === 'space';

function lineEndOfXml11(bytes: Uint8Array, at: number, to: number): Uint8Array | undefined {
  return LINE_ENDS_OF_XML_11.find((end) => at + end.length <= to && holdsAt(bytes, at, end));
}

/** A decoded value that can tell which bytes each part of it came from. */
export class MappedText {
  text = '';
  readonly pieces: Piece[] = [];
  private isInCdata = false;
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
    const { isVersion11 } = dtd;
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      const { isInCdata } = this;
      if (byte > LESS_THAN && !isInCdata && !isVersion11) continue;
      let end = at + 1;
      let value: string | undefined;
      let kind: Piece['kind'] = 'space';
      const rareEnd = isVersion11 ? lineEndOfXml11(bytes, at, to) : undefined;
      if (rareEnd || byte === CR || (foldsSpace && byte < SPACE)) {
        if (rareEnd) end = at + rareEnd.length;
        else if (byte === CR && end < to && bytes[end] === LF) end++;
        value = foldsSpace ? ' ' : '\n';
      } else if (syntax === 'text' && (isInCdata || byte === LESS_THAN)) {
        const mark = isInCdata ? CDATA_END : CDATA_START;
        if (at + mark.length > to || !holdsAt(bytes, at, mark)) continue;
        kind = 'mark';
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
        kind = value === written ? 'unresolved' : 'reference';
      }
      if (value === undefined) continue;
      this.add(plainFrom, at, 'plain');
      if (kind === 'mark') this.isInCdata = !isInCdata;
      this.add(at, end, kind, value);
      plainFrom = end;
      at = end - 1;
    }
    this.add(plainFrom, to, 'plain');
  }

  /** Where the character at `index` starts. Places must be asked for in order. */
  start(index: number): number {
    const piece = this.seek(index);
    return isWhole(piece) ? piece.from : this.walk(index);
  }

  /** Where the character before `index` ends. */
  end(index: number): number {
    const piece = this.seek(index - 1);
    return isWhole(piece) ? piece.to : this.walk(index);
  }

  /** The pieces, with each character of plain text as one of its own. */
  *characters(): Generator<Piece> {
    for (const piece of this.pieces) {
      if (piece.kind !== 'plain') {
        yield piece;
        continue;
      }
      let to = piece.from;
      for (const text of piece.text) {
        const from = to;
        to += sequenceLength(this.bytes, from, piece.to) || 1;
        yield { ...piece, from, to, text };
      }
    }
  }

  private add(from: number, to: number, kind: Piece['kind'], value?: string): void {
    if (from === to) return;
    const text = value ?? decodeUtf8(this.bytes, from, to);
    this.pieces.push({ from, to, text, kind, isInCdata: this.isInCdata });
    this.text += text;
  }

  private seek(index: number): Piece {
    const { pieces } = this;
    while (index >= this.pieceStart + pieces[this.piece].text.length) {
      this.pieceStart += pieces[this.piece++].text.length;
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
