import type { Splice } from '../diagnostics/diagnostic';
import { decodeUtf8, encodeUtf8 } from '../unicode/utf8';
import { byteLength, insertOffsets } from './spliced-source';

/**
 * One list over the original bytes that does what `first` and then `second` do. The offsets in
 * `second` are those of the document as `first` leaves it.
 */
export function composeSplices(first: readonly Splice[], second: readonly Splice[]): Splice[] {
  const { starts } = insertOffsets(first);
  const endOf = (index: number): number => starts[index] + byteLength(first[index].insert);
  const composed: Splice[] = [];
  let earlier = 0;
  let later = 0;
  /** From an offset after the earlier splices taken so far, back to the original. */
  const toOriginal = (offset: number): number =>
    earlier === 0 ? offset : first[earlier - 1].to + offset - endOf(earlier - 1);

  while (earlier < first.length || later < second.length) {
    // Splices of both lists that touch form one group, which covers `from` to `to` in between.
    const from = Math.min(starts.at(earlier) ?? Infinity, second.at(later)?.from ?? Infinity);
    const originalFrom = toOriginal(from);
    const [firstEarlier, firstLater] = [earlier, later];
    let to = from;
    for (;;) {
      if (earlier < first.length && starts[earlier] <= to) to = Math.max(to, endOf(earlier++));
      else if (later < second.length && second[later].from <= to)
        to = Math.max(to, second[later++].to);
      else break;
    }
    if (later === firstLater) {
      for (let index = firstEarlier; index < earlier; index++) composed.push(first[index]);
      continue;
    }
    // What the later splices leave of the group can only be text that the earlier ones inserted.
    let insert = '';
    let index = firstEarlier;
    const keep = (keptFrom: number, keptTo: number): void => {
      for (; index < earlier && starts[index] < keptTo; index++) {
        const bytes = encodeUtf8(first[index].insert);
        insert += decodeUtf8(
          bytes.subarray(Math.max(0, keptFrom - starts[index]), keptTo - starts[index]),
        );
        if (starts[index] + bytes.length > keptTo) break;
      }
    };
    let at = from;
    for (const splice of second.slice(firstLater, later)) {
      keep(at, splice.from);
      insert += splice.insert;
      at = splice.to;
    }
    keep(at, to);
    const originalTo = toOriginal(to);
    if (originalTo > originalFrom || insert !== '')
      composed.push({ from: originalFrom, to: originalTo, insert });
  }
  return composed;
}
