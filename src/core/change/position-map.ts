import { lastAtMost } from '../collections/search';
import type { Range } from '../content/document-reader';
import { changesBetween } from './difference';
import { lengthOf, type PieceTable } from './piece-table';

/** The bytes from `from` up to `to` gave way to `length` others. */
export interface Replacement {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** Follows offsets through replacements that are in order and do not overlap. */
export class PositionMap {
  /** Where each replacement's new bytes start. */
  private readonly starts: number[] = [];

  constructor(readonly replacements: readonly Replacement[]) {
    let growth = 0;
    for (const { from, to, length } of replacements) {
      this.starts.push(from + growth);
      growth += length - (to - from);
    }
  }

  static between(before: PieceTable, after: PieceTable): PositionMap {
    const changes = changesBetween(before, after);
    return new PositionMap(
      changes.map(({ from, to, pieces }) => ({ from, to, length: lengthOf(pieces) })),
    );
  }

  get inverse(): PositionMap {
    return new PositionMap(
      this.replacements.map(({ from, to, length }, index) => ({
        from: this.starts[index],
        to: this.starts[index] + length,
        length: to - from,
      })),
    );
  }

  /** Where text is inserted at the offset, or replaces it, `side` says which end of that to take. */
  map(offset: number, side: 'before' | 'after' = 'after'): number {
    const index = this.lastFrom(offset);
    if (index < 0) return offset;
    const { from, to, length } = this.replacements[index];
    const start = this.starts[index];
    if (offset > to || (offset === to && from < to)) return start + length + offset - to;
    return side === 'before' || (offset === from && from < to) ? start : start + length;
  }

  /** Text that is inserted at either end stays outside. */
  mapRange({ from, to }: Range): Range {
    const start = this.map(from);
    return { from: start, to: Math.max(start, this.map(to, 'before')) };
  }

  /** Where the byte at `offset` is now, if it is still there. */
  follow(offset: number): number | undefined {
    const index = this.lastFrom(offset);
    return index >= 0 && offset < this.replacements[index].to ? undefined : this.map(offset);
  }

  /** Whether anything was changed in a range, or at one of its ends. */
  touches({ from, to }: Range): boolean {
    const index = this.lastFrom(to);
    return index >= 0 && this.replacements[index].to >= from;
  }

  private lastFrom(offset: number): number {
    const { replacements } = this;
    return lastAtMost(replacements.length, (at) => replacements[at].from, offset);
  }
}
