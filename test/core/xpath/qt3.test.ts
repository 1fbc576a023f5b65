import { rmSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { CRASH, qt3Cases } from '../../support/qt3';
import { unpackedSuite } from '../../support/suites';
import { MISSES } from './qt3-misses';

const folder = unpackedSuite('qt3');
const cases = folder ? [...qt3Cases(folder)] : [];
const sets = [...new Set(cases.map(({ set }) => set))];
const listed = MISSES.flatMap(({ cases }) => cases);

describe.skipIf(!folder)('the W3C tests of XPath 3.1', () => {
  afterAll(() => rmSync(folder!, { recursive: true }));

  test('all the cases that apply are run, and at least 99% of them are to pass', () => {
    const names = new Set(cases.map(({ name }) => name));
    expect(cases).toHaveLength(22_003);
    expect(listed.filter((name) => !names.has(name))).toEqual([]);
    expect(listed.length / cases.length).toBeLessThanOrEqual(0.01);
  });

  test.each(sets)('%s misses only what qt3-misses.ts lists', { timeout: 300_000 }, (set) => {
    const surprises = cases
      .filter((one) => one.set === set)
      .flatMap(({ name, run }) => {
        const miss = run();
        if (!miss) return listed.includes(name) ? [`${name} passes: take it off the list`] : [];
        return listed.includes(name) && !miss.includes(CRASH) ? [] : [`${name}: ${miss}`];
      });
    expect(surprises).toEqual([]);
  });
});
