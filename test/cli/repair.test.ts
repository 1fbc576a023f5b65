import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { declared, latin1, saved } from '../core/encoding/support';
import { BROKEN, cliWith, GOOD } from './support';

const REPAIRED = BROKEN.replace('&', '&amp;');

it('prints the repaired file, and lists the fixes beside it', () => {
  const { status, stdout, stderr } = cliWith({ 'a.xml': BROKEN }).xylem('repair a.xml');
  expect({ status, stdout }).toEqual({ status: 0, stdout: REPAIRED });
  expect(stderr).toMatch(
    /^a\.xml: fixed 1 error\n {2}1 × .*\[bare-ampersand\]\nThe result is well-formed/,
  );
});

it('marks a guess, and changes nothing in a dry run', () => {
  const { xylem, text } = cliWith({ 'a.xml': '<a><x:b/></a>' });
  expect(xylem('repair a.xml --dry-run').stdout).toMatch(/would fix 1 error\n.*a guess/);
  expect(text('a.xml')).toBe('<a><x:b/></a>');
});

it('passes a good file through', () => {
  const result = cliWith().xylem('repair -', GOOD);
  expect(result).toMatchObject({ status: 0, stdout: GOOD, stderr: '<stdin>: nothing to repair\n' });
});

it.each([
  [saved(`\uFEFF${BROKEN}`, 'UTF-16LE'), saved(`\uFEFF${REPAIRED}`, 'UTF-16LE')],
  [
    latin1(declared('UTF-8', 'caf\xe9 & bar')),
    latin1(declared('windows-1252', 'caf\xe9 &amp; bar')),
  ],
  [Buffer.from(declared('UTF 8', 'é')), Buffer.from(declared('UTF-8', 'é'))],
  [latin1(declared('ISO 8859-1', 'é')), latin1(declared('ISO-8859-1', 'é'))],
  [Buffer.from(declared('utf-16', 'é')), Buffer.from(declared('UTF-8', 'é'))],
])('writes back in the encoding that the file has', (before, after) => {
  const { xylem, bytes } = cliWith({ 'a.xml': before });
  expect(xylem('repair --write a.xml').status).toBe(0);
  expect(bytes('a.xml')).toEqual(after);
  expect(xylem('check a.xml').status).toBe(0);
});

it('leaves alone what it cannot mend', () => {
  const { xylem, text } = cliWith({ 'a.xml': '{"json": true}' });
  expect(xylem('repair --write a.xml')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not-xml'),
  });
  expect(text('a.xml')).toBe('{"json": true}');
});

it.each([
  ['repair', '<b>&</b>', '<b>&amp;</b>'],
  ['format --minify', '\n  <b/>\n', '<b/>'],
])('%s keeps the odd bytes of a document from a pipe', (command, before, after) => {
  // The odd bytes come after several chunks of ASCII.
  const text = (part) =>
    latin1(
      `<?xml version="1.0" encoding="Shift_JIS"?><a><c>${'x'.repeat(600_000)}\x87\x90</c>${part}</a>`,
    );
  for (const given of [text(before), gzipSync(text(before))]) {
    const { bytes } = cliWith().xylem(`${command} -`, given);
    expect(bytes.toString('latin1').trimEnd() === text(after).toString('latin1')).toBe(true);
  }
});
