import { grouped } from '../diagnostics/wording';
import { type Job, stage } from '../job';
import type { DocumentReader } from '../content/document-reader';
import { decodeUtf8 } from '../text/unicode/utf8';
import { compareNumbers, compareText, numberIn } from '../text/unicode/value-order';
import { RowWalker } from '../content/index-source';
import { CellFiller } from './cells';
import { parseFilter, valuesIn } from './cell-values';
import { ColumnPlan } from './columns';
import { MAX_VIEW_RECORDS } from './limits';
import type { TableLayout } from './table-layout';

export interface ViewRequest {
  readonly sort?: { readonly column: number; readonly descending?: boolean };
  /** All must pass. One without a column looks at every column. */
  readonly filters?: readonly { readonly column?: number; readonly text: string }[];
}

/** Values are ordered by this much of their start, which bounds the memory for keys. */
const MAX_KEY_BYTES = 256;
const MERGES_PER_STEP = 1 << 14;

/** A stable sort that can pause, which the built-in one cannot. */
function* mergeSort(
  count: number,
  compare: (left: number, right: number) => number,
): Job<Uint32Array> {
  let sorted = new Uint32Array(count).map((_, at) => at);
  let spare = new Uint32Array(count);
  const total = count * Math.ceil(Math.log2(Math.max(2, count)));
  let done = 0;
  for (let width = 1; width < count; width *= 2) {
    for (let from = 0; from < count; from += 2 * width) {
      const middle = Math.min(count, from + width);
      const end = Math.min(count, middle + width);
      for (let at = from, left = from, right = middle; at < end; at++) {
        const takesLeft =
          right === end || (left < middle && compare(sorted[left], sorted[right]) <= 0);
        spare[at] = sorted[takesLeft ? left++ : right++];
        if (++done % MERGES_PER_STEP === 0) yield { done, total };
      }
    }
    [sorted, spare] = [spare, sorted];
  }
  return sorted;
}

const HEX = /^[\da-f]*$/i;

/** Codes such as 4e00 and 4e9c, some of which would pass for numbers with an exponent. */
function areHexCodes(keys: readonly string[]): boolean {
  const isTelling = (key: string): boolean => /^\d/.test(key) && Number.isNaN(numberIn(key));
  return keys.every((key) => HEX.test(key)) && keys.some(isTelling);
}

/** Numbers come before text, and empty cells last, whichever the direction. */
function byKeys(
  keys: readonly string[],
  descending = false,
): (left: number, right: number) => number {
  const valueOf = areHexCodes(keys) ? (key: string): number => parseInt(key, 16) : numberIn;
  const numbers = Float64Array.from(keys, valueOf);
  const ranks = Uint8Array.from(keys, (key, at) =>
    key === '' ? 2 : Number.isNaN(numbers[at]) ? 1 : 0,
  );
  const sign = descending ? -1 : 1;
  return (left, right) => {
    if (ranks[left] !== ranks[right]) return ranks[left] - ranks[right];
    if (ranks[left] === 0)
      return sign * compareNumbers(numbers[left], numbers[right], keys[left], keys[right]);
    return keys[left] === keys[right] ? 0 : sign * compareText(keys[left], keys[right]);
  };
}

/** The numbers of the records that pass the filters, in order. A list sorts by its first value. */
export function* arrangeTable(
  reader: DocumentReader,
  layout: TableLayout,
  { sort, filters = [] }: ViewRequest,
): Job<Uint32Array> {
  const { rows } = layout.records;
  if (rows.length > MAX_VIEW_RECORDS)
    throw new RangeError(`A table sorts and filters up to ${grouped(MAX_VIEW_RECORDS)} rows.`);
  const plan = new ColumnPlan(layout.shape);
  const tests = filters.map(({ column, text }) => ({ column, passes: parseFilter(text) }));
  const kept: number[] = [];
  const keys: string[] = [];
  let record = 0;
  const filler = new CellFiller(plan, (cells) => {
    const valuesOf = (column: number, maxBytes = Infinity): string[] => {
      const { bytes, length } = cells[column];
      const levels = plan.levels[column];
      return valuesIn(decodeUtf8(bytes, 0, Math.min(length, maxBytes)), levels);
    };
    const isKept = tests.every(({ column, passes }) =>
      passes(column === undefined ? cells.flatMap((_, at) => valuesOf(at)) : valuesOf(column)),
    );
    if (isKept) kept.push(record);
    if (isKept && sort) keys.push(valuesOf(sort.column, MAX_KEY_BYTES).at(0)?.trim() ?? '');
    record++;
  });
  yield* stage(new RowWalker(reader, filler).walkEach(rows), 0, sort ? 2 : 1);
  if (!sort) return Uint32Array.from(kept);
  const order = yield* stage(mergeSort(kept.length, byKeys(keys, sort.descending)), 1, 2);
  return order.map((at) => kept[at]);
}
