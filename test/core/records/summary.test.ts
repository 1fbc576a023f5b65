import { expect, it } from 'vitest';
import { finish } from '../../../src/core/job';
import { summarize } from '../../../src/core/records/summary';
import { oddDocument, realisticDocument } from '../../support/documents';
import { sourceOf } from '../../support/parse';
import { seeded } from '../../support/random';
import { isElement, type Tree, treeByOracle } from '../../support/records';

const summaryOf = (xml: string) => finish(summarize(sourceOf(xml))).summary;

const everyPath = (tree: Tree, parent = ''): string[] => [
  `${parent}/${tree.name}`,
  ...Object.keys(tree.attributes).map((name) => `${parent}/${tree.name}/@${name}`),
  ...tree.content.filter(isElement).flatMap((child) => everyPath(child, `${parent}/${tree.name}`)),
];

it('counts paths as libxml2 does', () => {
  const random = seeded(8);
  for (let turn = 0; turn < 200; turn++) {
    const xml = turn % 2 ? oddDocument(random) : realisticDocument(random);
    const { paths, elements, attributes, depth } = summaryOf(xml);
    const listed = paths.flatMap(({ path, count, attributes: own }) => [
      ...Array(count).fill(path),
      ...own.flatMap(({ name, count }) => Array(count).fill(`${path}/@${name}`)),
    ]);
    const expected = everyPath(treeByOracle(xml));
    expect(listed.sort(), xml).toEqual(expected.sort());
    expect(elements + attributes).toBe(expected.length);
    expect(depth).toBe(Math.max(...expected.map((path) => path.split(/\/(?!@)/).length - 1)));
  }
});

it('gives samples, namespaces and records', () => {
  const values = ['a', 'a', ' b\n &amp; c ', 'x'.repeat(99), 'd'];
  const records = values.map((value) => `<r xmlns:p="urn:p" k="1">${value}</r>`);
  expect(summaryOf(`<l xmlns="urn:d">${records.join('')}</l>`)).toMatchObject({
    records: { path: '/l/r', count: 5 },
    namespaces: [
      { prefix: '', uri: 'urn:d', count: 1 },
      { prefix: 'p', uri: 'urn:p', count: 5 },
    ],
    paths: [
      { path: '/l', depth: 1, offset: 0, samples: [], attributes: [] },
      {
        path: '/l/r',
        offset: 17,
        samples: ['a', 'b & c', `${'x'.repeat(79)}…`],
        attributes: [{ name: 'k', count: 5, samples: ['1'] }],
      },
    ],
  });
});

it('takes a whole run of text as a sample, in however many pieces it comes', () => {
  const long = `start ${'x'.repeat(300_000)} y${'z'.repeat(300_000)}`;
  const xml = `<l><r>x<![CDATA[<y>]]> <!--c-->z<b/>next</r><long>${long}</long></l>`;
  const samples = summaryOf(xml).paths.map((path) => path.samples);
  expect(samples).toEqual([[], ['x<y> z', 'next'], [], [`${long.slice(0, 79)}…`]]);
});

it('lists only so many paths and namespaces, and counts the rest', () => {
  const children = Array.from({ length: 60_000 }, (_, at) => `<n${at} xmlns="urn:${at}"/>`);
  const { paths, namespaces, unlisted } = summaryOf(`<r>${children.join('')}</r>`);
  expect([paths.length, namespaces.length]).toEqual([10_000, 1000]);
  expect(unlisted).toEqual({ elements: 50_001, attributes: 0, namespaces: 59_000 });
});

it('lists only the top of a very deep document', () => {
  const { paths, depth, unlisted } = summaryOf('<a>'.repeat(90_000) + '</a>'.repeat(90_000));
  expect([paths.length, depth, unlisted.elements]).toEqual([1000, 90_000, 89_000]);
});
