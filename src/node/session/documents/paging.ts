import type { Page, RowRange } from '../../../shared/views';

export interface RowSource<Row> {
  readonly length: number;
  slice(first: number, count: number): readonly Row[];
}

let serial = 0;

export function pageOf<Row>(source: RowSource<Row>, range: RowRange): Page<Row> {
  const { first } = range;
  const { length } = source;
  const count = Math.max(0, Math.min(range.count, length - first));
  return { serial: ++serial, length, first, rows: count > 0 ? source.slice(first, count) : [] };
}

export function rowSource<Entry, Row>(
  list: { readonly length: number; at(line: number): Entry | undefined },
  describe: (entry: Entry) => Row,
): RowSource<Row> {
  return {
    length: list.length,
    slice: (first, count) =>
      Array.from({ length: count }, (_, at) => list.at(first + at))
        .filter((entry) => entry !== undefined)
        .map(describe),
  };
}
