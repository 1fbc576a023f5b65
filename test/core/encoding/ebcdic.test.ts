import { expect, test } from 'vitest';
import { check, format, parseDocument, repair } from '../../../src/core';
import { declared, decode, encode } from './support';

const BODY = '<![CDATA[Grüße! ^|]]>';
const codesOf = (bytes) => check(bytes).diagnostics.map(({ code }) => code);

test('the first bytes are those of appendix F', () => {
  expect(encode('<?xm\n', 'IBM037').toString('hex')).toBe('4c6fa79425');
  expect(encode('<?xm\n', 'IBM1047-NL').toString('hex')).toBe('4c6fa79415');
});

test.each(['IBM037', 'IBM273', 'IBM500', 'IBM1047', 'IBM01140'])(
  '%s is found by its label',
  (page) => {
    const text = declared(page, BODY);
    for (const encoding of [page, `${page}-NL`]) {
      const bytes = encode(text, encoding);
      for (const how of [{}, { chunkSize: 1 }, { forced: page }])
        expect(decode(bytes, how)).toMatchObject({ text, encoding, faults: [] });
      expect(Buffer.from(format(bytes))).toEqual(bytes);
      expect(Buffer.from(parseDocument(text).toBytes({ encoding }))).toEqual(bytes);
    }
  },
);

test('NL within text is U+0085', () => {
  const text = '<?xml version="1.0" encoding="IBM037"?><a>1\x852</a>';
  expect(decode(encode(text, 'IBM037'))).toMatchObject({ text, encoding: 'IBM037' });
});

test.each([
  [declared('UTF-8', BODY), 'IBM1047-NL', 'encoding-mismatch'],
  [declared('runic', BODY), 'IBM500', 'unknown-encoding'],
  [`<a>${BODY}</a>`, 'IBM037', 'undeclared-encoding'],
  [declared('IBM037', BODY), 'UTF-8', 'encoding-mismatch'],
])('%s in %s has one error, which repair mends', (text, encoding, code) => {
  const bytes = encode(text, encoding);
  expect(decode(bytes)).toMatchObject({ text, encoding });
  expect(codesOf(bytes)).toEqual([code]);
  const { output } = repair(bytes);
  expect(codesOf(output)).toEqual([]);
  expect(decode(output).text).toContain(`encoding="${encoding.replace('-NL', '')}"`);
});

test.each(['Lorem ipsum', 'Léon'])('%s is not taken for EBCDIC', (text) => {
  expect(decode(Buffer.from(text)).encoding).toBe('UTF-8');
});
