import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { BROKEN, cliWith, jsonLines, LARGE } from './support';

const LIST = '<l><r id="007"><n>é</n></r><r id="8"><n>=1+1</n></r></l>';

describe('convert', () => {
  it('writes each format', () => {
    const { xylem } = cliWith({ 'a.xml': LIST });
    expect(xylem('convert a.xml --to csv')).toMatchObject({
      status: 0,
      stdout: "id,n\n007,é\n8,'=1+1\n",
      stderr: '',
    });
    expect(xylem('convert --raw --records n --to csv a.xml').stdout).toBe('#text\né\n=1+1\n');
    const records = jsonLines(xylem('convert a.xml --to ndjson').stdout);
    expect(records[0]).toEqual({ '@id': '007', n: 'é' });
    expect(JSON.parse(xylem('convert a.xml --to json').stdout)).toEqual({ l: { r: records } });
  });

  it('reads compressed UTF-16 from a pipe, and writes UTF-8', () => {
    const { xylem, bytes } = cliWith();
    const input = gzipSync(Buffer.from(`\ufeff${LIST}`, 'utf16le'));
    expect(xylem('convert - --to csv -o out.csv.gz', input).status).toBe(0);
    expect(gunzipSync(bytes('out.csv.gz')).toString()).toContain('007,é\n');
  });

  it('does its best on a broken file, and reports each error once', () => {
    const { xylem, text } = cliWith({ 'a.xml': BROKEN });
    const { status, stderr } = xylem('convert a.xml --to json -o a.json');
    expect([status, stderr.match(/bare-ampersand/g)?.length]).toEqual([1, 1]);
    expect(JSON.parse(text('a.json'))).toEqual({ a: { b: 'salt & pepper' } });
  });

  it.each([
    ['a.xml --to csv --records row -o out', 2, 'no element matches "row"'],
    ['a.xml --to json -o a.xml', 2, 'would replace it'],
    ['a.xml --to yaml -o out', 2, 'json, ndjson, csv'],
    ['a.xml --to json --max-depth 2 -o out', 1, 'out was not written'],
    ['empty.xml --to csv -o out', 1, 'out was not written'],
  ])('leaves files alone: %s', (line, status, message) => {
    const { xylem, text, list } = cliWith({ 'a.xml': LIST, 'empty.xml': '', out: 'kept' });
    expect(xylem(`convert ${line}`)).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
    expect([text('out'), text('a.xml'), list().length]).toEqual(['kept', LIST, 3]);
  });

  it('says so when the records that it found are a small part of the file', () => {
    const { stderr, status } = cliWith().xylem(
      'convert - --to csv',
      `<a><b/><b/><c>${'x'.repeat(99)}</c></a>`,
    );
    expect(status).toBe(0);
    expect(stderr).toContain('2 records at /a/b, 7% of the document');
  });

  it('says so when it leaves out records of another name', () => {
    const bank = '<bank><debit n="1"/><debit n="2"/><debit n="3"/><credit n="4"/></bank>';
    expect(cliWith().xylem('convert - --to csv', bank).stderr).toContain(
      `Left out beside them: 1 <credit>. --records '/bank/*' takes all.`,
    );
  });

  it('ends quietly when the pipe closes', () => {
    const { shell } = cliWith({ 'a.xml': LARGE });
    const result = shell('node "$XYLEM" convert a.xml --to ndjson | head -1');
    expect(result).toMatchObject({ status: 0, stdout: '{"#text":"text"}\n', stderr: '' });
  });
});

describe('stats', () => {
  it('lists paths, attributes and samples', () => {
    expect(cliWith({ 'a.xml': LIST }).xylem('stats a.xml').stdout.split('\n')).toEqual([
      'a.xml: 5 elements, 2 attributes, depth 3, 57 bytes, UTF-8',
      'Records: 2 at /l/r',
      '',
      'Count  Path    Samples',
      '    1  /l',
      '    2  /l/r',
      '    2    @id   "007" "8"',
      '    2  /l/r/n  "é" "=1+1"',
      '',
    ]);
  });

  it.each(['stats -', 'stats - --json'])('%s sends a terminal no control characters', (line) => {
    const { status, stdout } = cliWith().xylem(line, '<a xmlns="u\u009b" k="\u202e">\u001b[2J</a>');
    expect(status).toBe(1);
    expect(stdout).toContain('[2J');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
  });

  it('gives JSON for a broken file too', () => {
    const { status, stdout } = cliWith().xylem('stats - --json', BROKEN);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      file: '-',
      wellFormed: false,
      elements: 2,
      depth: 2,
    });
  });
});
