import { encodeUtf8 } from '../../text/unicode/utf8';
import { holdsAt } from '../../text/bytes';
import type { Model } from './model';
import { isRow, rowOf, textAtEnd, textBefore } from './nodes';

export type Where = 'start' | 'end' | 'anywhere';

const UNKNOWN = 0;
const ABSENT = 1;
const PRESENT = 2;

/** For each length matched, the longest shorter one that is matched too (Knuth, Morris and Pratt). */
function fallbacksOf(wanted: Uint8Array): Int32Array {
  const fallbacks = new Int32Array(wanted.length + 1);
  for (let at = 1, matched = 0; at < wanted.length; at++) {
    while (matched > 0 && wanted[at] !== wanted[matched]) matched = fallbacks[matched];
    if (wanted[at] === wanted[matched]) matched++;
    fallbacks[at + 1] = matched;
  }
  return fallbacks;
}

/** Looks for one string in the values of nodes, as bytes. */
export class TextSearch {
  private readonly wanted: Uint8Array;
  private readonly fallbacks: Int32Array;
  /** How much of the string the bytes scanned so far end with. */
  private matched = 0;
  /** By row: whether the element's text holds the string. */
  private verdicts: Uint8Array | undefined;

  constructor(
    private readonly model: Model,
    private readonly text: string,
  ) {
    this.wanted = encodeUtf8(text);
    this.fallbacks = fallbacksOf(this.wanted);
  }

  isAllOf(node: number): boolean {
    const { wanted, text } = this;
    const { texts } = this.model;
    const { plain } = texts;
    if (!plain.load(node)) return texts.value(node, text.length) === text;
    return plain.to - plain.from === wanted.length && holdsAt(plain.bytes, plain.from, wanted);
  }

  isIn(node: number, where: Where): boolean {
    const { wanted, text } = this;
    const { texts, tree } = this.model;
    const { plain } = texts;
    const row = rowOf(node);
    if (text === '') return true;
    if (where === 'anywhere' && isRow(node)) {
      const verdict = this.verdicts?.[row] ?? UNKNOWN;
      if (verdict !== UNKNOWN) return verdict === PRESENT;
      if (tree.index.subtreeEnd(row) > row + 1) return this.judgeSubtree(row)[row] === PRESENT;
    }
    if (!plain.load(node)) {
      if (where === 'start') return texts.value(node, text.length).startsWith(text);
      return where === 'end' ? texts.value(node).endsWith(text) : texts.value(node).includes(text);
    }
    const { bytes, from, to } = plain;
    if (to - from < wanted.length) return false;
    if (where !== 'anywhere')
      return holdsAt(bytes, where === 'start' ? from : to - wanted.length, wanted);
    this.matched = 0;
    return this.scan(bytes, from, to) > 0;
  }

  /** Gives how many of these bytes lead up to the end of the last match, or 0 if none ends here. */
  private scan(bytes: Uint8Array, from: number, to: number): number {
    const { wanted, fallbacks } = this;
    let { matched } = this;
    let end = from;
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      while (matched > 0 && byte !== wanted[matched]) matched = fallbacks[matched];
      if (byte === wanted[matched] && ++matched === wanted.length) {
        end = at + 1;
        matched = fallbacks[matched];
      }
    }
    this.matched = matched;
    return end - from;
  }

  /** One pass over an element's text settles all its descendants, and joins no text. */
  private judgeSubtree(top: number): Uint8Array {
    const { tree, texts } = this.model;
    const { index } = tree;
    const { plain } = texts;
    const verdicts = (this.verdicts ??= new Uint8Array(index.rowCount));
    const open: number[] = [];
    /** Where each open element's text starts, among all the bytes scanned. */
    const starts: number[] = [];
    let scanned = 0;
    let lastMatchStart = -1;
    const scanText = (node: number): void => {
      const encoded = plain.load(node) ? undefined : encodeUtf8(texts.value(node));
      const end = encoded
        ? this.scan(encoded, 0, encoded.length)
        : this.scan(plain.bytes, plain.from, plain.to);
      if (end > 0) lastMatchStart = scanned + end - this.wanted.length;
      scanned += encoded ? encoded.length : plain.to - plain.from;
    };
    this.matched = 0;
    for (let row = top, end = index.subtreeEnd(top); row < end; row++) {
      tree.spend(1);
      if (row > top && (open[open.length - 1] > 0 || tree.hasTextBefore(row)))
        scanText(textBefore(row));
      if (row === 0 || tree.isElement(row)) {
        open.push(row);
        starts.push(scanned);
      }
      while (open.length > 0 && index.subtreeEnd(open[open.length - 1]) === row + 1) {
        const closed = open.pop() ?? 0;
        if (closed > 0 || index.hasTextAtEnd(0)) scanText(textAtEnd(closed));
        verdicts[closed] = lastMatchStart >= (starts.pop() ?? 0) ? PRESENT : ABSENT;
      }
    }
    return verdicts;
  }
}
