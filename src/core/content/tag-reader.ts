// The start tags of an indexed document. Tags of one name mostly differ in nothing but their values,
// so what stands between the values is learnt from a few that were split in full, and the rest are
// only compared with it.

import type { NodeIndex } from '../index/node-index';
import { RowCursor } from '../index/row-cursor';
import { AMPERSAND, LESS_THAN, SPACE } from '../text/ascii';
import { type ByteSource, readBytes } from '../text/byte-source';
import { type BlockCache, OVERLAP_BYTES } from './block-cache';
import type { Name } from './names';
import { TagSplitter } from './start-tag';

const MAX_CHOICES = 8;
const MAX_PIECE_BYTES = 128;
/** After this many tags that fitted no shape, there is little more to learn. */
const MAX_LESSONS = 4096;

/** From the start of a tag or a closing quote, through the next opening quote or the ">". */
interface TagPiece {
  readonly length: number;
  /** Its bytes, four at a time, and which bits of the last four count. */
  readonly words: Int32Array;
  readonly lastMask: number;
  /** The attribute whose value follows; undefined at the end of the tag. */
  readonly name: Name | undefined;
  /** Where that attribute's name starts among the bytes. */
  readonly nameAt: number;
  readonly next: TagPiece[];
}

const NO_PIECES: readonly TagPiece[] = [];

/** The piece that stands at `at`. None is the start of another. */
function pieceAt(choices: readonly TagPiece[], view: DataView, at: number): TagPiece | undefined {
  for (let choice = 0; choice < choices.length; choice++) {
    const { words, lastMask } = choices[choice];
    const last = words.length - 1;
    let word = 0;
    while (word < last && view.getInt32(at + 4 * word, true) === words[word]) word++;
    if (word === last && (view.getInt32(at + 4 * last, true) & lastMask) === words[last])
      return choices[choice];
  }
  return undefined;
}

/** Goes to the closing quote, or to the first byte that does not simply stand for itself. */
function skipPlainValue(bytes: Uint8Array, from: number, quote: number): number {
  for (let at = from; ; at++) {
    const byte = bytes[at];
    if (byte === quote || byte === AMPERSAND || byte === LESS_THAN || !(byte >= SPACE)) return at;
  }
}

/** Adds a piece to the choices. Gives the choices after it, or undefined if there is no room. */
function learnPiece(
  choices: TagPiece[],
  bytes: Uint8Array,
  name: Name | undefined,
  nameAt: number,
): TagPiece[] | undefined {
  const { length } = bytes;
  if (length > MAX_PIECE_BYTES) return undefined;
  const padded = new Uint8Array(MAX_PIECE_BYTES);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  const known = pieceAt(choices, view, 0);
  if (known || choices.length === MAX_CHOICES) return known?.next;
  const words = Int32Array.from({ length: Math.ceil(length / 4) }, (_, word) =>
    view.getInt32(4 * word, true),
  );
  const lastMask = (-1 >>> (8 * (4 * words.length - length))) | 0;
  const piece = { length, words, lastMask, name, nameAt, next: [] };
  choices.push(piece);
  return piece.next;
}

/** Holds the start tag of one row at a time. Its spans are offsets in the document. */
export class TagReader extends TagSplitter {
  private row = -1;
  private lessons = 0;
  private readonly cursor: RowCursor;
  private readonly nameOf: (nameId: number) => Name;
  /** By the index's name number, the pieces that an element's tags start with. */
  private readonly shapes: (TagPiece[] | undefined)[] = [];
  private readonly hasAttributeLists: boolean;

  constructor(
    private readonly index: NodeIndex,
    private readonly source: ByteSource,
    private readonly cache: BlockCache,
  ) {
    super(index.dtd);
    this.cursor = new RowCursor(index);
    this.nameOf = this.names.translator(index.names);
    this.hasAttributeLists = index.dtd.attributes.size > 0;
  }

  /** The row must be an element's. */
  read(row: number): this {
    if (row !== this.row) this.moveTo(row);
    return this;
  }

  value(slot: number): string {
    const { valueFrom, valueTo } = this.attributes[slot];
    const at = this.cache.load(valueFrom, valueTo);
    return this.valueIn(slot, this.cache.bytes, valueFrom - at);
  }

  private moveTo(row: number): void {
    const { cache, shapes } = this;
    const { nameId, start, isBroken } = this.cursor.moveTo(row);
    const first = cache.load(start, start + OVERLAP_BYTES);
    const base = start - first;
    const { bytes, view } = cache;
    this.row = row;
    this.count = 0;
    let at = first;
    const choices = nameId < shapes.length && !isBroken ? shapes[nameId] : undefined;
    let piece = pieceAt(choices ?? NO_PIECES, view, at);
    while (piece?.name !== undefined) {
      const valueFrom = at + piece.length;
      const valueTo = skipPlainValue(bytes, valueFrom, bytes[valueFrom - 1]);
      this.add(piece.name, base + at + piece.nameAt, base + valueFrom, base + valueTo, true);
      at = valueTo;
      piece =
        at - first + MAX_PIECE_BYTES > OVERLAP_BYTES ? undefined : pieceAt(piece.next, view, at);
    }
    if (piece === undefined) this.readInFull(nameId, start, isBroken);
    else {
      this.end = base + at + piece.length;
      if (this.hasAttributeLists) this.applyDtd(this.nameOf(nameId), start);
    }
  }

  private readInFull(nameId: number, start: number, isBroken: boolean): void {
    const { cache, index, source } = this;
    const name = this.nameOf(nameId);
    for (let size = OVERLAP_BYTES, end = start; !isBroken && end < source.size; size *= 8) {
      end = Math.min(start + size, source.size);
      const from = cache.load(start, end);
      if (!this.split(name, cache.bytes, from, (from + (end - start)) | 0, start - from)) continue;
      if (size === OVERLAP_BYTES && !index.dtd.isVersion11 && this.lessons++ < MAX_LESSONS)
        this.learnShape(nameId, start, start - from);
      return;
    }
    splitBrokenRow(this, name, index, source, start);
  }

  private learnShape(nameId: number, start: number, base: number): void {
    const { shapes } = this;
    while (shapes.length <= nameId) shapes.push(undefined);
    let choices: TagPiece[] | undefined = (shapes[nameId] ??= []);
    const written = this.attributes.slice(0, this.count).filter((one) => !one.default);
    let from = start;
    for (const attribute of [...written, undefined]) {
      const bytes = this.cache.bytes.subarray(
        from - base,
        (attribute?.valueFrom ?? this.end) - base,
      );
      choices &&= learnPiece(choices, bytes, attribute?.name, (attribute?.from ?? from) - from);
      from = attribute?.valueTo ?? from;
    }
  }
}

/** Splits the broken tag at `start`. Returns the bytes that it read, the first of which lies there. */
export function splitBrokenRow(
  tag: TagSplitter,
  name: Name,
  index: NodeIndex,
  source: ByteSource,
  start: number,
): Uint8Array {
  for (let size = 1024; ; size *= 8) {
    const bytes = readBytes(source, start, start + size);
    if (!tag.splitBroken(name, bytes, 0, bytes.length, start, bytes.length < size)) continue;
    const [token] = index.irregularTokens(start, start + 1);
    tag.end = token?.to ?? tag.end;
    return bytes;
  }
}
