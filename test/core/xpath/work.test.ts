import { describe, expect, test } from 'vitest';
import { QueryCancelled } from '../../../src/core/xpath/error';
import { evaluateXPath } from '../../../src/core/xpath/evaluate';
import { readerOf } from '../../support/parse';
import { ENDINGS, LONG_AXES, PREDICATES, SHAPES, USES } from './long-axes';
import { run, textOf } from './support';

describe('work grows in step with the document', () => {
  const COUNT = 10_000;
  const items = Array.from({ length: COUNT }, (_, at) => `<a k="${at >> 1}">${at}</a>`);
  const wide = readerOf(`<r>${items.join('')}<z k="7"/></r>`);
  const deep = readerOf(`${'<a>'.repeat(COUNT)}<z>x</z>${'</a>'.repeat(COUNT)}`);

  /** The poll comes after a fixed amount of work, so counting polls measures work without a clock. */
  const count = (reader: typeof wide, expression: string) => {
    let polls = 0;
    return Number(textOf(reader, `count(${expression})`, { isCancelled: () => ++polls > 30 }));
  };

  test.each([
    ['//a/following::a', COUNT - 1],
    ['//a/preceding::a[1]', COUNT - 1],
    ['//a/following-sibling::z[1]', 1],
    ['//a/preceding-sibling::a', COUNT - 1],
    ['//a/following-sibling::a[position() > 2]', COUNT - 3],
    ['//a/preceding::a[position() > 2]', COUNT - 3],
    ['//a/following::*[last()]', 1],
    ['//a[last()]', 1],
    ['//a[following-sibling::y]', 0],
    ['//a[following::*/@k = "none"]', 0],
    ['//a[count(preceding-sibling::a) = 9]', 1],
    ['//a[not(@k = preceding::a/@k)]', COUNT / 2],
    ['//a[not(. = following-sibling::a)]', COUNT],
    ['//a[@k != following-sibling::a/@k]', COUNT - 2],
    ['//a[. < preceding-sibling::a]', 0],
    ['//a[string(following-sibling::a/@k) = "7"]', 2],
    ['//a[count(preceding::a/@k) = 7]', 1],
    ['//a[@k = //z/@k]', 2],
    ['//a[. = //a/@k]', COUNT / 2],
    ['//a[. > //a/@k]', COUNT - 1],
    ['//a[@k = ../z/@k]', 2],
    ['//a[. = ../a/@k]', COUNT / 2],
    ['//a[../z]', COUNT],
    ['//a[contains(.., "none")]', 0],
    ['//a[count(. | //a[@k > 0]) = count(//a[@k > 0])]', COUNT - 2],
    ['//a[. > sum(../a) div count(../a)]', COUNT / 2],
    ['//a/following::a[position() mod 2 = 0]', COUNT - 2],
    ['//a[sum(preceding-sibling::a) = 6]', 1],
    ['//a[max(following::a/@k) = @k]', 1],
    ['//a[../z/@k != following::z/@k]', 0],
    ['//a[count(preceding-sibling::a | following-sibling::a) > 1]', COUNT],
    ['//a[count(following-sibling::a/following-sibling::a) = 1]', 1],
    ['//a[string(following::a/following::a) = "7"]', 1],
    ['//a[count(following::a/..) = 1]', COUNT - 1],
    ['//a[@k = (preceding::a | following::a)/@k]', COUNT],
    ['//a | //@k | //text()', 3 * COUNT + 1],
  ])('wide: %s', (expression, expected) => {
    expect(count(wide, expression)).toBe(expected);
  });

  test.each([
    ['//a//a', COUNT - 1],
    ['//a//z', 1],
    ['//a/text()', 0],
    ['//a[.//z]', COUNT],
    ['//a/descendant::a[last()]', 1],
    ['//a/ancestor::a', COUNT - 1],
    ['//a/ancestor::*[last()]', 1],
    ['//a[count(ancestor::a) = 9]', 1],
    ['//a[preceding::a]', 0],
    ['//a[. = "x"]', COUNT],
    ['//a[contains(., "x")]', COUNT],
    ['//a/ancestor::a[position() > 2]', COUNT - 3],
    ['//a[count(ancestor::a//z) = 1]', COUNT - 1],
    ['//a[. != ancestor::a]', 0],
    ['//a[lang("en") or namespace-uri()]', 0],
  ])('deep: %s', (expression, expected) => {
    expect(count(deep, expression)).toBe(expected);
  });

  test('the siblings of several ancestors are counted without being merged', () => {
    const grouped = readerOf(SHAPES.grouped(2 * COUNT));
    expect(count(grouped, '//a[count(ancestor-or-self::a/preceding-sibling::a) = 9]')).toBe(4);
  });

  const RUNAWAY = '//a[following::a[position() = -@k]]';

  test('a runaway expression yields, and can be cancelled from outside', () => {
    const job = evaluateXPath(wide, RUNAWAY);
    expect([job.next().done, job.next().done]).toEqual([false, false]);
    expect(() => run(wide, RUNAWAY, { isCancelled: () => true })).toThrow(QueryCancelled);
  });
});

describe.each(LONG_AXES.slice(0, 8))('along %s from every node', (axis) => {
  const SIZE = 2400;
  const isVertical = /^(ancestor|descendant)/.test(axis);
  const reader = readerOf(isVertical ? SHAPES.deep(SIZE) : SHAPES.flat(SIZE));

  /** Visiting every pair of nodes would take about ninety polls. */
  const isCostly = (expression: string) => {
    let polls = 0;
    run(reader, `count(${expression})`, { isCancelled: () => (polls++, false) });
    return polls > 15;
  };

  test('no predicate visits every pair', () => {
    const paths = PREDICATES.map((predicate) => `${axis}::a${predicate}`);
    expect(paths.filter((path) => isCostly(`//a[count(${path}) > 0]/${path}`))).toEqual([]);
  });

  test('no use of the nodes visits every pair', () => {
    const values = USES.map((use, at) => use.replaceAll('%', `${axis}::a${ENDINGS[1 + (at % 3)]}`));
    expect(values.filter((value) => isCostly(`//a[string(${value})]`))).toEqual([]);
  });
});
