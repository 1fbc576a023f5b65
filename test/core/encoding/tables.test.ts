// Every table, both ways, against glibc's iconv.
import { spawnSync } from 'node:child_process';
import iconvLite from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { codePageOf } from '../../../src/core/encoding/code-pages';
import { codeTableOf } from '../../../src/core/encoding/tables';
import { createDecoder } from '../../../src/core/encoding/create-decoder';
import { Encoder } from '../../../src/core/encoding/encoder';
import { ENCODINGS, findEncoding, isUnicode } from '../../../src/core/encoding/encodings';

const hasGlibc = /glibc|GNU libc/i.test(String(spawnSync('iconv', ['--version']).stdout));
const TABLED = ENCODINGS.filter((encoding) => !isUnicode(encoding) && !encoding.label);

const glibcName = (name) => name.replace(/^x-/, '').replace(/^IBM0+(858|114\d)/, 'IBM$1');
const iconv = (from, to, input) =>
  spawnSync('iconv', ['-c', '-f', from, '-t', to], { input, maxBuffer: 1 << 26 }).stdout;

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const CHARACTERS = [
  ...range(0x20, 0xd800),
  ...range(0xe000, 0xfffd),
  ...range(0x20000, 0x22000),
].map((codePoint) => String.fromCodePoint(codePoint));

/** Where vendors disagree, what glibc reads and we do not. docs/encodings.md gives the reasons. */
const JIS = '¢£¬‖−〜';
const READ_OTHERWISE = {
  macintosh: 'Δ',
  'x-mac-cyrillic': '¤',
  Shift_JIS: `${JIS}¥‾`,
  'EUC-JP': JIS,
  'ISO-2022-JP': JIS,
  // glibc composes these from a letter and an accent in the wrong order.
  'windows-1258': 'ṌṍṎṏṸṹ',
  GB18030: '\u{20087}\u{20089}\u{200cc}\u{215d7}',
};

function decode(encoding, bytes) {
  const decoder = createDecoder(encoding)!;
  return Buffer.from(decoder.write(bytes)).toString() + Buffer.from(decoder.end()).toString();
}

describe.skipIf(!hasGlibc)('against glibc', () => {
  test.each(TABLED)('glibc reads back all that is written in $name', (encoding) => {
    const parts: Buffer[] = [];
    const encoder = new Encoder(encoding, (bytes) => parts.push(Buffer.from(bytes)));
    const pool = /^(single|ebcdic)/.test(encoding.kind) ? CHARACTERS.slice(0, 0x2700) : CHARACTERS;
    const written = pool.filter((character) => encoder.canEncode(character.codePointAt(0)!));
    encoder.write(Buffer.from(written.join('\n')));
    encoder.end();
    const read = String(iconv(glibcName(encoding.name), 'UTF-8', Buffer.concat(parts))).split('\n');
    const misread = written.filter((character, index) => read[index] !== character);
    expect(misread.join('')).toBe(encoding.name === 'Shift_JIS' ? '\\~' : '');
    expect(written.length).toBeGreaterThan(encoding.name === 'US-ASCII' ? 95 : 170);
  });

  test.each(TABLED)('all that glibc writes in $name is read as glibc reads it', (encoding) => {
    const name = glibcName(encoding.name);
    const bytes = iconv('UTF-8', name, CHARACTERS.join('\n'));
    // glibc joins a letter and its accent in two code pages.
    const lines = (text) => text.normalize('NFD').split('\n');
    const theirs = String(iconv(name, 'UTF-8', bytes)).split('\n');
    const ours = lines(decode(encoding, bytes));
    const differing = theirs.filter(
      (text, index) =>
        text !== '' && text.normalize('NFD') !== ours[index] && !/\p{Co}/u.test(text),
    );
    const isMultiByte = encoding.kind === 'multi-byte';
    const found = [...new Set(differing)].filter((text) => !(isMultiByte && /\p{Cc}/u.test(text)));
    expect(found.sort()).toEqual([...(READ_OTHERWISE[encoding.name] ?? '')].sort());
  });
});

test.each(TABLED.filter((encoding) => encoding.kind !== 'iso-2022' && !codePageOf(encoding)))(
  'the packed table of $name gives what iconv-lite gives',
  ({ name, kind }) => {
    const table = codeTableOf(name);
    const pool = kind === 'single-byte' ? CHARACTERS.slice(0, 0x2700) : CHARACTERS;
    const miswritten = pool.filter((character) => {
      const bytes = iconvLite.encode(character, name);
      const isExact =
        bytes.length > 0 && iconvLite.decode(bytes, name, { stripBOM: false }) === character;
      const expected = isExact ? bytes.readUIntBE(0, bytes.length) : undefined;
      return table.sequenceOf(character.codePointAt(0)!) !== expected;
    });
    const misread = range(
      kind === 'single-byte' ? 0 : 0x8140,
      kind === 'single-byte' ? 0x100 : 0xff00,
    ).filter((sequence) => {
      const bytes = Buffer.from(sequence > 0xff ? [sequence >> 8, sequence & 0xff] : [sequence]);
      const text = [...iconvLite.decode(bytes, name, { stripBOM: false })];
      const expected =
        text.length === 1 && text[0] !== '\uFFFD' ? text[0].codePointAt(0) : undefined;
      return table.codePointOf(sequence) !== expected;
    });
    expect({ miswritten, misread }).toEqual({ miswritten: [], misread: [] });
  },
);

test.each([
  ['csUTF8 unicode20utf8 x-unicode20utf8 unicode11utf8', 'UTF-8'],
  ['chinese csISO58GB231280 x-gbk iso-ir-58 csGBK', 'GBK'],
  ['csISOLatinCyrillic ISO_8859-5:1988 iso88595', 'ISO-8859-5'],
  ['x-mac-cyrillic x-mac-ukrainian MacCyrillic', 'x-mac-cyrillic'],
  ['x-mac-roman csMacintosh', 'macintosh'],
  ['IBM037 cp037 IBM-37 ebcdic-cp-us csIBM037', 'IBM037'],
  ['IBM01140 IBM1140 cp1140 CCSID01140 ebcdic-us-37+euro', 'IBM01140'],
  ['cswindows1251 x-cp1251', 'windows-1251'],
  ['x-x-big5 cn-big5 csBig5', 'Big5'],
  ['korean csKSC56011987 KSC_5601', 'EUC-KR'],
  ['866 csIBM866', 'IBM866'],
])('%s all name %s', (labels, name) => {
  for (const label of labels.split(' ')) expect(findEncoding(label)?.name, label).toBe(name);
});
