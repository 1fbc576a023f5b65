import { ParseOption, XmlDocument } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { AXES } from '../../../src/core/xpath/node-sets/expression';
import { readerOf } from '../../support/parse';
import { seeded } from '../../support/random';
import { expressionMaker, NAMESPACES, queryDocument } from './generators';
import { ENDINGS, LONG_AXES, PREDICATES, SHAPES, USES } from './long-axes';
import { nodesOf, textOf } from './support';

const FUNCTIONS =
  'last position count id local-name namespace-uri name string concat starts-with contains ' +
  'substring-before substring-after substring string-length normalize-space translate boolean ' +
  'not true false lang number sum floor ceiling round';
const option =
  ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_DTDATTR | ParseOption.XML_PARSE_NOCDATA;
/** It follows the declaration and the DOCTYPE. */
const ROOT_ROW = 3;
const ROUNDS = 48;

/** libxml2 takes the text of declared entities for part of the document, so they are dropped once used. */
function oracleFor(xml: string) {
  const first = XmlDocument.fromString(xml, { option });
  const expanded = first.toString({ format: false }).replace(/^<!ENTITY .*\n/gm, '');
  first.dispose();
  return XmlDocument.fromString(expanded, { option });
}

/** Tells a node from all others: its name, its depth, and how many nodes stand before it. */
const identity = (node: string) =>
  `concat(name(${node}), ' ', count(${node}/ancestor::node()), ' ', count(${node}/preceding::node()), ' ', ${node})`;

test('random expressions give what libxml2 gives, over every axis and function', () => {
  const used = new Set<string>();
  const differences: object[] = [];
  let found = 0;
  for (let seed = 1; seed <= ROUNDS && differences.length < 5; seed++) {
    const random = seeded(seed);
    // Large documents bring in the lists and caches, and get simpler expressions.
    const isLarge = seed % 6 === 0;
    const xml = queryDocument(random, isLarge ? 110 : 14);
    const reader = readerOf(xml);
    // libxml2 starts from the root element.
    const options = { strict: true, namespaces: NAMESPACES, contextRow: ROOT_ROW };
    const oracle = oracleFor(xml);
    const compare = (expression: string, ours = textOf(reader, expression, options)) => {
      const theirs = oracle.eval(`string(${expression})`, NAMESPACES);
      if (ours !== theirs) differences.push({ seed, expression, ours, theirs });
      return ours === theirs;
    };
    const make = expressionMaker(random, used);
    for (let turn = 0; turn < 40; turn++) {
      const expression = make.nodes(isLarge ? 1 : 2);
      const { length } = nodesOf(reader, expression, options);
      if (compare(`count(${expression})`, String(length)) && length > 0) {
        found++;
        compare(identity(`(${expression})[${1 + random.below(length)}]`));
      }
      compare(`string(${make.value(isLarge ? 1 : 3)})`);
    }
    oracle.dispose();
  }
  expect(differences).toEqual([]);
  expect(found).toBeGreaterThan(ROUNDS * 15);
  expect([...AXES, ...FUNCTIONS.split(' ')].filter((name) => !used.has(name))).toEqual([]);
});

/** Counting the context nodes that give each of these shows a difference at any one of them. */
const TALLIES = ['string(%) = "2"', 'string(%) = "a"', '% mod 2 = 1', '% mod 3 = 1'];

test('long axes give what libxml2 gives, from every node', () => {
  const differences: object[] = [];
  const shapes = Object.values(SHAPES);
  let found = 0;
  for (let seed = 1; seed <= ROUNDS && differences.length < 5; seed++) {
    const random = seeded(seed);
    const { pick, chance } = random;
    const xml = seed % 3 === 0 ? queryDocument(random, 60) : pick(shapes)(pick([24, 36, 52]));
    const reader = readerOf(xml);
    const oracle = oracleFor(xml);
    for (let turn = 0; turn < 14; turn++) {
      const test = seed % 3 === 0 ? pick(['*', 'node()']) : pick(['a', 'a', '*']);
      const predicate = chance(0.7) ? pick(PREDICATES) : '';
      const ending = pick([
        ...ENDINGS,
        '',
        '//b',
        `/${pick(LONG_AXES.slice(0, 8))}::b`,
        '/following::a',
      ]);
      const path = `${pick(LONG_AXES)}::${test}${predicate}${ending}`;
      const value = pick(USES).replaceAll('%', path);
      const tallies = TALLIES.map((tally) => `count(//*[${tally.replace('%', `(${value})`)}])`);
      const some = `//*[@k = ${random.below(3)}]/${path}`;
      const expression = `concat(${[`count(${some})`, ...tallies].join(', " ", ')})`;
      const ours = textOf(reader, expression, { strict: true });
      const theirs = oracle.eval(expression);
      if (ours !== theirs) differences.push({ seed, path, value, ours, theirs });
      if (/ [1-9]/.test(ours)) found++;
    }
    oracle.dispose();
  }
  expect(differences).toEqual([]);
  expect(found).toBeGreaterThan(ROUNDS * 5);
});

test('a search in bytes finds what libxml2 finds, across the edges of elements too', () => {
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = seeded(seed);
    const xml = queryDocument(random, 30);
    const [reader, oracle] = [readerOf(xml), oracleFor(xml)];
    const all = Array.from(textOf(reader, 'string(/)'));
    for (let turn = 0; turn < 8; turn++) {
      const from = random.below(all.length);
      const part = all.slice(from, from + 1 + random.below(4)).join('');
      const nodes = random.pick(['//*', '//node()', '//@*', '/self::node()']);
      const test = random.pick(['contains(., %)', 'contains(*, %)', 'starts-with(., %)', '. = %']);
      const expression = `count(${nodes}[${test.replace('%', `"${part}"`)}])`;
      expect(Number(textOf(reader, expression)), expression).toBe(oracle.eval(expression));
    }
    oracle.dispose();
  }
});
