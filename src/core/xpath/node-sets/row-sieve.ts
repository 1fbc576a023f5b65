// `[@k = "v"]` and `[contains(., "v")]` can hold only where "v" is written in the element. One look
// at its bytes rules most elements out, before any tag or text is read.
import { AMPERSAND, LESS_THAN } from '../../text/ascii';
import { RowCursor } from '../../index/row-cursor';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { type BlockCache, OVERLAP_BYTES } from '../../content/block-cache';
import { holdsAt } from '../../text/bytes';
import { isRow, rowOf } from '../model/nodes';
import type { Tree } from '../model/tree';
import type { Expression } from './expression';
import { isContextNode, isRelativePath } from './rewrite';
import type { NodeFilter } from './walker';

/** Characters that are written only as themselves or by a reference: no space, line end or stray byte. */
const UNMISTAKABLE = /[!-~\u2123-\ud7ff\uf900-\ufefe]+/g;
const SEARCHES = ['contains', 'starts-with', 'ends-with'];

interface Clue {
  readonly text: string;
  readonly isInTag: boolean;
}

/** Each must be in the node's value, or in one of its attributes', for the predicate to hold. */
function cluesOf(predicate: Expression): Clue[] {
  if (predicate.kind === 'and') return [predicate.left, predicate.right].flatMap(cluesOf);
  if (predicate.kind === 'comparison' && predicate.operator === '=')
    return [...clue(predicate.left, predicate.right), ...clue(predicate.right, predicate.left)];
  const isSearch = predicate.kind === 'call' && SEARCHES.includes(predicate.name);
  return isSearch ? clue(predicate.args[0], predicate.args[1]) : [];
}

function clue(subject: Expression, wanted: Expression): Clue[] {
  if (wanted.kind !== 'literal' || typeof wanted.value !== 'string') return [];
  const isInTag =
    isRelativePath(subject) && subject.steps.every(({ axis }) => axis === 'attribute');
  const text = wanted.value.match(UNMISTAKABLE)?.sort((one, other) => other.length - one.length)[0];
  return text && (isInTag || isContextNode(subject)) ? [{ text, isInTag }] : [];
}

const EVERY_BYTE = 0x01010101;
const TOP_BITS = 0x80808080 | 0;

/** Its top bits are all clear unless one of the four bytes in `word` is the one that fills `fourOf`. */
function matchBits(word: number, fourOf: number): number {
  const difference = word ^ fourOf;
  return (difference - EVERY_BYTE) & ~difference;
}

/** The test passes also where a reference could hide the bytes, or, in text, markup besides two tags. */
function mayHoldTest(
  wanted: Uint8Array,
  isInTag: boolean,
): (cache: BlockCache, from: number, to: number) => boolean {
  const first = wanted[0];
  const firsts = Math.imul(first, EVERY_BYTE);
  const markup = (isInTag ? AMPERSAND : LESS_THAN) * EVERY_BYTE;
  return ({ bytes, view }, from, to) => {
    let tags = 0;
    for (let word = from; word < to; word += 4) {
      const four = view.getInt32(word, true);
      const bits =
        matchBits(four, firsts) | matchBits(four, AMPERSAND * EVERY_BYTE) | matchBits(four, markup);
      if ((bits & TOP_BITS) === 0) continue;
      for (let at = word; at < word + 4 && at < to; at++) {
        const byte = bytes[at];
        if (byte === AMPERSAND || (byte === first && holdsAt(bytes, at, wanted))) return true;
        if (byte === LESS_THAN) tags++;
      }
    }
    return !isInTag && tags > 2;
  };
}

function sieveFor({ index, cache }: Tree, { text, isInTag }: Clue): NodeFilter {
  const mayHold = mayHoldTest(encodeUtf8(text), isInTag);
  const cursor = new RowCursor(index);
  return (node) => {
    if (!isRow(node)) return true;
    const row = rowOf(node);
    const { start, leafLength, leafHasEndTag } = cursor.moveTo(row);
    if (!isInTag && !(leafLength > 0 && leafHasEndTag)) return true;
    const length =
      leafLength || (row + 1 < index.rowCount ? index.start(row + 1) - start : Infinity);
    // The test reads whole words, so up to three bytes more.
    if (length + 3 > OVERLAP_BYTES) return true;
    const at = cache.load(start, start + length);
    return mayHold(cache, at, at + length);
  };
}

/** Quick tests that pass every node for which all the predicates hold, and few others. */
export function rowSieves(tree: Tree, predicates: readonly Expression[]): NodeFilter[] {
  const { complete, dtd, rowCount } = tree.index;
  if (!complete || rowCount === 1) return [];
  const isInDefault = (text: string): boolean =>
    [...dtd.attributes.values()].some((declared) =>
      [...declared.values()].some(({ defaultValue }) => defaultValue?.includes(text)),
    );
  return predicates
    .flatMap(cluesOf)
    .filter(({ text, isInTag }) => !(isInTag && isInDefault(text)))
    .map((one) => sieveFor(tree, one));
}
