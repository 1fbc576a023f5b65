import { expect, test } from 'vitest';
import { hasRoomAround } from '../../src/renderer/source/window-changes';

const page = { from: 100_000, to: 180_000, atStart: false };

test.each([
  ['in its middle', 140_000, 900_000, true],
  ['near its start', 101_000, 900_000, false],
  ['near its end', 179_000, 900_000, false],
  ['at the end of the file', 180_000, 180_000, true],
  ['past the size that was last reported', 185_000, 180_000, false],
])('a window and an offset %s', (_, offset, size, expected) => {
  expect(hasRoomAround(page, offset, size)).toBe(expected);
});
