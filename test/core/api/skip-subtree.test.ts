import { expect, test } from 'vitest';
import { PullParser, type Token } from '../../../src/core';
import { mutated, oddDocument } from '../../support/documents';
import { EVERYTHING, inChunks } from '../../support/parse';
import { seeded } from '../../support/random';

const WITH_ENTITIES = `<!DOCTYPE r [<!ENTITY in "a<x>b<y/> </x>c"><!ENTITY out " <p q='1'>&in;&in;<z/></p>d">]>
<r> <s>&out;<e/> <e/>long text<![CDATA[long data]]>&in;</s> <e/>&out; <t> <u> </u></t></r>`;

test('skipping after any token gives the same tokens, less the rest of the open element', () => {
  for (let seed = 0; seed < 250; seed++) {
    const random = seeded(seed);
    const sound = seed % 2 ? WITH_ENTITIES : oddDocument(random);
    const xml = seed % 3 ? sound : mutated(random, sound);
    const options = {
      ...EVERYTHING,
      recover: true,
      encoding: 'UTF-8',
      maxTextLength: random.pick([0, 3, 99]),
      skipWhitespace: seed % 7 === 0,
    };
    const sizes = [random.pick([1, 7, Infinity])];
    const all = [...PullParser.from(inChunks(xml, sizes), options)];
    const parser = PullParser.from(inChunks(xml, sizes), options);
    const expected: Token[] = [];
    const actual: Token[] = [];
    for (let at = 0; at < all.length;) {
      expected.push(all[at++]);
      actual.push(parser.next()!);
      if (parser.depth === 0 || random.below(6) > 0) continue;
      parser.skipSubtree();
      if (seed % 5 === 0) parser.skipSubtree();
      for (let inside = 0; all[at].type !== 'elementEnd' || inside-- > 0; at++)
        if (all[at].type === 'elementStart') inside++;
    }
    expect(JSON.stringify(actual), `seed ${seed}`).toBe(JSON.stringify(expected));
  }
});

test('with no element open it is refused, and no token is lost', () => {
  const parser = PullParser.from(' <r/>', { skipProlog: false });
  parser.next();
  parser.next();
  expect(() => parser.skipSubtree()).toThrow('No element is open');
  expect([...parser].map(({ type }) => type)).toEqual([
    'elementStart',
    'elementEnd',
    'documentEnd',
  ]);
});

test('a fault in a skipped subtree is still thrown', () => {
  const parser = PullParser.from('<r><a>&</a></r>');
  parser.next();
  parser.next();
  parser.skipSubtree();
  expect(() => parser.next()).toThrow(/1:7/);
});

test('a recovering parser gets past an entity that holds itself', () => {
  const parser = PullParser.from('<!DOCTYPE r [<!ENTITY a "<b/>&a;&a;">]><r>&a;</r>', {
    recover: true,
  });
  expect([...parser].at(-1)!.type).toBe('documentEnd');
  expect(parser.findings().countsByCode).toHaveProperty('recursive-entity');
});
