import { lastAtMost } from '../collections/search';
import { sharedBuffer } from '../text/bytes';
import { type Mapping, MappingBuilder } from './mapping';

/** An address below this is an offset in the older text. From here on it is one in the added bytes. */
export const ADDED = 2 ** 40;

/**
 * A text as runs of an older text and of added bytes. Text that moves is added anew, so any two
 * bytes have the same order in all the lists that are made from one another.
 */
export interface Pieces {
  /** Each piece's offset in the text, and then the text's size. */
  readonly starts: Float64Array;
  readonly addresses: Float64Array;
}

export function wholePiece(size: number): Pieces {
  const pieces = new PiecesBuilder(1);
  pieces.add(0, size);
  return pieces.finish();
}

export function lengthOf({ starts }: Pieces): number {
  return starts[starts.length - 1];
}

export function isSamePieces(one: Pieces, other: Pieces): boolean {
  const isSame = (left: Float64Array, right: Float64Array): boolean =>
    left.length === right.length && left.every((value, at) => value === right[at]);
  return isSame(one.starts, other.starts) && isSame(one.addresses, other.addresses);
}

/** Visits the runs that make up a range. */
export function forEachPiece(
  { starts, addresses }: Pieces,
  from: number,
  to: number,
  visit: (address: number, length: number, offset: number) => void,
): void {
  let index = lastAtMost(starts.length, (at) => starts[at], from);
  for (let at = from; at < to && index < addresses.length; at = starts[++index])
    visit(addresses[index] + at - starts[index], Math.min(to, starts[index + 1]) - at, at);
}

/** Makes a mapping's replacements. Their new bytes follow one another from `addedAt` in the added bytes. */
export function splicePieces(
  pieces: Pieces,
  mapping: Mapping,
  addedAt: number,
  isShared = false,
): Pieces {
  const { count, inserted } = mapping;
  if (count > 0 && mapping.oldTo(count - 1) > lengthOf(pieces))
    throw new RangeError('Splices must be inside the document');
  const next = new PiecesBuilder(pieces.addresses.length + 2 * count, isShared);
  let kept = 0;
  for (let index = 0; index < count; index++) {
    forEachPiece(pieces, kept, mapping.oldFrom(index), next.add);
    next.add(ADDED + addedAt + inserted[index], inserted[index + 1] - inserted[index]);
    kept = mapping.oldTo(index);
  }
  forEachPiece(pieces, kept, lengthOf(pieces), next.add);
  return next.finish();
}

/** The way between two lists over the same older text. No text is read. */
export function comparePieces(before: Pieces, after: Pieces): Mapping {
  const lengthAt = ({ starts }: Pieces, index: number): number => starts[index + 1] - starts[index];
  const byAddress = Uint32Array.from(before.addresses.keys()).sort(
    (left, right) => before.addresses[left] - before.addresses[right],
  );
  const addressAt = (rank: number): number =>
    rank < byAddress.length ? before.addresses[byAddress[rank]] : Infinity;

  const mapping = new MappingBuilder();
  let kept = 0;
  let inserted = 0;
  const keepFrom = (offset: number): void => {
    mapping.add(kept, offset, inserted);
    inserted = 0;
  };
  for (let index = 0; index < after.addresses.length; index++) {
    const end = after.addresses[index] + lengthAt(after, index);
    for (let address = after.addresses[index]; address < end;) {
      const rank = lastAtMost(byAddress.length, addressAt, address);
      const sharedEnd = rank < 0 ? 0 : addressAt(rank) + lengthAt(before, byAddress[rank]);
      const length = Math.min(end, address < sharedEnd ? sharedEnd : addressAt(rank + 1)) - address;
      if (address < sharedEnd) {
        const offset = before.starts[byAddress[rank]] + address - addressAt(rank);
        keepFrom(offset);
        kept = offset + length;
      } else inserted += length;
      address += length;
    }
  }
  keepFrom(lengthOf(before));
  return mapping.finish();
}

class PiecesBuilder {
  private readonly starts: Float64Array;
  private readonly addresses: Float64Array;
  private count = 0;
  private size = 0;
  private nextAddress = -1;

  constructor(capacity: number, isShared = false) {
    const column = (length: number): Float64Array =>
      isShared ? new Float64Array(sharedBuffer(8 * length)) : new Float64Array(length);
    this.starts = column(capacity + 1);
    this.addresses = column(capacity);
  }

  /** Runs that follow on are joined, so equal texts have equal lists. */
  readonly add = (address: number, length: number): void => {
    if (length === 0) return;
    if (address !== this.nextAddress) {
      this.starts[this.count] = this.size;
      this.addresses[this.count++] = address;
    }
    this.size += length;
    this.nextAddress = address + length;
  };

  finish(): Pieces {
    const { starts, addresses, count } = this;
    starts[count] = this.size;
    return { starts: starts.subarray(0, count + 1), addresses: addresses.subarray(0, count) };
  }
}
