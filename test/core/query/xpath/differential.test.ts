import { ParseOption, XmlDocument } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { AXES } from '../../../../src/core/query/xpath/syntax/expression';
import { readerOf } from '../../../support/parse';
import { seeded } from '../../../support/random';
import { expressionMaker, NAMESPACES, queryDocument } from './generators';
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
