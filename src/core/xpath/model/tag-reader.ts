import { attributeValue } from '../../scan/values';
import type { DocumentReader } from '../../content/document-reader';
import { type NodeIndex, RowCursor } from '../../index/node-index';
import { decodeUtf8, encodeUtf8 } from '../../text/unicode/utf8';
import { type BlockCache, OVERLAP_BYTES } from './block-cache';
import { Tag } from './tag';
import { cutTag } from './tag-cutter';
import { MAX_PIECE_BYTES, type Piece, pieceAt, skipPlainValue, TagShapes } from './tag-shapes';

/** A tag that is longer than this is left to the document's reader. */
const MAX_CUT_BYTES = 1 << 20;
/** After this many tags that fitted no shape, there is little more to learn. */
const MAX_LESSONS = 4096;

/**
 * Reads start tags in the quickest of three ways that works: by a shape that it knows, by cutting
 * up one that is well-formed, or through the document's reader, which knows how the scanner recovered.
 */
export class TagReader extends Tag {
  private row = -1;
  private lessons = 0;
  private readonly index: NodeIndex;
  private readonly cursor: RowCursor;
  private readonly shapes: TagShapes;
  /** By element name number. */
  private readonly elementNames: (Uint8Array | undefined)[];
  private readonly isChangedByDtd: Uint8Array;

  constructor(
    private readonly reader: DocumentReader,
    private readonly cache: BlockCache,
  ) {
    super();
    const { names } = (this.index = reader.index);
    this.cursor = new RowCursor(reader.index);
    this.shapes = new TagShapes(names.length);
    this.elementNames = names.map(() => undefined);
    this.isChangedByDtd = new Uint8Array(names.length);
  }

  /** The row must be an element's. */
  read(row: number): this {
    if (row !== this.row) this.moveTo(row);
    return this;
  }

  value(slot: number): string {
    const { value, valueFrom, to, isPlain } = this.attributes[slot];
    if (value !== undefined) return value;
    const at = this.cache.load(valueFrom, to);
    const text = decodeUtf8(this.cache.bytes, at, at + (to - 1 - valueFrom));
    const { index } = this.reader;
    return isPlain ? text : attributeValue(text, index.dtd, index.name(this.row), this.name(slot));
  }

  private moveTo(row: number): void {
    const { index, cache } = this;
    const { nameId, start } = this.cursor.moveTo(row);
    const first = cache.load(start, start + OVERLAP_BYTES);
    const base = start - first;
    const { bytes, view } = cache;
    this.row = row;
    this.count = 0;
    let at = first;
    let piece = pieceAt(this.shapes.starts[nameId], view, at);
    while (piece !== undefined && piece.nameId !== 0) {
      const attribute = this.add(piece.nameId, base + at + piece.nameAt, undefined);
      at += piece.length;
      attribute.valueFrom = base + at;
      attribute.isPlain = true;
      at = skipPlainValue(bytes, at, bytes[at - 1]);
      attribute.to = base + at + 1;
      piece =
        at - first + MAX_PIECE_BYTES > OVERLAP_BYTES ? undefined : pieceAt(piece.next, view, at);
    }
    this.end = base + at + (piece?.length ?? 0);
    if (piece === undefined || this.end > index.bytesIndexed) this.readInFull(nameId, start);
    else if (this.isChangedByDtd[nameId]) this.applyDtd();
  }

  private readInFull(nameId: number, start: number): void {
    const { index, row } = this;
    const name = this.elementNames[nameId] ?? this.learnElement(nameId);
    const end = index.end(row);
    let isCut = this.cut(start, Math.min(end, start + OVERLAP_BYTES), name);
    if (isCut && !index.dtd.isVersion11 && this.lessons++ < MAX_LESSONS)
      this.learnShape(nameId, start);
    if (!isCut && end > start + OVERLAP_BYTES) {
      const next = row + 1 < index.rowCount ? index.start(row + 1) : end;
      isCut = this.cut(start, Math.min(end, next, start + MAX_CUT_BYTES), name);
    }
    // XML 1.1 has line ends that are not ASCII.
    if (index.dtd.isVersion11)
      for (let slot = 0; slot < this.count; slot++) this.attributes[slot].isPlain = false;
    if (!isCut) this.readCarefully();
    else if (this.isChangedByDtd[nameId]) this.applyDtd();
  }

  private cut(start: number, stop: number, name: Uint8Array): boolean {
    const from = this.cache.load(start, stop);
    const place = { base: start - from, from, limit: (from + (stop - start)) | 0 };
    return cutTag(this, name, this.cache.bytes, place);
  }

  private learnShape(elementId: number, start: number): void {
    const base = start - this.cache.load(start, this.end);
    let choices: Piece[] | undefined = this.shapes.starts[elementId];
    for (let slot = 0, from = start; choices && slot <= this.count; slot++) {
      const attribute = slot < this.count ? this.attributes[slot] : undefined;
      const bytes = this.cache.bytes.subarray(
        from - base,
        (attribute?.valueFrom ?? this.end) - base,
      );
      choices = this.shapes.learn(
        choices,
        bytes,
        attribute?.nameId ?? 0,
        (attribute?.from ?? from) - from,
      );
      from = (attribute?.to ?? 0) - 1;
    }
  }

  private learnElement(nameId: number): Uint8Array {
    const { names, dtd } = this.reader.index;
    for (const { type, defaultValue } of dtd.attributes.get(names[nameId])?.values() ?? [])
      if (type !== 'CDATA' || defaultValue !== undefined) this.isChangedByDtd[nameId] = 1;
    return (this.elementNames[nameId] = encodeUtf8(names[nameId]));
  }

  private readCarefully(): void {
    const { end, attributes } = this.reader.startTag(this.row);
    this.end = end;
    this.count = 0;
    for (const { name, value, from, to } of attributes)
      this.add(this.intern(name), from, value).to = to;
  }

  private applyDtd(): void {
    const { index } = this.reader;
    for (const [name, { type, defaultValue }] of index.dtd.attributes.get(index.name(this.row)) ??
      []) {
      if (type === 'CDATA' && defaultValue === undefined) continue;
      const nameId = this.intern(name);
      const slot = this.find(nameId);
      if (slot >= 0) this.attributes[slot].isPlain &&= type === 'CDATA';
      else if (defaultValue !== undefined) this.add(nameId, index.start(this.row), defaultValue);
    }
  }
}
