import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { PullParser } from '../../../src/core/api/pull/pull-parser';
import type { Token } from '../../../src/core/api/pull/token';
import { oddDocument, realisticDocument } from '../../support/documents';
import { bytesOf, EVERYTHING, tokensOf } from '../../support/parse';
import { seeded } from '../../support/random';

const brief = (token: Token) =>
  'name' in token
    ? `${token.type} ${token.name}`
    : 'text' in token
      ? `${token.type} ${token.text}`
      : token.type;
const texts = (tokens: Token[]) => tokens.flatMap((token) => ('text' in token ? [token.text] : []));

test('every kind of token has its line, column and offset', () => {
  const xml =
    '\ufeff<?xml version="1.0"?>\r\n<!DOCTYPE a>\r<a>🌳<b/><![CDATA[x]]>\n<!--c--><?p d?></a>';
  const tokens = tokensOf(xml).filter((token) => !(token.type === 'text' && token.isWhitespace));
  expect(
    tokens.map(({ type, line, column, offset }) => `${type} ${line}:${column} ${offset}`),
  ).toEqual([
    'documentStart 1:1 0',
    'declaration 1:1 3',
    'doctype 2:1 26',
    'elementStart 3:1 39',
    'text 3:4 42',
    'elementStart 3:5 46',
    'elementEnd 3:5 46',
    'cdata 3:9 50',
    'comment 4:1 64',
    'processingInstruction 4:9 72',
    'elementEnd 4:16 79',
    'documentEnd 4:20 83',
  ]);
});

test('positions agree with counting the text before each token', () => {
  for (let seed = 0; seed < 200; seed++) {
    const bytes = Buffer.from(oddDocument(seeded(seed)));
    for (const { line, column, offset } of tokensOf(bytes, { ...EVERYTHING, maxTextLength: 3 })) {
      const lines = bytes
        .toString('utf8', 0, offset)
        .replace(/^\ufeff/, '')
        .split(/\r\n?|\n/);
      expect([line, column]).toEqual([lines.length, [...lines.at(-1)!].length + 1]);
    }
  }
});

test('names, namespaces, attributes and text agree with saxes', () => {
  for (let seed = 0; seed < 60; seed++) {
    const xml = realisticDocument(seeded(seed));
    const expected: unknown[] = [];
    const saxes = new SaxesParser({ xmlns: true });
    saxes.ENTITIES.press = 'Willow Press';
    saxes.on('opentag', (tag) =>
      expected.push([
        tag.uri,
        tag.local,
        Object.values(tag.attributes).map((one) => [one.uri, one.name, one.value]),
      ]),
    );
    saxes.on('text', (text) => expected.push(text));
    saxes.write(xml).close();
    const actual = tokensOf(xml).flatMap<unknown>((token) => {
      if (token.type !== 'elementStart') return token.type === 'text' ? [token.text] : [];
      return [
        [
          token.namespace,
          token.localName,
          [...token.attributes].map((one) => [one.namespace, one.name, one.value]),
        ],
      ];
    });
    expect(actual).toEqual(expected);
  }
});

test('by default comments, prolog and epilog are skipped, and white space is not', () => {
  const xml = '<?xml version="1.0"?><?a?> <r> <!--c--><?b?></r> <!--d-->';
  expect(tokensOf(xml, {}).map(brief)).toEqual([
    'documentStart',
    'elementStart r',
    'text  ',
    'processingInstruction',
    'elementEnd r',
    'documentEnd',
  ]);
});

test('skipping white space spares the blank part of a longer text', () => {
  const padded = `${' '.repeat(70_000)}x${' '.repeat(70_000)}`;
  expect(texts(tokensOf(`<r> <a>${padded}</a>\n</r>`, { skipWhitespace: true })).join('')).toBe(
    padded,
  );
});

test('text comes in blocks that split no character, reference or line end', () => {
  const tokens = tokensOf(`<r>${'a🌳&amp;\r\n'.repeat(30_000)}</r>`, {});
  expect(texts(tokens).every((text) => text.length <= 16_384 && text.isWellFormed())).toBe(true);
  expect(texts(tokens).join('')).toBe('a🌳&\n'.repeat(30_000));
  expect(texts(tokensOf(`<r>${'ab'.repeat(100_000)}</r>`, { maxTextLength: 0 }))).toEqual([
    'ab'.repeat(100_000),
  ]);
});

test('comments and references have a maximum length', () => {
  expect(() =>
    tokensOf('<r><!--12345--></r>', { skipComments: false, maxCommentLength: 4 }),
  ).toThrow(/1:4: this comment is longer than 4/);
  expect(tokensOf('<r><!--12345--></r>', { maxCommentLength: 4 })).toHaveLength(4);
  expect(() => tokensOf('<r>&#x00041;</r>', { maxReferenceLength: 8 })).toThrow(
    /reference is longer than 8/,
  );
});

test('a strict parser delivers what comes before the first error, and then throws it', () => {
  const parser = new PullParser({ name: 'menu.xml' });
  parser.write(bytesOf('<r><a/>\n<b>&</b></r>'));
  parser.end();
  const delivered: string[] = [];
  expect(() => {
    for (;;) delivered.push(parser.next()!.type);
  }).toThrow(/^menu.xml:2:4: "&" starts a reference/);
  expect(delivered).toEqual([
    'documentStart',
    'elementStart',
    'elementStart',
    'elementEnd',
    'text',
    'elementStart',
  ]);
});

test('a token is delivered as soon as its bytes have come, and none after the end', () => {
  const parser = new PullParser();
  parser.write(bytesOf('<r><a'));
  expect([parser.next(), parser.next(), parser.next()].map((token) => token?.type)).toEqual([
    'documentStart',
    'elementStart',
    undefined,
  ]);
  parser.write(bytesOf('/></r>'));
  parser.end();
  while (!parser.isDone) parser.next();
  expect(() => parser.next()).toThrow(/after the end/);
});

test.each([
  '<s>x<t><u/></t>y</s>',
  '<s/>',
  '<s> <t>x</t></s>',
  `<s>${'<t>x</t>'.repeat(50_000)}</s>`,
])('skipping a subtree leads to its end', (subtree) => {
  const parser = new PullParser();
  parser.write(bytesOf(`<r>${subtree}\n<z/></r>`));
  parser.end();
  while (brief(parser.next()!) !== 'elementStart s');
  parser.skipSubtree();
  expect(brief(parser.next()!)).toBe('elementEnd s');
  parser.next();
  expect(parser.next()).toMatchObject({ name: 'z', line: 2, column: 1 });
});

test.each(['\u1680', '\ufeff'])('an entity with %j in its name is expanded', (character) => {
  const name = `a${character}b`;
  const xml = `<!DOCTYPE r [<!ENTITY ${name} "x">]><r>12&${name};</r>`;
  const tokens = [...PullParser.from(xml, { maxTextLength: 5 })];
  expect(tokens.map((token) => (token.type === 'text' ? token.text : '')).join('')).toBe('12x');
});

test('a token that is kept gives its attributes after the parser has moved on, or closed', () => {
  const valuesOf = (token: Token) =>
    token.type === 'elementStart' ? [[...token.attributes].map(({ value }) => value).join()] : [];
  const expected = Array.from({ length: 20_000 }, (_, n) => `${n},${n % 2 ? 'é' : 'e'}<${n}`);
  const tags = expected.map(
    (pair) => `<a n="${pair.replace(',', '" v="').replace('<', '&lt;')}"/>`,
  );
  const kept = [...PullParser.from(`<r>${tags.join('')}</r>`)];
  expect(kept.flatMap(valuesOf).slice(1)).toEqual(expected);

  const closed = PullParser.from('<a k="first"><b/></a>');
  const [, start] = closed;
  expect([...PullParser.from('<a k="other"/>')].flatMap(valuesOf)).toEqual(['other']);
  expect(valuesOf(start)).toEqual(['first']);
});
