import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  maxTop,
  positionOfThumb,
  rowsOnScreen,
  rowsToFetch,
  thumbOf,
  topToShow,
} from '../../src/renderer/list/scrolling';

const viewports = fc
  .tuple(fc.integer({ min: 1, max: 2e9 }), fc.integer({ min: 22, max: 4000 }), fc.nat(1000))
  .map(([length, pixels, place]) => {
    const visible = pixels / 22;
    return { length, visible, top: (maxTop({ length, visible }) * place) / 1000 };
  });

test('the ends of the scrollbar are the first and the last of 20 million rows', () => {
  const [length, visible, track] = [20_000_000, 30.5, 671];
  const { size } = thumbOf(0, visible / length, track);
  const rowsAt = (start: number) =>
    rowsOnScreen({
      length,
      visible,
      top: positionOfThumb(start, size, track) * maxTop({ length, visible }),
    });
  expect(size).toBe(28);
  expect(rowsAt(-40)).toEqual({ first: 0, count: 31 });
  expect(rowsAt(track)).toEqual({ first: length - 31, count: 31 });
  expect(positionOfThumb(thumbOf(0.37, visible / length, track).start, size, track)).toBeCloseTo(
    0.37,
  );
});

test('any row can be brought wholly into view, and is among those fetched', () => {
  fc.assert(
    fc.property(
      viewports,
      fc.nat(),
      fc.constantFrom('nearest', 'centre'),
      (viewport, pick, align) => {
        const row = pick % viewport.length;
        const top = topToShow(row, viewport, align);
        expect(top).toBeGreaterThanOrEqual(0);
        expect(top).toBeLessThanOrEqual(Math.min(row, maxTop(viewport)));
        expect(top + viewport.visible).toBeGreaterThan(row + 0.999);
        const [shown, fetched] = [rowsOnScreen, rowsToFetch].map((rows) =>
          rows({ ...viewport, top }),
        );
        expect(fetched.first).toBeLessThanOrEqual(shown.first);
        expect(fetched.first + fetched.count).toBeGreaterThanOrEqual(shown.first + shown.count);
      },
    ),
    { seed: 1 },
  );
});

test('a row in view stays put, and one just outside moves the view by a row', () => {
  const viewport = { top: 100, visible: 20, length: 1000 };
  expect(topToShow(119, viewport, 'centre')).toBe(100);
  expect(topToShow(120, viewport, 'nearest')).toBe(101);
  expect(topToShow(500, viewport, 'centre')).toBe(491);
});
