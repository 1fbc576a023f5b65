import { lastAtMost } from '../collections/search';
import { type Change, type Piece, type PieceTable, sizeOf } from './piece-table';

/** The changes that lead from one version of a document to another. No text is read. */
export function changesBetween(before: PieceTable, after: PieceTable): Change[] {
  const lengthAt = ({ starts }: PieceTable, index: number): number =>
    starts[index + 1] - starts[index];
  const isSame = (left: number, right: number): boolean =>
    before.addresses[left] === after.addresses[right] &&
    lengthAt(before, left) === lengthAt(after, right);
  let [first, beforeEnd, afterEnd] = [0, before.addresses.length, after.addresses.length];
  while (first < beforeEnd && first < afterEnd && isSame(first, first)) first++;
  while (beforeEnd > first && afterEnd > first && isSame(beforeEnd - 1, afterEnd - 1)) {
    beforeEnd--;
    afterEnd--;
  }

  const byAddress = Uint32Array.from({ length: beforeEnd - first }, (_, at) => first + at).sort(
    (left, right) => before.addresses[left] - before.addresses[right],
  );
  const addressAt = (rank: number): number =>
    rank < byAddress.length ? before.addresses[byAddress[rank]] : Infinity;

  const changes: Change[] = [];
  let kept = before.starts[first];
  let pieces: Piece[] = [];
  const keepFrom = (offset: number): void => {
    if (offset === kept && pieces.length === 0) return;
    changes.push({ from: kept, to: offset, pieces });
    pieces = [];
  };
  for (let index = first; index < afterEnd; index++) {
    const end = after.addresses[index] + lengthAt(after, index);
    for (let address = after.addresses[index]; address < end;) {
      const rank = lastAtMost(byAddress.length, addressAt, address);
      const sharedEnd = rank < 0 ? 0 : addressAt(rank) + lengthAt(before, byAddress[rank]);
      const length = Math.min(end, address < sharedEnd ? sharedEnd : addressAt(rank + 1)) - address;
      if (address < sharedEnd) {
        const offset = before.starts[byAddress[rank]] + address - addressAt(rank);
        keepFrom(offset);
        kept = offset + length;
      } else pieces.push({ address, length });
      address += length;
    }
  }
  keepFrom(Math.min(before.starts[beforeEnd], sizeOf(before)));
  return changes;
}
