import { expect, test } from 'vitest';
import { verdictOf } from '../../src/renderer/verdict';
import { byteSize, sentence } from '../../src/renderer/wording';

const schema = (verdict, summary, errorCount = 0) => ({ schema: { verdict, summary, errorCount } });
const CLEAN = {
  ...schema(undefined, ''),
  state: 'ready',
  stale: false,
  edit: { version: 1, checkedVersion: 1 },
  errorCount: 0,
  warningCount: 0,
  stoppedEarly: false,
};

test.each([
  [{}, 'Well-formed'],
  [{ warningCount: 2 }, 'Well-formed, 2 warnings'],
  [{ state: 'reading' }, 'Checking…'],
  [{ state: 'reading', errorCount: 1200 }, '1,200 errors so far'],
  [{ state: 'cancelled' }, 'Not read to the end'],
  [{ state: 'failed', sourceBytes: 0 }, 'Not opened'],
  [{ errorCount: 1, stoppedEarly: true }, '1 error, not read to the end'],
  [schema('valid', 'valid against a.xsd (XSD)'), 'Well-formed · valid against a.xsd (XSD)'],
  [
    schema('invalid', 'not valid against a.dtd', 2),
    'Well-formed · not valid against a.dtd: 2 errors',
  ],
  [{ ...schema('valid', 'valid'), edit: { version: 2, checkedVersion: 1 } }, 'Checking…'],
  [{ ...schema('valid', 'valid'), edit: { ...CLEAN.edit, checking: 0.5 } }, 'Checking…'],
  [{ stale: true }, 'Changed on disk'],
])('%j reads "%s"', (facts, text) => expect(verdictOf({ ...CLEAN, ...facts }).text).toBe(text));

test('a message gets a capital, but markup never does', () => {
  const untouched = [
    '&nbsp; is unknown',
    '<a> is open',
    'xmlns is reserved',
    'x:y is unbound',
    'id of <a> is empty',
  ];
  expect(['write &amp;', ...untouched].map(sentence)).toEqual(['Write &amp;', ...untouched]);
});

test('sizes have at most three digits', () => {
  expect([1, 999, 1000, 999_999, 1.24e9].map(byteSize)).toEqual([
    '1 byte',
    '999 bytes',
    '1.0 kB',
    '1.0 MB',
    '1.2 GB',
  ]);
});
