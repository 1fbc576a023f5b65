import { NameTable } from '../../../collections/name-table';
import * as ascii from '../../../parse/ascii';
import { isName, isQuote, isSpace } from '../../../parse/characters';
import { declaredPrefix } from '../../../parse/namespace-scope';
import { attributeValue } from '../../../parse/values';
import type { DocumentReader } from '../../../tree/document-reader';
import { decodeUtf8, encodeUtf8 } from '../../../unicode/utf8';
import { type BlockCache, holdsAt, OVERLAP_BYTES } from './block-cache';

const { AMPERSAND, EQUALS, GREATER_THAN, LESS_THAN, SLASH, SPACE } = ascii;
const RECENT_NAMES = 1024;
/** A tag that is longer than this is left to the document's reader. */
const MAX_QUICK_BYTES = 1 << 20;

export class Attribute {
  nameId = 0;
  /** Of `name="value"`. It is empty for a default from the DTD. */
  from = 0;
  to = 0;
  /** Where the value starts, if the tag is well-formed. It ends one byte before `to`. */
  valueFrom = 0;
  /** Whether the value is just its bytes, with nothing to expand or normalise. */
  isPlain = false;
  /** Known from the start for a default, and in a broken tag. */
  value: string | undefined = undefined;
}

/**
 * Holds one start tag at a time. A well-formed tag is cut up where it lies, with no strings made;
 * any other goes to the document's reader, which knows how the scanner recovered.
 */
export class TagReader {
  readonly names = new NameTable();
  /** By name number: the prefix that an attribute of that name declares. */
  readonly declared: (string | undefined)[] = [undefined];
  /** Only the first `count` belong to the tag. */
  readonly attributes: Attribute[] = [];
  count = 0;
  end = 0;
  private row = -1;
  /** By name number; undefined for a name that is not valid. */
  private readonly nameBytes: (Uint8Array | undefined)[] = [undefined];
  private readonly recentNames = new Int32Array(RECENT_NAMES);
  /** By element name number. */
  private readonly elementNames: (Uint8Array | undefined)[];
  private readonly isChangedByDtd: Uint8Array;

  constructor(
    private readonly reader: DocumentReader,
    private readonly cache: BlockCache,
  ) {
    this.elementNames = reader.index.names.map(() => undefined);
    this.isChangedByDtd = new Uint8Array(reader.index.names.length);
  }

  /** The row must be an element's. */
  read(row: number): this {
    if (row === this.row) return this;
    this.row = row;
    const { index } = this.reader;
    const nameId = index.nameId(row);
    const name = this.elementNames[nameId] ?? this.learnElement(nameId);
    const start = index.start(row);
    const end = index.end(row);
    let isRead = this.readQuickly(start, Math.min(end, start + OVERLAP_BYTES), name);
    if (!isRead && end > start + OVERLAP_BYTES) {
      const next = row + 1 < index.rowCount ? index.start(row + 1) : end;
      isRead = this.readQuickly(start, Math.min(end, next, start + MAX_QUICK_BYTES), name);
    }
    if (!isRead) this.readCarefully();
    else if (this.isChangedByDtd[nameId]) this.applyDtd();
    return this;
  }

  endOf(row: number): number {
    return this.read(row).end;
  }

  name(slot: number): string {
    return this.names.names[this.attributes[slot].nameId];
  }

  value(slot: number): string {
    const { value, valueFrom, to, isPlain } = this.attributes[slot];
    if (value !== undefined) return value;
    const at = this.cache.load(valueFrom, to);
    const text = decodeUtf8(this.cache.bytes, at, at + (to - 1 - valueFrom));
    const { index } = this.reader;
    return isPlain ? text : attributeValue(text, index.dtd, index.name(this.row), this.name(slot));
  }

  /** The slot of the attribute that is written with this name, or -1. */
  find(nameId: number): number {
    for (let slot = 0; slot < this.count; slot++)
      if (this.attributes[slot].nameId === nameId) return slot;
    return -1;
  }

  intern(name: string): number {
    const id = this.names.intern(name);
    if (id === this.nameBytes.length) {
      this.nameBytes.push(isName(name) ? encodeUtf8(name) : undefined);
      this.declared.push(declaredPrefix(name));
    }
    return id;
  }

  private learnElement(nameId: number): Uint8Array {
    const { names, dtd } = this.reader.index;
    for (const { type, defaultValue } of dtd.attributes.get(names[nameId])?.values() ?? [])
      if (type !== 'CDATA' || defaultValue !== undefined) this.isChangedByDtd[nameId] = 1;
    return (this.elementNames[nameId] = encodeUtf8(names[nameId]));
  }

  /** [40] STag ::= '<' Name (S Attribute)* S? '>'; [41] Attribute ::= Name Eq AttValue */
  private readQuickly(start: number, stop: number, name: Uint8Array): boolean {
    let at = this.cache.load(start, stop);
    const { bytes } = this.cache;
    const base = start - at;
    const limit = (stop - base) | 0;
    const mayBePlain = !this.reader.index.dtd.isVersion11;
    if (bytes[at] !== LESS_THAN || !holdsAt(bytes, at + 1, name)) return false;
    at += 1 + name.length;
    for (this.count = 0; at < limit; at++) {
      const gapFrom = at;
      while (at < limit && isSpace(bytes[at])) at++;
      if (bytes[at] === SLASH && bytes[at + 1] === GREATER_THAN) at++;
      if (bytes[at] === GREATER_THAN) {
        this.end = base + at + 1;
        return at < limit;
      }
      if (at === gapFrom) return false;

      const nameFrom = at;
      let hash = 0;
      for (; at < limit && bytes[at] > SPACE && bytes[at] !== EQUALS; at++)
        hash = (Math.imul(hash, 31) + bytes[at]) | 0;
      const nameTo = at;
      while (at < limit && isSpace(bytes[at])) at++;
      if (bytes[at++] !== EQUALS) return false;
      while (at < limit && isSpace(bytes[at])) at++;
      const quote = bytes[at++];
      const nameId = isQuote(quote) ? this.nameAt(bytes, nameFrom, nameTo, hash) : 0;
      if (nameId === 0) return false;

      const attribute = this.add(nameId, base + nameFrom, undefined);
      attribute.valueFrom = base + at;
      attribute.isPlain = mayBePlain;
      for (; at < limit && bytes[at] !== quote; at++) {
        const byte = bytes[at];
        if (byte === LESS_THAN) return false;
        if (byte === AMPERSAND || byte < SPACE) attribute.isPlain = false;
      }
      attribute.to = base + at + 1;
    }
    return false;
  }

  /** Gives 0 for a name that is not valid. */
  private nameAt(bytes: Uint8Array, from: number, to: number, hash: number): number {
    const entry = hash & (RECENT_NAMES - 1);
    const recent = this.nameBytes[this.recentNames[entry]];
    if (recent?.length === to - from && holdsAt(bytes, from, recent))
      return this.recentNames[entry];
    const id = this.intern(decodeUtf8(bytes, from, to));
    return (this.recentNames[entry] = this.nameBytes[id] ? id : 0);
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

  private add(nameId: number, from: number, value: string | undefined): Attribute {
    if (this.count === this.attributes.length) this.attributes.push(new Attribute());
    const attribute = this.attributes[this.count++];
    attribute.nameId = nameId;
    attribute.from = attribute.to = from;
    attribute.isPlain = false;
    attribute.value = value;
    return attribute;
  }
}
