import { expect, test } from 'vitest';
import { tally } from '../../src/renderer/find/tally';
import {
  blockBetween,
  columnsBetween,
  edgesOf,
  leftToShow,
} from '../../src/renderer/table/geometry';

const EDGES = edgesOf([100, 50, 400, 100]);

test('only the columns in a stretch of pixels are drawn', () => {
  expect(columnsBetween(EDGES, -400, 120)).toEqual({ first: 0, count: 2 });
  expect(columnsBetween(EDGES, 150, 9000)).toEqual({ first: 2, count: 2 });
  expect(columnsBetween(edgesOf([]), 0, 100)).toEqual({ first: 0, count: 0 });
});

test('a column is scrolled to by the least amount, and a wide one to its start', () => {
  const view = { left: 20, width: 200 };
  expect([0, 1, 2, 3].map((column) => leftToShow(EDGES, column, view))).toEqual([0, 20, 150, 450]);
});

test('a range can be selected from any corner', () => {
  expect(blockBetween({ index: 5, column: 1 }, { index: 2, column: 3 })).toEqual({
    rows: { first: 2, count: 4 },
    columns: { first: 1, count: 3 },
  });
});

test('a count that is not final says so', () => {
  expect(tally({ state: 'done', count: 1204 }, 2)).toBe('3 of 1,204');
  expect(tally({ state: 'cancelled', count: 1204 }, -1)).toBe('1,204+ results');
  expect(tally({ state: 'running', count: 0 }, -1)).toBe('');
});
