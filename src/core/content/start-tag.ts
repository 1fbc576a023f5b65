// The one splitter of start tags, and the one place where the DTD's defaults and types are applied.

import { emptyDtd } from '../scan/dtd/dtd';
import { ScanInput, NEED_MORE } from '../scan/input';
import { readStartTag } from '../scan/syntax/start-tag';
import {
  AMPERSAND,
  APOSTROPHE,
  EQUALS,
  GREATER_THAN,
  LESS_THAN,
  QUOTE,
  SLASH,
  SPACE,
} from '../text/ascii';
import { decodeUtf8, encodeUtf8 } from '../text/unicode/utf8';
import { type Name, Vocabulary } from './names';
import { decodeValue, type Dtd } from './text';

const ENDS_NAME = new Uint8Array(256).fill(1, 0, SPACE + 1);
for (const byte of [EQUALS, LESS_THAN, GREATER_THAN, SLASH, QUOTE, APOSTROPHE]) ENDS_NAME[byte] = 1;

export interface AttributeDefault {
  readonly text: string;
  readonly bytes: Uint8Array;
}

/** Where one attribute lies. Its offsets are indexes into the tag's bytes, plus the `base` given. */
export class AttributeSpan {
  /** Of `name="value"`. For a default, all four offsets are the start of the tag. */
  from = 0;
  to = 0;
  /** What stands between the quotes. */
  valueFrom = 0;
  valueTo = 0;
  form: 'attribute' | 'token' = 'attribute';
  /** Whether the value is just its bytes, with nothing to expand or normalise. */
  isPlain = false;
  /** Set where the attribute is not written, and comes from the DTD. */
  default: AttributeDefault | undefined = undefined;

  constructor(public name: Name) {}
}

/** What the DTD says about one attribute, where that changes how a tag reads. */
interface Declared {
  readonly name: Name;
  readonly isToken: boolean;
  readonly default: AttributeDefault | undefined;
}

const NONE_DECLARED: readonly Declared[] = [];

/**
 * Holds the attributes of one start tag at a time, and makes no object or string for them. Those
 * that are written come first, then the defaults. Of two with one name, the first counts.
 */
export class TagSplitter {
  /** Only the first `count` belong to the tag. */
  readonly attributes: AttributeSpan[] = [];
  count = 0;
  /** Where the tag ends. For a broken tag, prefer its token's end: the scanner saw what follows. */
  end = 0;
  private declarations: Dtd;
  /** By the element's name number. */
  private declared: (readonly Declared[] | undefined)[] = [];
  private tagNumber = 0;
  /** By name number: the latest tag that had an attribute of that name. */
  private readonly lastTags: number[] = [];

  constructor(
    dtd: Dtd = emptyDtd(),
    readonly names = new Vocabulary(),
  ) {
    this.declarations = dtd;
  }

  get dtd(): Dtd {
    return this.declarations;
  }

  set dtd(dtd: Dtd) {
    if (dtd !== this.declarations) this.declared = [];
    this.declarations = dtd;
  }

  /**
   * [40] STag ::= '<' Name (S Attribute)* S? '>'
   * [41] Attribute ::= Name Eq AttValue
   *
   * Splits a tag that the scanner did not call broken. False where it does not end by `limit`.
   */
  split(element: Name, bytes: Uint8Array, from: number, limit: number, base = 0): boolean {
    this.count = 0;
    this.tagNumber++;
    // A name has at least as many bytes as UTF-16 units.
    let at = from + 1 + element.text.length;
    while (at < limit && !ENDS_NAME[bytes[at]]) at++;
    while (at < limit) {
      const byte = bytes[at];
      if (byte === GREATER_THAN) {
        this.end = base + at + 1;
        this.applyDtd(element, base + from);
        return true;
      }
      at = byte <= SPACE || byte === SLASH ? at + 1 : this.readAttribute(bytes, at, limit, base);
    }
    return false;
  }

  /**
   * Splits a broken tag with the scanner's tolerant reader. That looks at what follows the tag, so
   * `limit` should lie as far on as it can. False where it needs more, unless `isLast`.
   */
  splitBroken(
    element: Name,
    bytes: Uint8Array,
    from: number,
    limit: number,
    base = 0,
    isLast = true,
  ): boolean {
    const start = base + from;
    const input = new ScanInput(bytes.subarray(from, limit), start);
    input.ended = isLast;
    this.count = 0;
    this.tagNumber++;
    try {
      // Recovery accepts a start tag that has lost its "<", or that has gained a "/".
      const shift = input.at(start) !== LESS_THAN ? -1 : input.at(start + 1) === SLASH ? 1 : 0;
      const tag = readStartTag(input, start + shift);
      this.end = tag.end;
      // Under another name, recovery took the rest of the tag for text.
      for (const { value, ...written } of tag.name === element.text ? tag.attributes : []) {
        const name = this.names.intern(written.name);
        if (this.claim(name))
          this.add(name, written.from, value.from, value.to, false).to = value.next;
      }
    } catch (error) {
      if (error === NEED_MORE) return false;
      throw error;
    }
    this.applyDtd(element, start);
    return true;
  }

  /** The slot of the attribute with this name, or -1. */
  find(name: Name): number {
    for (let slot = 0; slot < this.count; slot++)
      if (this.attributes[slot].name === name) return slot;
    return -1;
  }

  /** The decoded value, from the bytes that were split, or from others with their own `base`. */
  valueIn(slot: number, bytes: Uint8Array, base = 0, isEntityText = false): string {
    const attribute = this.attributes[slot];
    if (attribute.default) return attribute.default.text;
    const source = decodeUtf8(bytes, attribute.valueFrom - base, attribute.valueTo - base);
    return attribute.isPlain
      ? source
      : decodeValue(source, attribute.form, this.dtd, { isEntityText });
  }

  protected add(
    name: Name,
    from: number,
    valueFrom: number,
    valueTo: number,
    isPlain: boolean,
  ): AttributeSpan {
    if (this.count === this.attributes.length) this.attributes.push(new AttributeSpan(name));
    const attribute = this.attributes[this.count++];
    attribute.name = name;
    attribute.from = from;
    attribute.valueFrom = valueFrom;
    attribute.valueTo = valueTo;
    attribute.to = valueTo + 1;
    attribute.form = 'attribute';
    attribute.isPlain = isPlain;
    attribute.default = undefined;
    return attribute;
  }

  protected applyDtd(element: Name, start: number): void {
    if (this.declarations.attributes.size === 0) return;
    const declared = this.declaredFor(element);
    const written = this.count;
    for (let at = 0; at < declared.length; at++) {
      const { name, isToken, default: value } = declared[at];
      let slot = 0;
      while (slot < written && this.attributes[slot].name !== name) slot++;
      if (slot < written && isToken) {
        this.attributes[slot].form = 'token';
        this.attributes[slot].isPlain = false;
      } else if (slot === written && value) {
        const attribute = this.add(name, start, start, start, false);
        attribute.to = start;
        attribute.default = value;
      }
    }
  }

  /** Returns where the attribute ends, or `limit`. */
  private readAttribute(bytes: Uint8Array, from: number, limit: number, base: number): number {
    let at = from;
    let hash = 0;
    for (; at < limit && !ENDS_NAME[bytes[at]]; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const nameTo = at;
    while (at < limit && bytes[at] !== QUOTE && bytes[at] !== APOSTROPHE) at++;
    const quote = bytes[at++];
    const valueFrom = at;
    // XML 1.1 has line ends that are not ASCII.
    let isPlain = !this.declarations.isVersion11;
    for (; at < limit; at++) {
      const byte = bytes[at];
      if (byte > APOSTROPHE) continue;
      if (byte === quote) break;
      if (byte === AMPERSAND || byte < SPACE) isPlain = false;
    }
    if (at >= limit) return limit;
    const name = this.names.internBytes(bytes, from, nameTo, hash);
    if (this.claim(name)) this.add(name, base + from, base + valueFrom, base + at, isPlain);
    return at + 1;
  }

  /** Notes that the tag has this name. False where it had it already. */
  private claim({ id }: Name): boolean {
    const { lastTags, tagNumber } = this;
    while (lastTags.length <= id) lastTags.push(0);
    if (lastTags[id] === tagNumber) return false;
    lastTags[id] = tagNumber;
    return true;
  }

  private declaredFor({ id, text: element }: Name): readonly Declared[] {
    const { declared } = this;
    while (declared.length <= id) declared.push(undefined);
    const known = declared[id];
    if (known) return known;
    const all = [...(this.dtd.attributes.get(element) ?? [])]
      .map(([name, { type, defaultValue: text }]) => ({
        name: this.names.intern(name),
        isToken: type !== 'CDATA',
        default: text === undefined ? undefined : { text, bytes: encodeUtf8(text) },
      }))
      .filter((one) => one.isToken || one.default);
    return (declared[id] = all.length > 0 ? all : NONE_DECLARED);
  }
}
