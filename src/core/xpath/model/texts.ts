import { commentText, instructionData } from '../../scan/sections';
import { expandText, normalizeLineEnds } from '../../scan/values';
import { decodeUtf8 } from '../../text/unicode/utf8';
import { digitsValue, toNumber } from '../numbers';
import type { Names } from './names';
import {
  ATTRIBUTE,
  isRow,
  isText,
  partOf,
  rowOf,
  slotOf,
  TEXT_BEFORE,
  textAtEnd,
  textBefore,
} from './nodes';
import { PlainBytes, SHORT_TEXT_BYTES } from './plain-bytes';
import type { Tree } from './tree';

const CDATA_SECTION = /<!\[CDATA\[([^]*?)\]\]>/;
const PIECES_PER_JOIN = 4096;
/** How many times over the rows may be walked before elements' texts are cut from an ancestor's. */
const WALKS_BEFORE_SHARING = 8;

/** The text of one element, with the start and end in it of each descendant's. */
interface SharedText {
  readonly row: number;
  readonly text: string;
  readonly bounds: Uint32Array;
}

/** The string-values of nodes. */
export class Texts {
  readonly plain: PlainBytes;
  private rowsWalked = 0;
  private shared: SharedText | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly names: Names,
  ) {
    this.plain = new PlainBytes(tree);
  }

  /** Past `enough` characters the rest may be left out. */
  value(node: number, enough = Infinity): string {
    const { tree, names, plain } = this;
    const { index } = tree;
    const row = rowOf(node);
    if (plain.load(node)) return decodeUtf8(plain.bytes, plain.from, plain.to);
    if (isText(node)) return this.textValue(node, enough);
    if (partOf(node) === ATTRIBUTE) return tree.tags.read(row).value(slotOf(node));
    if (!isRow(node)) return names.uriAt(row, names.name(node)) ?? '';
    const kind = index.kind(row);
    if (kind === 'element' || kind === 'document') return this.elementValue(row, enough);
    const source = this.source(index.start(row), index.end(row));
    return kind === 'comment' ? commentText(source) : instructionData(source, index.name(row));
  }

  number(node: number): number {
    const { plain } = this;
    const whole = plain.load(node) ? digitsValue(plain.bytes, plain.from, plain.to) : -1;
    return whole >= 0 ? whole : toNumber(this.value(node));
  }

  private source(from: number, to: number): string {
    const { cache, index } = this.tree;
    const at = cache.load(from, to);
    return normalizeLineEnds(decodeUtf8(cache.bytes, at, at + (to - from)), index.dtd.isVersion11);
  }

  private textValue(node: number, enough: number): string {
    const { tree } = this;
    const from = tree.textStart(node);
    const to = tree.textEnd(node);
    if (to <= from) return '';
    tree.spend(1 + ((to - from) >>> 6));
    if (from > 0 && (to - from <= SHORT_TEXT_BYTES || enough === Infinity)) {
      const source = this.source(from, to);
      const { dtd } = tree.index;
      if (!source.includes('<')) return expandText(source, dtd);
      // Odd parts are the sections' contents. Any other "<" is a fault, for the reader to judge.
      const parts = source.split(CDATA_SECTION);
      if (parts.every((part, at) => at % 2 === 1 || !part.includes('<')))
        return parts.map((part, at) => (at % 2 === 1 ? part : expandText(part, dtd))).join('');
    }
    const part = partOf(node) === TEXT_BEFORE ? 'textBefore' : 'textAtEnd';
    return tree.reader.text({ row: rowOf(node), part }, enough + 2).text;
  }

  private elementValue(row: number, enough: number): string {
    const { index } = this.tree;
    const size = index.subtreeEnd(row) - row;
    if (size === 1 && row > 0) return this.textValue(textAtEnd(row), enough);
    let { shared } = this;
    if (!shared || row < shared.row || row >= index.subtreeEnd(shared.row)) {
      if (this.rowsWalked < WALKS_BEFORE_SHARING * index.rowCount) return this.gather(row, enough);
      shared = this.shared = this.share(row);
    }
    const at = 2 * (row - shared.row);
    return shared.text.slice(shared.bounds[at], shared.bounds[at + 1]);
  }

  /** Going outwards it takes twice as many rows each time, or each ancestor would start afresh. */
  private share(wanted: number): SharedText {
    const { tree, shared } = this;
    const sizeOf = (row: number): number => tree.index.subtreeEnd(row) - row;
    let row = wanted;
    if (shared && row < shared.row && shared.row < row + sizeOf(row)) {
      const most = 2 * sizeOf(row);
      while (row > 0 && sizeOf(tree.parentOfRow(row)) <= most) row = tree.parentOfRow(row);
    }
    const bounds = new Uint32Array(2 * sizeOf(row));
    return { row, bounds, text: this.gather(row, Infinity, bounds) };
  }

  private gather(top: number, enough: number, bounds?: Uint32Array): string {
    const { tree } = this;
    const { index } = tree;
    const pieces: string[] = [];
    let text = '';
    let length = 0;
    const add = (node: number): void => {
      const piece = this.textValue(node, enough);
      length += piece.length;
      if (pieces.push(piece) === PIECES_PER_JOIN) text += pieces.splice(0).join('');
    };
    for (let row = top, end = index.subtreeEnd(top); row < end && length <= enough; row++) {
      this.rowsWalked++;
      if (row > top && tree.hasTextBefore(row)) add(textBefore(row));
      if (bounds) bounds[2 * (row - top)] = length;
      for (let at = row; at >= top && index.subtreeEnd(at) === row + 1; at = tree.parentOfRow(at)) {
        if (tree.isElement(at) || index.hasTextAtEnd(at)) add(textAtEnd(at));
        if (bounds) bounds[2 * (at - top) + 1] = length;
      }
      tree.spend(1);
    }
    return text + pieces.join('');
  }
}
