import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CLI } from '../../scripts/lib/paths.js';
import { onWindows } from '../node/support';
import { casesOf } from '../support/suites';
import { BROKEN, cliWith, hasScript, jsonLines, LARGE } from './support';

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
  expect(
    cliWith().xylem(['query', '//色[@id eq 1]', 'missing.xml', '--xpath', '1.0']),
  ).toMatchObject({
    status: 2,
    stderr: `xylem: error[XPST0003]: "eq" is not part of XPath 1.0\n  //色[@id eq 1]\n           ^^\nhelp: it came with a later version\nhelp: run it with --xpath 3.1\n`,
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

test.each([
  [['0.1 + 0.2'], '0.30000000000000004\n'],
  [['0.1 + 0.2', '--xpath', '3.1'], '0.3\n'],
  [['reverse(//e), //e/number(@id)'], `<e id="2"/>\n<e id='1'>a &amp; b</e>\n1\n2\n`],
  [
    ['//e/map { "id": @id, "n": [1.50, ()] }'],
    '{"id":"1","n":[1.5,null]}\n{"id":"2","n":[1.5,null]}\n',
  ],
  [['1 to $n', '--var', 'n=2'], '1\n2\n'],
])('query %j prints each item on a line', (args, stdout) => {
  expect(feed().xylem(['query', ...args, 'a.xml'])).toMatchObject({ status: 0, stdout });
});

test('--json has every type, and every digit', () => {
  const all = '9007199254740993, xs:date("2026-01-02"), 1 = 1, "a", [map {}], 0e0 div 0, abs#1';
  expect(feed().xylem(['query', all, 'a.xml', '--json']).stdout.split('\n')).toEqual([
    '{"type":"number","value":9007199254740993}',
    '{"type":"string","value":"2026-01-02","datatype":"xs:date"}',
    '{"type":"boolean","value":true}',
    '{"type":"string","value":"a"}',
    '{"type":"array","value":[{}]}',
    '{"type":"number","value":"NaN"}',
    '{"type":"function","value":"abs#1"}',
    '',
  ]);
});

test('trace() and errors go to standard error, an error with its code', () => {
  const result = feed().xylem(['query', 'xs:integer(trace("x", "seen"))', 'a.xml']);
  expect(result).toMatchObject({ status: 2, stdout: '' });
  expect(result.stderr).toMatch(/^seen.*x.*\nxylem: error\[FORG0001\]: /);
});

test('with several files each result says which, and one that fails stops no other', () => {
  const { xylem } = cliWith({
    'in/a.xml': '<a n="1"/>',
    'in/b.XML': '<a n="x"/>',
    'in/deep/c.svg.gz': gzipSync('<a n="3"/>'),
    'in/notes.txt': 'no XML',
  });
  const [a, b, c] = ['a.xml', 'b.XML', 'deep/c.svg.gz'].map((name) => join('in', name));
  const { status, stdout, stderr } = xylem('query xs:integer(/a/@n) in');
  expect([status, stdout]).toEqual([2, `${a}:1\n${c}:3\n`]);
  expect(stderr).toContain(`${b}: error[FORG0001]`);
  expect(xylem('query //@n in --no-filename').stdout).toBe('1\nx\n3\n');
  expect(xylem('query //@n in/a*').stdout).toBe('1\n');
  expect(jsonLines(xylem(`query count(*) ${c} ${a} --json`).stdout)).toEqual([
    { file: c, type: 'number', value: 1 },
    { file: a, type: 'number', value: 1 },
  ]);
  expect(xylem('query /a[@n=3] in').stderr).toBe('');
  expect(xylem('query /b in').stderr.match(/note: /g)).toHaveLength(1);
});

test('doc() starts from each file, and its nodes say where they are from', () => {
  const { xylem } = cliWith({
    'a/q.xml': '<q/>',
    'a/d': '<d>1</d>',
    'b/q.xml': '<q/>',
    'b/d': '<d>2</d>',
  });
  const lines = jsonLines(xylem('query doc("d")/d a b --json').stdout);
  expect(lines).toMatchObject([
    { value: '1', path: '/d', document: expect.stringMatching(/^file:.*\/a\/d$/) },
    { value: '2', path: '/d', document: expect.stringMatching(/^file:.*\/b\/d$/) },
  ]);
});

test('a folder without XML is an error', () => {
  const { status, stderr } = cliWith({ 'in/a.txt': '' }).xylem('query / in');
  expect(status).toBe(2);
  expect(stderr).toContain('it holds no XML file');
});

test('--standalone prints an element that passes a check', () => {
  const { xylem } = cliWith({
    'a.xml': '<!DOCTYPE a [<!ENTITY e "é">]><a xmlns:p="urn:p"><p:b>&e;</p:b></a>',
  });
  const { stdout } = xylem('query //p:b a.xml --standalone');
  expect(stdout).toBe('<p:b xmlns:p="urn:p">é</p:b>\n');
  expect(xylem('check -', stdout).status).toBe(0);
});

test.each(['', '--json'])('a vast sequence is printed only while it is read: %s', (flag) => {
  const result = feed().shell(`"$XYLEM" query '1 to 2000000000' a.xml ${flag} | head -2`);
  expect(result).toMatchObject({ status: 0, stdout: expect.stringMatching(/2}?\n$/), stderr: '' });
});

test.each(['', '--json'])('so is a vast array: %s', (flag) => {
  const result = feed().shell(`"$XYLEM" query '[1 to 2000000000]' a.xml ${flag} | head -c 40`);
  expect(result).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('[[1,2,'),
    stderr: '',
  });
});

test.skipIf(!hasScript)('a terminal is shown the control characters of a value', () => {
  const command = `'$XYLEM' query 'codepoints-to-string(155), 1' a.xml`;
  expect(feed().shell(`script -qec "${command}" /dev/null`).stdout).toContain('<U+009B>');
});

test.skipIf(onWindows)('Ctrl-C ends a long query, and leaves no temporary file', async () => {
  const { root } = cliWith({ 'a.gz': gzipSync(LARGE) });
  const endless =
    'some $a in trace(1, "started") to 2000000000, $b in 1 to 2000000000 satisfies $a + $b = 0';
  const env = { ...process.env, TMPDIR: root };
  const child = spawn(process.execPath, [CLI, 'query', endless, 'a.gz'], { cwd: root, env });
  const [started] = await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(String(started)).toContain('started');
  expect(readdirSync(root)).toEqual(['a.gz']);
});

test('convert takes its records from XPath 3.1, in its order', () => {
  const { xylem } = cliWith({ 'a.xml': '<a><r d="2026-01-01"/><r d="2026-07-01"/></a>' });
  const csv = (...args) => xylem(['convert', 'a.xml', '--to', 'csv', '--records', ...args]).stdout;
  expect(csv('reverse(//r), //r[2]')).toBe('d\n2026-07-01\n2026-01-01\n2026-07-01\n');
  expect(csv('//r[@d > "2026-06"]', '--xpath', '3.1')).toBe('d\n2026-07-01\n');
});

test('a function can call itself thousands of times, and one that never ends gets an error', () => {
  const sumTo = (start: number) =>
    feed().xylem([
      'query',
      `let $sum := function($sum, $n) { if ($n = 0) then 0 else $n + $sum($sum, $n - 1) } return $sum($sum, ${start})`,
      'a.xml',
    ]);
  expect(sumTo(4000)).toMatchObject({ status: 0, stdout: '8002000\n' });
  expect(sumTo(-1)).toMatchObject({ status: 2, stderr: expect.stringContaining('too deeply') });
});
