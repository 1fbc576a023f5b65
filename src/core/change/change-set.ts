import { ByteBuffer } from '../text/byte-buffer';
import { type ByteSource, NearbyReader } from '../text/byte-source';
import { Mapping, MappingBuilder, type PackedMapping } from './mapping';
import type { ByteRange } from '../text/position';

/** A splice whose new text may also be given as bytes. */
export interface ByteSplice extends ByteRange {
  readonly insert: string | Uint8Array;
}

/** A splice whose new text is UTF-8. */
export interface EncodedSplice extends ByteRange {
  readonly insert: Uint8Array;
}

/** A change set as plain data, which can be posted to another thread. */
export interface PackedChangeSet {
  readonly mapping: PackedMapping;
  /** The new bytes of all the splices, one after another. */
  readonly text: Uint8Array;
}

/** Any number of splices over one text, packed so that millions of them make no objects. */
export class ChangeSet implements PackedChangeSet {
  static readonly empty = new ChangeSet({ mapping: Mapping.identity, text: new Uint8Array(0) });

  readonly mapping: Mapping;
  readonly text: Uint8Array;

  constructor({ mapping, text }: PackedChangeSet) {
    this.mapping = new Mapping(mapping);
    this.text = text;
  }

  /** The splices must be in order, and must not overlap. */
  static of(splices: readonly ByteSplice[]): ChangeSet {
    const builder = new ChangeSetBuilder(splices.length);
    for (const { from, to, insert } of splices) builder.add(from, to, insert);
    return builder.finish();
  }

  get isEmpty(): boolean {
    return this.mapping.count === 0;
  }

  *[Symbol.iterator](): Generator<EncodedSplice> {
    const { mapping, text } = this;
    for (let index = 0; index < mapping.count; index++) {
      const insert = text.subarray(mapping.inserted[index], mapping.inserted[index + 1]);
      yield { from: mapping.oldFrom(index), to: mapping.oldTo(index), insert };
    }
  }

  /** A source as it reads with these changes. Nothing is copied until it is read. */
  applyTo(source: ByteSource): ByteSource {
    if (this.isEmpty) return source;
    const { mapping, text } = this;
    const { inverse, count } = mapping;
    const original = new NearbyReader(source);
    return {
      get size() {
        return source.size + mapping.growth;
      },
      read(target, offset) {
        const end = Math.min(offset + target.length, this.size);
        let at = offset;
        for (let index = inverse.lastAt(offset); at < end; index++) {
          if (index >= 0) {
            const newTo = Math.min(end, mapping.newTo(index));
            const shift = mapping.kept[index];
            if (newTo - at > 32) target.set(text.subarray(at - shift, newTo - shift), at - offset);
            else for (let one = at; one < newTo; one++) target[one - offset] = text[one - shift];
            at = Math.max(at, newTo);
          }
          const keptTo = Math.min(end, index + 1 < count ? mapping.newFrom(index + 1) : end);
          const oldAt = at - mapping.inserted[index + 1] + mapping.removed[index + 1];
          at += original.copy(oldAt, keptTo - at, target, at - offset);
          if (at < keptTo) break;
        }
        return at - offset;
      },
    };
  }

  /** These changes and then `next`, as one set over the same text as these. */
  andThen(next: ChangeSet): ChangeSet {
    if (this.isEmpty || next.isEmpty) return this.isEmpty ? next : this;
    const mapping = this.mapping.andThen(next.mapping);
    // A joined splice holds only bytes that one of the two inserted, so the old text is not needed.
    const anyText: ByteSource = { size: Number.MAX_SAFE_INTEGER / 2, read: ({ length }) => length };
    const changed = new NearbyReader(next.applyTo(this.applyTo(anyText)));
    const text = new Uint8Array(mapping.inserted[mapping.count]);
    for (let index = 0; index < mapping.count; index++) {
      const from = mapping.newFrom(index);
      changed.copy(from, mapping.newTo(index) - from, text, mapping.inserted[index]);
    }
    return new ChangeSet({ mapping, text });
  }
}

export class ChangeSetBuilder {
  private readonly mapping: MappingBuilder;
  private readonly text = new ByteBuffer();

  constructor(capacity?: number) {
    this.mapping = new MappingBuilder(capacity);
  }

  add(from: number, to: number, insert: string | Uint8Array): void {
    const { text } = this;
    const before = text.length;
    if (typeof insert === 'string') text.text(insert);
    else text.append(insert);
    this.mapping.add(from, to, text.length - before);
  }

  finish(): ChangeSet {
    const { bytes, length } = this.text;
    return new ChangeSet({ mapping: this.mapping.finish(), text: bytes.subarray(0, length) });
  }
}

/** A source as it reads with a few splices applied. */
export function splicedSource(source: ByteSource, splices: readonly ByteSplice[]): ByteSource {
  return ChangeSet.of(splices).applyTo(source);
}
