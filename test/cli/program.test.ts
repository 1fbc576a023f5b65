import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/command-list';
import { declared, latin1, saved } from '../core/encoding/support';
import { BROKEN, cliWith, GOOD, hasScript, jsonLines } from './support';

describe('usage', () => {
  it.each(COMMANDS.map(([name]) => name))('%s has help with an example', (name) => {
    const { status, stdout } = cliWith().xylem(`${name} --help`);
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`Examples:\\n.*xylem ${name}`));
  });

  it.each([
    ['chek a.xml', 'Did you mean check?'],
    ['format a.xml --minfy', 'Did you mean --minify?'],
    ['format a.xml --encoding shift_jsi', 'Did you mean Shift_JIS?'],
    ['format a.xml --indent wide', '"tab"'],
    ['format a.xml --write -o b.xml', 'cannot be used with'],
    ['format a.xml a.xml', 'several files'],
    ['format - --write', 'not a regular file'],
    ['check a.xml --max-depth 0', 'whole number'],
    ['check', 'missing required argument'],
    ['check .', 'it is a folder'],
    ['open none.xml', 'no such file'],
  ])('explains "xylem %s"', (line, explanation) => {
    const stderr = expect.stringContaining(explanation);
    expect(cliWith({ 'a.xml': GOOD }).xylem(line, GOOD)).toMatchObject({
      status: 2,
      stdout: '',
      stderr,
    });
  });

  it.runIf(process.platform === 'linux')('says that there is no display', () => {
    const result = cliWith({ 'a.xml': GOOD }).xylem('a.xml');
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('no display') });
  });
});

it.skipIf(!hasScript).each(['format', 'repair', 'convert --to csv', 'escape', 'text nfc'])(
  '%s shows a terminal the control characters that a pipe is given',
  (line) => {
    const { xylem, shell } = cliWith({ 'a.xml': '<a>\r\n<b>\u009b2J</b>\r\n<b>\u202e</b></a>' });
    const { stdout } = shell(`NO_COLOR=1 script -qec '"$XYLEM" ${line} a.xml' typescript`);
    expect(stdout).toMatch(/(<U\+009B>|&#x9B;)2J/);
    expect(stdout).not.toMatch(/[\u009b\u202e␍]/);
    expect(xylem(`${line} a.xml`).stdout).toContain('\u202e');
  },
);

describe('escape and unescape', () => {
  it.each([
    ['escape', 'a<b & "c"\r\n', 'a&lt;b &amp; &quot;c&quot;&#13;\n'],
    ['escape --attribute --ascii', 'é\n', '&#xE9;&#10;'],
    ['escape --cdata', '<', '<![CDATA[<]]>'],
    ['escape', '', ''],
    ['escape', saved('\uFEFFé<', 'UTF-16LE'), 'é&lt;'],
    ['escape --input-encoding latin1', latin1('\xe9'), 'é'],
    ['unescape', declared('utf-16', 'é&lt;'), declared('utf-16', 'é<')],
    ['unescape --html -', '&eacute;&amp;amp;', 'é&amp;'],
  ])('%s adds no newline', (line, input, stdout) => {
    expect(cliWith().xylem(line, input)).toMatchObject({ status: 0, stdout, stderr: '' });
  });

  it.each([
    ['escape', 'a\nb\x01', 1, '<stdin>:2:2: error: XML cannot hold U+0001'],
    ['unescape', '&nbsp;', 1, 'add --html'],
    ['escape', latin1('caf\xe9 noir'), 2, '--input-encoding'],
  ])('%s refuses what it would garble', (line, input, status, message) => {
    const stderr = expect.stringContaining(message);
    expect(cliWith().xylem(line, input)).toMatchObject({ status, stdout: '', stderr });
  });
});

describe('tokens', () => {
  it('prints one a line, with its place', () => {
    const { status, stdout } = cliWith().xylem('tokens -', GOOD);
    expect(jsonLines(stdout).map(({ type, line, column }) => `${type} ${line}:${column}`)).toEqual([
      'documentStart 1:1',
      'elementStart 1:1',
      'elementStart 1:4',
      'text 1:7',
      'elementEnd 1:8',
      'elementEnd 1:12',
      'documentEnd 1:16',
    ]);
    expect(status).toBe(0);
  });

  it('leaves nothing out', () => {
    const xml = `<?xml version="1.0"?><!DOCTYPE a><?p?><a><![CDATA[x]]></a><!--${'c'.repeat(20_000)}-->`;
    const types = jsonLines(cliWith().xylem('tokens -', xml).stdout).map(({ type }) => type);
    expect(types.join(' ')).toBe(
      'documentStart declaration doctype processingInstruction elementStart cdata elementEnd comment documentEnd',
    );
  });

  it('goes on past an error, and reports it', () => {
    const { status, stdout, stderr } = cliWith().xylem('tokens -', BROKEN);
    expect(jsonLines(stdout).at(-1).type).toBe('documentEnd');
    expect(stderr).toContain('bare-ampersand');
    expect(status).toBe(1);
  });
});
