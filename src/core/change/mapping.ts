import { lastAtMost } from '../collections/search';
import { sharedBuffer } from '../text/bytes';
import type { ByteRange } from '../text/position';

/** The texts in which offsets are counted, always in bytes of UTF-8. */
export type Space =
  /** The version that the index describes. */
  | 'checked'
  /** The version with every edit so far. */
  | 'present'
  /** The text in which entities that hold markup are replaced. */
  | 'expanded';

/** Any plain number is an offset of any space, but one of another space is refused. */
export type Offset<In extends Space> = number & { readonly space?: In };

/** The bytes from `from` up to `to` gave way to `length` others. */
export interface Replacement extends ByteRange {
  readonly length: number;
}

/**
 * A mapping as plain data, which can be posted to another thread. The columns are running totals,
 * so a replacement takes 24 bytes, and swapping two columns gives the inverse.
 */
export interface PackedMapping {
  /** Unchanged bytes before each replacement. */
  readonly kept: Float64Array;
  /** Bytes removed before each replacement, and then by all. */
  readonly removed: Float64Array;
  /** Bytes inserted before each replacement, and then by all. */
  readonly inserted: Float64Array;
}

/** What those who only follow offsets need of a Mapping or a MappingChain. */
export type OffsetMap = Pick<Mapping, 'map' | 'mapRange' | 'follow' | 'touches'>;

/** Follows offsets from one text to another, through replacements that are in order and do not overlap. */
export class Mapping implements PackedMapping {
  static readonly identity = new Mapping({
    kept: new Float64Array(0),
    removed: new Float64Array(1),
    inserted: new Float64Array(1),
  });

  readonly kept: Float64Array;
  readonly removed: Float64Array;
  readonly inserted: Float64Array;

  constructor({ kept, removed, inserted }: PackedMapping) {
    this.kept = kept;
    this.removed = removed;
    this.inserted = inserted;
  }

  static of(replacements: readonly Replacement[]): Mapping {
    const builder = new MappingBuilder(replacements.length);
    for (const { from, to, length } of replacements) builder.add(from, to, length);
    return builder.finish();
  }

  /** The number of replacements. */
  get count(): number {
    return this.kept.length;
  }

  /** How much longer the new text is than the old. */
  get growth(): number {
    return this.inserted[this.count] - this.removed[this.count];
  }

  get inverse(): Mapping {
    return new Mapping({ kept: this.kept, removed: this.inserted, inserted: this.removed });
  }

  /** A copy in shared memory, which is not copied again when it is posted to another thread. */
  shared(): Mapping {
    const memory = new Float64Array(sharedBuffer(8 * (3 * this.count + 2)));
    let at = 0;
    const [kept, removed, inserted] = [this.kept, this.removed, this.inserted].map((column) => {
      memory.set(column, at);
      return memory.subarray(at, (at += column.length));
    });
    return new Mapping({ kept, removed, inserted });
  }

  oldFrom(index: number): number {
    return this.kept[index] + this.removed[index];
  }

  oldTo(index: number): number {
    return this.kept[index] + this.removed[index + 1];
  }

  newFrom(index: number): number {
    return this.kept[index] + this.inserted[index];
  }

  newTo(index: number): number {
    return this.kept[index] + this.inserted[index + 1];
  }

  *[Symbol.iterator](): Generator<Replacement> {
    for (let index = 0; index < this.count; index++) {
      const length = this.inserted[index + 1] - this.inserted[index];
      yield { from: this.oldFrom(index), to: this.oldTo(index), length };
    }
  }

  /** The last replacement that starts at or before an offset of the old text, or -1. */
  lastAt(offset: number): number {
    return lastAtMost(this.count, (index) => this.oldFrom(index), offset);
  }

  /** Where text is inserted at the offset, or replaces it, `side` says which end of that to take. */
  map(offset: number, side: 'before' | 'after' = 'after'): number {
    const index = this.lastAt(offset);
    if (index < 0) return offset;
    const from = this.oldFrom(index);
    const to = this.oldTo(index);
    if (offset > to || (offset === to && from < to)) return this.newTo(index) + offset - to;
    const staysBefore = side === 'before' || (offset === from && from < to);
    return staysBefore ? this.newFrom(index) : this.newTo(index);
  }

  /** Text that is inserted at either end stays outside. */
  mapRange({ from, to }: ByteRange): ByteRange {
    const start = this.map(from);
    return { from: start, to: Math.max(start, this.map(to, 'before')) };
  }

  /** Where the byte at `offset` is now, if it is still there. */
  follow(offset: number): number | undefined {
    const index = this.lastAt(offset);
    return index >= 0 && offset < this.oldTo(index) ? undefined : this.map(offset);
  }

  /** Whether anything was changed in a range, or at one of its ends. */
  touches({ from, to }: ByteRange): boolean {
    const index = this.lastAt(to);
    return index >= 0 && this.oldTo(index) >= from;
  }

  /** This mapping and then `next`, as one. Replacements that touch in the text between are joined. */
  andThen(next: Mapping): Mapping {
    if (this.count === 0 || next.count === 0) return this.count === 0 ? next : this;
    const builder = new MappingBuilder(this.count + next.count);
    let first = 0;
    let second = 0;
    // These offsets are in the text between the two.
    const firstStart = (): number => (first < this.count ? this.newFrom(first) : Infinity);
    const secondStart = (): number => (second < next.count ? next.oldFrom(second) : Infinity);
    const inOld = (offset: number): number => offset - this.inserted[first] + this.removed[first];
    const inNew = (offset: number): number => offset - next.removed[second] + next.inserted[second];

    while (first < this.count || second < next.count) {
      let end = Math.min(firstStart(), secondStart());
      const oldFrom = inOld(end);
      const newFrom = inNew(end);
      for (;;) {
        if (firstStart() <= end) end = Math.max(end, this.newTo(first++));
        else if (secondStart() <= end) end = Math.max(end, next.oldTo(second++));
        else break;
      }
      builder.add(oldFrom, inOld(end), inNew(end) - newFrom);
    }
    return builder.finish();
  }
}

/** Mappings that apply one after another. Unlike `andThen`, making it costs nothing for large ones. */
export class MappingChain<From extends Space = never, To extends Space = never> {
  readonly steps: readonly Mapping[];

  constructor(steps: readonly PackedMapping[] = []) {
    this.steps = steps.map((step) => new Mapping(step)).filter(({ count }) => count > 0);
  }

  /** The number of replacements in all the steps. */
  get count(): number {
    return this.steps.reduce((sum, { count }) => sum + count, 0);
  }

  get inverse(): MappingChain<To, From> {
    return new MappingChain(this.steps.map(({ inverse }) => inverse).reverse());
  }

  map(offset: Offset<From>, side?: 'before' | 'after'): Offset<To> {
    return this.steps.reduce<number>((at, step) => step.map(at, side), offset);
  }

  mapRange({ from, to }: ByteRange<Offset<From>>): ByteRange<Offset<To>> {
    return this.steps.reduce<ByteRange>((range, step) => step.mapRange(range), { from, to });
  }

  follow(offset: Offset<From>): Offset<To> | undefined {
    let at: number | undefined = offset;
    for (const step of this.steps) if (at !== undefined) at = step.follow(at);
    return at;
  }

  touches(range: ByteRange<Offset<From>>): boolean {
    let moved: ByteRange = range;
    for (const step of this.steps) {
      if (step.touches(moved)) return true;
      moved = step.mapRange(moved);
    }
    return false;
  }

  /** All the steps as one. With `most`, only the first so many replacements of each are taken. */
  flatten(most = Infinity): Mapping {
    const steps = this.steps.map(
      ({ kept, removed, inserted }) =>
        new Mapping({
          kept: kept.subarray(0, most),
          removed: removed.subarray(0, most + 1),
          inserted: inserted.subarray(0, most + 1),
        }),
    );
    // By halves, so that a large step is not copied once for each small one after it.
    const join = (first: number, end: number): Mapping => {
      const middle = (first + end) >>> 1;
      return middle === first ? steps[first] : join(first, middle).andThen(join(middle, end));
    };
    return steps.length > 0 ? join(0, steps.length) : Mapping.identity;
  }
}

export class MappingBuilder {
  private kept: Float64Array;
  private removed: Float64Array;
  private inserted: Float64Array;
  private count = 0;
  private reached = 0;

  /** It grows past `capacity`, but a caller that knows the count saves the copying. */
  constructor(capacity = 16) {
    this.kept = new Float64Array(capacity);
    this.removed = new Float64Array(capacity + 1);
    this.inserted = new Float64Array(capacity + 1);
  }

  add(from: number, to: number, length: number): void {
    if (from < this.reached || to < from)
      throw new RangeError('Splices must be in order, and must not overlap');
    if (from === to && length === 0) return;
    if (this.count === this.kept.length) this.grow();
    const index = this.count++;
    this.kept[index] = from - this.removed[index];
    this.removed[index + 1] = this.removed[index] + (to - from);
    this.inserted[index + 1] = this.inserted[index] + length;
    this.reached = to;
  }

  finish(): Mapping {
    const { count } = this;
    return new Mapping({
      kept: this.kept.subarray(0, count),
      removed: this.removed.subarray(0, count + 1),
      inserted: this.inserted.subarray(0, count + 1),
    });
  }

  private grow(): void {
    const room = 2 * this.count + 1;
    const larger = (column: Float64Array): Float64Array => {
      const copy = new Float64Array(column.length + room);
      copy.set(column);
      return copy;
    };
    this.kept = larger(this.kept);
    this.removed = larger(this.removed);
    this.inserted = larger(this.inserted);
  }
}
