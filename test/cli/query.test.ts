import { expect, test } from 'vitest';
import { casesOf } from '../support/suites';
import { BROKEN, cliWith, jsonLines, LARGE } from './support';

const FEED = `<feed xmlns="urn:a">\n  <e id='1'>a &amp; b</e><!--c-->\n  <e id="2"/>\n</feed>`;
const feed = () => cliWith({ 'a.xml': FEED });

test.each(casesOf('read'))('$about', ({ path, xpath, value }) => {
  expect(cliWith().xylem(['query', xpath, path])).toMatchObject({
    status: 0,
    stdout: `${value}\n`,
  });
});

test('elements print as source, and the rest as values, in document order', () => {
  expect(feed().xylem(['query', '//e | //@id | //e/text() | //comment()', 'a.xml']).stdout).toBe(
    `<e id='1'>a &amp; b</e>\n1\na & b\n<!--c-->\n<e id="2"/>\n2\n`,
  );
});

test('--json gives each node its path and place', () => {
  const { xylem } = feed();
  expect(
    jsonLines(xylem('query //n:e[@id=$id]/@id a.xml --json --ns n=urn:a --var id=2').stdout),
  ).toEqual([
    {
      type: 'attribute',
      name: 'id',
      value: '2',
      path: '/feed/e[2]/@id',
      line: 3,
      column: 6,
      offset: 60,
      endOffset: 66,
    },
  ]);
  expect(jsonLines(xylem('query --json count(//e) -', FEED).stdout)).toEqual([
    { type: 'number', value: 2 },
  ]);
});

test('a fault in the expression gets a caret, before any file is read', () => {
  expect(cliWith().xylem(['query', '//色[@id eq 1]', 'missing.xml'])).toMatchObject({
    status: 2,
    stderr: `xylem: error: "eq" needs XPath 2.0, and this is XPath 1.0\n  //色[@id eq 1]\n           ^^\nhelp: write =\n`,
  });
});

test('an empty result is explained, and is no error', () => {
  const { status, stdout, stderr } = feed().xylem('query /feed/e a.xml --strict');
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr).toContain('feed is in the namespace urn:a');
});

test('a broken file is queried, and its errors are reported', () => {
  const { status, stdout, stderr } = cliWith().xylem('query string(//b) -', BROKEN);
  expect([status, stdout]).toEqual([1, 'salt & pepper\n']);
  expect(stderr).toContain('bare-ampersand');
});

test('an empty file is blamed, and not the prefix that it lacks', () => {
  const { status, stderr } = cliWith({ 'a.xml': '' }).xylem('query //p:a a.xml');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^a.xml:1:1: error\[empty-document/);
});

test('a closed pipe ends quietly', () => {
  const result = cliWith({ 'a.xml': LARGE }).shell('"$XYLEM" query //b a.xml | head -1');
  expect(result).toMatchObject({ status: 0, stdout: '<b>text</b>\n', stderr: '' });
});
