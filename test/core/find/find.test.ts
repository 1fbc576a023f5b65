import { expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import type { FindCheckpoint, FindMatch } from '../../../src/core/find/find';
import { find, type FindQuery } from '../../../src/core/view/search';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { IndexBuilder } from '../../../src/core/index/index-builder';
import { NodeIndex } from '../../../src/core/index/node-index';
import { wholeText } from '../../../src/core/scan/segments/segmented-reading';
import { memorySource } from '../../../src/core/text/byte-source';
import { looksLikeXPath } from '../../../src/core/find/guess-mode';
import { XPathError } from '../../../src/core/xpath/error';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { bytesOf, readerOf, type Xml } from '../../support/parse';
import { seeded } from '../../support/random';

function matchesOf(xml: Xml, query: FindQuery) {
  const matches: FindMatch[] = [];
  const { count } = finish(find(readerOf(xml), query, (match) => matches.push(match)));
  expect(count).toBe(matches.length);
  return matches;
}

const sourcesOf = (xml: Xml, query: FindQuery) =>
  matchesOf(xml, query).map(({ from, to }) =>
    Buffer.from(bytesOf(xml).subarray(from, to)).toString(),
  );

const CASE = { ignoreCase: true };
const ACCENTS = { ignoreAccents: true };
const FORM = { ignoreNormalForm: true };
const REGEX = { mode: 'regex' } as const;

test.each([
  ['<a k="&#38;">x &amp; <![CDATA[&amp;]]></a>', '&', {}, ['&#38;', '&amp;', '&']],
  ['<a>&amp;</a>', 'amp', {}, []],
  ['<a>t<![CDATA[e]]>&#x61;</a>', 'tea', {}, ['t<![CDATA[e]]>&#x61;']],
  ['<a k="x\r\ny">x\r\ny x y</a>', 'x y', {}, ['x\r\ny', 'x y']],
  [
    '<!DOCTYPE a [<!ENTITY e "tea"><!ENTITY m "<b>tea</b>">]><a>&e;&m;</a>',
    'tea',
    {},
    ['&e;', '&m;'],
  ],
  ['<a>😀é😀x</a>', '😀x', {}, ['😀x']],
  ['<a>Straße STRASSE</a>', 'strasse', CASE, ['Straße', 'STRASSE']],
  ['<a>ΟΔΟΣ οδος</a>', 'οδοσ', CASE, ['ΟΔΟΣ', 'οδος']],
  ['<a>café cafe\u0301 cafe CAFÉ</a>', 'cafe', ACCENTS, ['café', 'cafe\u0301', 'cafe']],
  ['<a>Łódź</a>', 'lodz', { ...ACCENTS, ...CASE }, ['Łódź']],
  ['<a>café cafe\u0301 cafe</a>', 'café', FORM, ['café', 'cafe\u0301']],
  ['<a>café cafe\u0301 cafe</a>', 'cafe', FORM, ['cafe']],
  ['<a>café cafe\u0301</a>', 'café', {}, ['café']],
  ['<a>\u1112\u1161\u11ab 하 ﬁn</a>', '한', FORM, ['\u1112\u1161\u11ab']],
  ['<a>か が ｶﾞ ガ</a>', 'ガ', ACCENTS, ['ｶﾞ', 'ガ']],
  ['<a k="A-17">a-1 &#65;-2</a>', 'A\\-\\d+', REGEX, ['A-17', '&#65;-2']],
  ['<a><b>tea</b><b>teapot</b></a>', '^TEA$', { ...REGEX, ...CASE }, ['tea']],
  ['<a>née nee</a>', 'né+', { ...REGEX, ...ACCENTS }, ['née', 'nee']],
  ['<a>bxb</a>', 'x*', REGEX, ['x']],
  ['<a><b k=tea/></a>', 'tea', {}, ['tea']],
  ['<a><b k="1"/></a>', '//@k', { mode: 'xpath' } as const, ['k="1"']],
])('in %s, %s with %j', (xml, pattern, options, expected) => {
  expect(sourcesOf(xml, { pattern, ...options })).toEqual(expected);
});

test('a search keeps to the parts asked for, in document order', () => {
  const xml = '<x x="x">x<!--x--><?x x?></x>';
  const kinds = (within: FindQuery['within']) =>
    matchesOf(xml, { pattern: 'x', within }).map(({ kind, from }) => `${kind} ${from}`);
  expect(kinds(['names'])).toEqual(['element 1', 'attribute 3', 'processingInstruction 20']);
  expect(kinds(['attributes'])).toEqual(['attribute 6']);
  expect(kinds(['text'])).toEqual(['text 9', 'comment 14', 'processingInstruction 22']);
});

test('a match has its tree node and a preview that marks it', () => {
  const [match] = matchesOf(`<a><b>${'word '.repeat(50)}salt &amp;\n pepper</b></a>`, {
    pattern: 't &',
  });
  expect(match).toMatchObject({ row: 2, part: 'node' });
  expect(match.preview).toMatch(/^….* salt & pepper$/);
  expect(match.preview.slice(match.previewFrom, match.previewTo)).toBe('t &');
});

test('matches stream while the job runs, and those past the limit are counted', () => {
  const listed: FindMatch[] = [];
  const reader = readerOf(`<r>${'<a>some tea</a>'.repeat(50_000)}</r>`);
  const job = find(reader, { pattern: 'tea' }, (match) => listed.push(match), { maxListed: 10 });
  expect(job.next().done).toBe(false);
  expect(listed).toHaveLength(10);
  expect(finish(job).count).toBe(50_000);
});

test('skipping bytes never loses a match', () => {
  let total = 0;
  for (let seed = 1; seed <= 300; seed++) {
    const random = seeded(seed);
    const sound = (seed % 2 ? oddDocument : realisticDocument)(random);
    const xml = seed % 3 ? sound : mutated(random, sound);
    const value = random.pick(matchesOf(xml, { pattern: '[^]{2,20}', ...REGEX }))?.preview ?? 'a';
    const start = random.below(4);
    const text =
      Array.from(value)
        .slice(start, start + 1 + random.below(6))
        .join('') || 'e';
    const pattern = text.replace(/[^\p{L}\p{N}\P{ASCII}]/gu, '\\$&');
    const options = { ...REGEX, ...random.pick([{}, CASE, ACCENTS, FORM]) };
    // Nothing in a group counts as certain, so this search reads every value.
    const everywhere = matchesOf(xml, { pattern: `(?:${pattern})`, ...options });
    expect(matchesOf(xml, { pattern, ...options }), `seed ${seed}`).toEqual(everywhere);
    total += everywhere.length;
  }
  expect(total).toBeGreaterThan(500);
});

test('a bad regular expression is explained', () => {
  expect(() => matchesOf('<a/>', { pattern: 'a(', ...REGEX })).toThrow(XPathError);
});

test('XPath is told from text', () => {
  const isXPath = (text: string) => looksLikeXPath(text, [{ name: 'tokenize' }]);
  const paths = ['//a', '(/a)[1]', 'count(//a)', 'tokenize("a b")', 'for $a in', 'let $a', 'if (1'];
  const values = ['(1 to 5)', "('a', 'b')", 'map {', 'xs:date(', '(: note :) 1', '\n//a'];
  expect([...paths, ...values].filter((text) => !isXPath(text))).toEqual([]);
  const texts = [
    'tea',
    'and/or',
    'alert(1)',
    'for you',
    '(555) 123',
    '@name',
    '1 to 5',
    'xs:element',
  ];
  expect(texts.filter(isXPath)).toEqual([]);
});

/** Searches after each step of the indexing, going on from the last checkpoint. */
function searchWhileIndexing(xml: string, query: FindQuery) {
  const source = memorySource(bytesOf(xml));
  const builder = new IndexBuilder(wholeText(source), {}, { segmentBytes: 4096 });
  const index = new NodeIndex();
  const indexing = builder.run();
  const matches: FindMatch[] = [];
  const kept: number[] = [];
  let resume: FindCheckpoint | undefined;
  for (let isPartial = true; isPartial;) {
    isPartial = !indexing.next().done;
    index.apply(builder.takeUpdate());
    if (index.rowCount === 0) continue;
    const onStart = (count: number) => kept.push((matches.length = count));
    const reader = new DocumentReader(index, source);
    const summary = finish(
      find(reader, query, (match) => matches.push(match), { isPartial, resume, onStart }),
    );
    expect(summary.count).toBe(matches.length);
    resume = summary.checkpoint;
  }
  return { matches, kept };
}

const ITEMS = Array.from(
  { length: 300 },
  (_, at) =>
    `<i k="${at % 7 ? 'x' : 'tea'}">${'.'.repeat(9000 + (at % 97))}tea<!--tea--><b/></i>tea\n`,
).join('');

test.each([
  ['a sound document', `<list>${ITEMS}</list>`, true],
  ['an unclosed element', `<list>\n<i>tea\n${ITEMS}</list>`, false],
  [
    'a late entity with markup',
    `<!DOCTYPE list [<!ENTITY m "<b>tea</b>">]><list>${ITEMS}&m;</list>`,
    false,
  ],
])('a search that follows the index of %s ends as one made afterwards', (_, xml, resumes) => {
  for (const query of [{ pattern: 'tea' }, { pattern: '[a-z]{3}', ...REGEX }]) {
    const { matches, kept } = searchWhileIndexing(xml, query);
    expect(matches).toEqual(matchesOf(xml, query));
    expect(Math.max(...kept)).toBeGreaterThan(0);
    expect(kept.at(-1)! > 0 && !kept.slice(kept.findIndex((count) => count > 0)).includes(0)).toBe(
      resumes,
    );
  }
});
