import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { declared, latin1 } from '../core/encoding/support';
import { onWindows } from '../node/support';
import { BROKEN, cliWith, GOOD, hasScript, jsonLines } from './support';

it('passes a good file and explains a broken one', () => {
  const { xylem } = cliWith({ 'good.xml': GOOD, 'bad.xml': BROKEN });
  expect(xylem('check good.xml')).toMatchObject({
    status: 0,
    stdout: 'good.xml: well-formed\n',
    stderr: '',
  });
  const { status, stdout } = xylem('check bad.xml');
  expect(status).toBe(1);
  expect(stdout.split('\n')).toEqual([
    expect.stringMatching(/^bad\.xml:2:9: error\[bare-ampersand\]: ./),
    ' 2 | <b>salt & pepper</b></a>',
    '   |         ^',
    expect.stringMatching(/^help: .*&amp;/),
    '',
    'bad.xml: 1 error',
    '',
  ]);
});

it('gives a JSON line for each file in order, and goes on after a bad one', () => {
  const { xylem } = cliWith({ 'good.xml': GOOD, 'bad.xml': BROKEN });
  const { status, stdout, stderr } = xylem('check bad.xml none.xml --json - good.xml', '');
  const text = expect.any(String);
  const fault = {
    severity: 'error',
    code: 'bare-ampersand',
    message: text,
    help: text,
    line: 2,
    column: 9,
    offset: 12,
  };
  const [bad, none, empty, good] = jsonLines(stdout);
  expect(bad).toEqual({
    file: 'bad.xml',
    encoding: 'UTF-8',
    wellFormed: false,
    valid: null,
    errorCount: 1,
    diagnostics: [fault],
  });
  expect(none).toMatchObject({ file: 'none.xml', wellFormed: null, error: text });
  expect(empty).toMatchObject({ file: '-', diagnostics: [{ code: 'empty-document' }] });
  expect(good).toMatchObject({ wellFormed: true, errorCount: 0 });
  expect(stderr).toBe('xylem: Cannot read none.xml: there is no such file.\n');
  expect(status).toBe(2);
});

it('gives one error for a wrong encoding, and shows the text right', () => {
  const { xylem } = cliWith({
    'label.xml': declared('utf-16', 'Café'),
    'bytes.xml': latin1(declared('UTF-8', 'the miller\x92s caf\xe9')),
  });
  expect(jsonLines(xylem('check --json label.xml bytes.xml').stdout)).toMatchObject([
    { encoding: 'UTF-8', errorCount: 1, diagnostics: [{ line: 1, column: 31 }] },
    { encoding: 'windows-1252', errorCount: 1, diagnostics: [{ line: 2, column: 14 }] },
  ]);
  expect(xylem('check bytes.xml').stdout).toContain('the miller’s café');
  expect(xylem('check bytes.xml --input-encoding cp1252').status).toBe(0);
});

it('reads gzip from standard input, and explains one that is cut off', () => {
  const { xylem } = cliWith();
  expect(xylem('check -', gzipSync(BROKEN)).stdout).toContain('salt & pepper');
  const cut = xylem('check -', gzipSync(GOOD).subarray(0, -6));
  expect(cut).toMatchObject({ status: 2, stderr: expect.stringContaining('cut off') });
});

it('reads a local DTD, and external entities only on request', () => {
  const { xylem } = cliWith({
    'sub/a.xml': '<!DOCTYPE a SYSTEM "a.dtd"><a>&inner;&outer;</a>',
    'sub/a.dtd': '<!ENTITY inner "x"><!ENTITY outer SYSTEM "outer.ent">',
    'sub/outer.ent': '<unclosed>',
  });
  const [{ diagnostics }] = jsonLines(xylem('check --json sub/a.xml').stdout);
  expect(diagnostics).toMatchObject([{ code: 'external-entity-skipped' }]);
  expect(xylem('check sub/a.xml').status).toBe(0);
  expect(xylem('check sub/a.xml --external-entities').status).toBe(1);
});

it.each([
  ['--max-depth 1', GOOD, 'limit-exceeded'],
  ['--max-name-length 3', '<long/>', 'limit-exceeded'],
  ['--microxml', '<a><![CDATA[x]]></a>', 'not-microxml'],
])('honours %s', (flag, text, code) => {
  const { xylem } = cliWith({ 'a.xml': text });
  expect(xylem('check a.xml').status).toBe(0);
  expect(xylem(`check a.xml ${flag}`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(code),
  });
});

it('counts the errors that it does not list', () => {
  const { stdout } = cliWith().xylem('check - --max-diagnostics 1', '<a>& \n& \n& </a>');
  expect(stdout).toContain('<stdin>: 3 errors (2 not listed');
});

it.skipIf(onWindows)('reads a process substitution', () => {
  const { shell } = cliWith({ 'a.xml': BROKEN });
  expect(shell('"$XYLEM" check <(cat a.xml)')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('pepper'),
  });
});

it.skipIf(onWindows)('prints no control character from a file or its name', () => {
  const { xylem } = cliWith({ '\x1b[2J.xml': '<a>\x1b[31m\u009b</a>' });
  const { stdout, stderr } = xylem(['check', '\x1b[2J.xml', 'none\x07.xml']);
  expect(stdout).toContain('␛[31m');
  expect(stdout + stderr).not.toMatch(/(?!\n)\p{Cc}/u);
});

it.skipIf(!hasScript)('uses colour on a terminal, unless NO_COLOR is set', () => {
  const { shell } = cliWith({ 'a.xml': BROKEN });
  const onTerminal = `script -qec '"$XYLEM" check a.xml' typescript`;
  expect(shell(onTerminal).stdout).toContain('\x1b[1;31merror');
  expect(shell(`NO_COLOR=1 ${onTerminal}`).stdout).toContain('a.xml:2:9: error[');
});
