import { expect, test } from 'vitest';
import { pathOf } from '../../../src/core/xpath/path-of';
import type { TreeNode } from '../../../src/core/index/child-list';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { readerOf, type Xml } from '../../support/parse';
import { seeded } from '../../support/random';
import { queryDocument } from './generators';
import { nodesOf } from './support';

function expectEveryPathToFindItsNode(xml: Xml, label: string) {
  const reader = readerOf(xml);
  const { index } = reader;
  const all = nodesOf(reader, '/ | //node() | //@* | /*/namespace::*');
  const hasEntities = all.document.reader !== reader;
  for (let row = 0; row < index.count; row++) {
    const nodes: TreeNode[] = [];
    if (!['doctype', 'declaration'].includes(index.kind(row))) nodes.push({ row, part: 'node' });
    if (index.hasTextBefore(row)) nodes.push({ row, part: 'textBefore' });
    if (index.hasTextAtEnd(row)) nodes.push({ row, part: 'textAtEnd' });
    for (const node of nodes) {
      const path = pathOf(reader, node);
      const { from, to } = reader.spanOf(node);
      const span = hasEntities && node.part !== 'node' ? { from } : { from, to };
      expect(nodesOf(reader, path).slice(0, 2), `${label} ${path}`).toMatchObject([span]);
    }
  }
  for (let at = 0; at < all.length; at++) {
    const path = all.path(at);
    expect(nodesOf(reader, path).slice(0, 2), `${label} ${path}`).toEqual([all.at(at)]);
  }
}

test.each([
  '<r xmlns:p="1"><p:a/><p:a xmlns:p="2"/><q:a xmlns:q="1"/><a xmlns="1"/><a/><a xmlns="2"/></r>',
  '<r xmlns="1" xmlns:p="1" xmlns:q="1" p:k="1" q:k="2" k="3" k="4"><a/><p:a/><u:a/></r>',
  '<r><1a/><a:b:c/><:a/><a:/><a/><1a/><text/><div/><xml:a/><xmlns:a/></r>',
  'before<a/>\n<!--c-->between<a/>after',
  '<!DOCTYPE r [<!ENTITY e "<b/>t">]><r>&e;<b/>x&e;<b/>&e;</r>',
])('a path finds exactly its node in %s', (xml) => {
  expectEveryPathToFindItsNode(xml, '');
});

test('a path finds exactly its node in seeded documents, sound and broken', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const random = seeded(seed);
    const xml = [oddDocument, realisticDocument, () => queryDocument(random, 20)][seed % 3](random);
    expectEveryPathToFindItsNode(seed % 2 ? xml : mutated(random, xml), `seed ${seed}`);
  }
});

test('a path is plain wherever that is safe', () => {
  const reader = readerOf('<r xmlns="1" xmlns:c="2"><a/><c:a/><a><b/></a></r>');
  expect([3, 5].map((row) => pathOf(reader, { row, part: 'node' }))).toEqual([
    '/r/c:a',
    '/r/a[2]/b',
  ]);
});

test('a position among many siblings is right in whatever order it is asked for', () => {
  const reader = readerOf(`<r>${'<a/><b/>'.repeat(2000)}</r>`);
  const random = seeded(1);
  for (let turn = 0, place = 1; turn < 300; turn++) {
    place = random.chance(0.7) ? Math.min(2000, place + random.below(40)) : 1 + random.below(2000);
    expect(pathOf(reader, { row: 2 * place, part: 'node' })).toBe(`/r/a[${place}]`);
  }
});
