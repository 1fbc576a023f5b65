import { NameTable } from '../../collections/name-table';
import { isName } from '../../text/characters';
import { declaredPrefix } from '../../scan/namespace-scope';
import { decodeUtf8, encodeUtf8 } from '../../text/unicode/utf8';
import { holdsAt } from './block-cache';

const RECENT_NAMES = 1024;

class Attribute {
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

/** One start tag at a time, and the names of all attributes so far. */
export class Tag {
  readonly names = new NameTable();
  /** By name number: the prefix that an attribute of that name declares. */
  readonly declared: (string | undefined)[] = [undefined];
  /** Only the first `count` belong to the tag. */
  readonly attributes: Attribute[] = [];
  count = 0;
  end = 0;
  /** By name number; undefined for a name that is not valid. */
  private readonly nameBytes: (Uint8Array | undefined)[] = [undefined];
  private readonly recentNames = new Int32Array(RECENT_NAMES);

  name(slot: number): string {
    return this.names.names[this.attributes[slot].nameId];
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

  /** Gives 0 for a name that is not valid. */
  nameAt(bytes: Uint8Array, from: number, to: number, hash: number): number {
    const entry = hash & (RECENT_NAMES - 1);
    const recent = this.nameBytes[this.recentNames[entry]];
    if (recent?.length === to - from && holdsAt(bytes, from, recent))
      return this.recentNames[entry];
    const id = this.intern(decodeUtf8(bytes, from, to));
    return (this.recentNames[entry] = this.nameBytes[id] ? id : 0);
  }

  add(nameId: number, from: number, value: string | undefined): Attribute {
    if (this.count === this.attributes.length) this.attributes.push(new Attribute());
    const attribute = this.attributes[this.count++];
    attribute.nameId = nameId;
    attribute.from = attribute.to = from;
    attribute.isPlain = false;
    attribute.value = value;
    return attribute;
  }
}
