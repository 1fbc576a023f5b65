import { type ByteSource, NearbyReader } from '../text/byte-source';
import { lastAtMost } from '../collections/search';

/** An address below this is an offset in the original. From here on it is one in the added bytes. */
export const ADDED = 2 ** 40;

export interface Piece {
  readonly address: number;
  readonly length: number;
}

/** A splice that names its bytes by address, so that it is small however much it moves. */
export interface Change {
  readonly from: number;
  readonly to: number;
  readonly pieces: readonly Piece[];
}

/**
 * One version of a document, as runs of the original and of the added bytes. It never changes, and
 * can cross threads. Text that moves is added anew, so any two bytes keep their order in all versions.
 */
export interface PieceTable {
  /** Each piece's offset in the document, and then the document's size. */
  readonly starts: Float64Array;
  readonly addresses: Float64Array;
}

export function originalTable(size: number): PieceTable {
  const table = new TableBuilder(1);
  table.add(0, size);
  return table.finish();
}

export function sizeOf({ starts }: PieceTable): number {
  return starts[starts.length - 1];
}

export function lengthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

/** Visits the runs that make up a range. */
export function forEachPiece(
  { starts, addresses }: PieceTable,
  from: number,
  to: number,
  visit: (address: number, length: number, offset: number) => void,
): void {
  let index = lastAtMost(starts.length, (at) => starts[at], from);
  for (let at = from; at < to && index < addresses.length; at = starts[++index])
    visit(addresses[index] + at - starts[index], Math.min(to, starts[index + 1]) - at, at);
}

/** The changes must be in order, and must not overlap. */
export function applyChanges(table: PieceTable, changes: readonly Change[]): PieceTable {
  const added = changes.reduce((sum, { pieces }) => sum + pieces.length + 1, 0);
  const next = new TableBuilder(table.addresses.length + added);
  let kept = 0;
  for (const { from, to, pieces } of changes) {
    if (from < kept || to < from || to > sizeOf(table))
      throw new RangeError('Splices must be in order, and inside the document');
    forEachPiece(table, kept, from, next.add);
    for (const { address, length } of pieces) next.add(address, length);
    kept = to;
  }
  forEachPiece(table, kept, sizeOf(table), next.add);
  return next.finish();
}

export function tableSource(
  table: PieceTable,
  original: ByteSource,
  added: ByteSource,
): ByteSource {
  const [nearOriginal, nearAdded] = [new NearbyReader(original), new NearbyReader(added)];
  return {
    size: sizeOf(table),
    read(target, offset) {
      let filled = 0;
      forEachPiece(table, offset, offset + target.length, (address, length, at) => {
        filled +=
          address < ADDED
            ? nearOriginal.copy(address, length, target, at - offset)
            : nearAdded.copy(address - ADDED, length, target, at - offset);
      });
      return filled;
    },
  };
}

class TableBuilder {
  private readonly starts: Float64Array;
  private readonly addresses: Float64Array;
  private count = 0;
  private size = 0;
  private nextAddress = -1;

  constructor(capacity: number) {
    this.starts = new Float64Array(capacity + 1);
    this.addresses = new Float64Array(capacity);
  }

  /** Runs that follow on are joined, so equal versions have equal tables. */
  readonly add = (address: number, length: number): void => {
    if (length === 0) return;
    if (address !== this.nextAddress) {
      this.starts[this.count] = this.size;
      this.addresses[this.count++] = address;
    }
    this.size += length;
    this.nextAddress = address + length;
  };

  finish(): PieceTable {
    const { starts, addresses, count } = this;
    starts[count] = this.size;
    return { starts: starts.subarray(0, count + 1), addresses: addresses.subarray(0, count) };
  }
}
