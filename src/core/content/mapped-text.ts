// Text with a map back to its bytes, for those who must point at a part of a value, or change it.

import type { IrregularToken, NodeIndex } from '../index/node-index';
import { CDATA, KIND_MASK, REFERENCE } from '../scan/token-kinds';
import { AMPERSAND, CR, LESS_THAN, LF, SEMICOLON, SPACE, TAB } from '../text/ascii';
import { holdsAt } from '../text/bytes';
import { decodeUtf8, encodeUtf8, sequenceLength } from '../text/unicode/utf8';
import { CDATA_CLOSE, CDATA_OPEN } from './gap';
import { decodeValue, type Dtd, sectionContent, type ValueForm } from './text';

export type Syntax = Extract<ValueForm, 'text' | 'attribute' | 'token' | 'literal'>;

const ENDS_REFERENCE = new Set([SEMICOLON, AMPERSAND, LESS_THAN, SPACE, TAB, CR, LF]);
/** XML 1.1 has more line ends than CR and LF. */
const LINE_ENDS_OF_XML_11 = ['\r\x85', '\x85', '\u2028'].map(encodeUtf8);

/** Source bytes and the text that they stand for. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly text: string;
  /**
   * `plain` text stands for itself, and so does an `unresolved` reference. `space` is a line end, or
   * a tab in an attribute. A `mark` starts or ends a CDATA section, or is stray markup.
   */
  readonly kind: 'plain' | 'unresolved' | 'reference' | 'space' | 'mark';
  /** Whether the piece is inside a CDATA section; for a mark, whether the text after it is. */
  readonly isInCdata: boolean;
}

/** Whether a piece's text differs from its source, so that a match in it must cover the whole piece. */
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

  /**
   * Places are indexes into `bytes`, which must not change while they are asked for. `irregular` is
   * for text from a broken document: see `irregularIn`.
   */
  constructor(
    private readonly bytes: Uint8Array,
    from: number,
    to: number,
    syntax: Syntax,
    private readonly dtd: Dtd,
    irregular: readonly IrregularToken[] = [],
  ) {
    let at = from;
    for (const token of irregular) {
      const kind = token.type & KIND_MASK;
      if (kind === REFERENCE) continue;
      this.read(at, token.from, syntax);
      at = Math.min(to, token.to);
      if (kind === CDATA) this.readBrokenCdata(token.from, at);
      else this.add(token.from, at, 'mark', '');
    }
    this.read(at, to, syntax);
    if (syntax === 'token') this.foldSpaces();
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

  private read(from: number, to: number, syntax: Syntax): void {
    const { bytes, dtd } = this;
    const foldsSpace = (syntax === 'attribute' || syntax === 'token') && !dtd.isMicroXml;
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
      if (rareEnd || byte === CR || (foldsSpace && (byte === TAB || byte === LF))) {
        if (rareEnd) end = at + rareEnd.length;
        else if (byte === CR && end < to && bytes[end] === LF) end++;
        value = foldsSpace ? ' ' : '\n';
      } else if (syntax === 'token' && byte === SPACE) value = ' ';
      else if (syntax === 'text' && (isInCdata || byte === LESS_THAN)) {
        const mark = isInCdata ? CDATA_CLOSE : CDATA_OPEN;
        if (at + mark.length > to || !holdsAt(bytes, at, mark)) continue;
        kind = 'mark';
        end = at + mark.length;
        value = '';
      } else if (byte === AMPERSAND && syntax !== 'literal') {
        while (end < to && !ENDS_REFERENCE.has(bytes[end])) end++;
        if (end === to || bytes[end++] !== SEMICOLON) continue;
        const written = decodeUtf8(bytes, at, end);
        value = decodeValue(written, syntax === 'text' ? syntax : 'attribute', dtd);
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

  private readBrokenCdata(from: number, to: number): void {
    const content = sectionContent(this.bytes, from, to, 'cdata');
    this.isInCdata = true;
    this.add(from, content.from, 'mark', '');
    this.read(content.from, content.to, 'literal');
    this.isInCdata = false;
    this.add(content.to, to, 'mark', '');
  }

  /** Takes the spaces off both ends, and leaves one of each run. Plain pieces hold none. */
  private foldSpaces(): void {
    const { pieces } = this;
    let isAfterSpace = true;
    pieces.forEach((piece, at) => {
      const folded = piece.text.replace(/ +/g, ' ');
      const text = isAfterSpace ? folded.replace(/^ /, '') : folded;
      if (text !== '') isAfterSpace = text.endsWith(' ');
      pieces[at] = { ...piece, text };
    });
    const last = pieces.findLastIndex(({ text }) => text !== '');
    if (last >= 0) pieces[last] = { ...pieces[last], text: pieces[last].text.replace(/ $/, '') };
    this.text = pieces.map(({ text }) => text).join('');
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

/** The irregular tokens of a gap, as indexes into bytes whose first lies at the offset `base`. */
export function irregularIn(
  index: NodeIndex,
  from: number,
  to: number,
  base: number,
): IrregularToken[] {
  return Array.from(index.irregularTokens(from, to), (token) => ({
    ...token,
    from: token.from - base,
    to: token.to - base,
  }));
}
