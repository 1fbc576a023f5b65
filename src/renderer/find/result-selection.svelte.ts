import { lastAtMost } from '../../core/collections/search';

/** How a click or a key changes which results are selected. */
export type SelectionChange = 'replace' | 'extend' | 'toggle';

/** The selected results, by their numbers. */
export class ResultSelection {
  /** `all` takes in the results that are not listed. */
  indexes = $state.raw<readonly number[] | 'all'>([]);
  /** Where a range starts. */
  private anchor = 0;

  has(index: number): boolean {
    const { indexes } = this;
    if (indexes === 'all') return true;
    return indexes[lastAtMost(indexes.length, (at) => indexes[at], index)] === index;
  }

  clear(): void {
    this.indexes = [];
    this.anchor = 0;
  }

  change(index: number, how: SelectionChange, listed: number): void {
    const { indexes, anchor } = this;
    if (how === 'extend') {
      this.indexes = range(Math.min(anchor, index), Math.abs(index - anchor) + 1);
      return;
    }
    this.anchor = index;
    const kept = how === 'replace' ? [] : indexes === 'all' ? range(0, listed) : indexes;
    this.indexes = kept.includes(index)
      ? kept.filter((other) => other !== index)
      : [...kept, index].sort((one, other) => one - other);
  }
}

function range(first: number, length: number): number[] {
  return Array.from({ length }, (_, at) => first + at);
}
