// Packs the tables of iconv-lite, which is under the MIT licence, for the build. The format is
// described in src/core/encoding/tables.ts.
import iconv from 'iconv-lite';

const SINGLE_BYTE = [
  ...['US-ASCII', 'KOI8-R', 'KOI8-U', 'IBM866', 'TIS-620'],
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15].map((part) => `ISO-8859-${part}`),
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
];
const MULTI_BYTE = ['Shift_JIS', 'EUC-JP', 'GBK', 'GB18030', 'Big5', 'EUC-KR'];
const FOUR_BYTE_KEYS = 0x1000000;
const FOUR_BYTE_BMP_SEQUENCES = 39_420;

const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

/** Each sequence that may be a character beyond ASCII, as its key and its bytes. */
function* sequencesOf(name) {
  for (const byte of range(0x80, 0x100)) yield [byte, [byte]];
  if (!MULTI_BYTE.includes(name)) return;
  for (const pair of range(0x8140, 0xff00)) yield [pair, [pair >> 8, pair & 0xff]];
  if (name === 'EUC-JP')
    for (const pair of range(0xa1a1, 0xff00))
      yield [0x8f0000 + pair, [0x8f, pair >> 8, pair & 0xff]];
  if (name !== 'GB18030') return;
  for (const index of range(0, FOUR_BYTE_BMP_SEQUENCES)) {
    const digit = (weight, radix) => Math.floor(index / weight) % radix;
    const bytes = [
      0x81 + digit(12_600, 126),
      0x30 + digit(1260, 10),
      0x81 + digit(10, 126),
      0x30 + digit(1, 10),
    ];
    yield [FOUR_BYTE_KEYS + index, bytes];
  }
}

/** The characters that encode to their sequence, and those that only decode from it. */
function tableOf(name) {
  const [both, decodeOnly] = [new Map(), new Map()];
  for (const [key, list] of sequencesOf(name)) {
    const bytes = Buffer.from(list);
    const text = iconv.decode(bytes, name, { stripBOM: false });
    if ([...text].length !== 1 || (text === '\uFFFD' && key < FOUR_BYTE_KEYS)) continue;
    (iconv.encode(text, name).equals(bytes) ? both : decodeOnly).set(key, text.codePointAt(0));
  }
  return [both, decodeOnly];
}

function digitsOf(number) {
  const rest = Math.floor(number / 45);
  return rest === 0
    ? String.fromCharCode(0x24 + number)
    : String.fromCharCode(0x24 + 45 + (number % 45)) + digitsOf(rest);
}

function pack(table) {
  const runs = [];
  for (const [key, codePoint] of table) {
    const last = runs.at(-1);
    if (last?.key + last?.length === key && last.codePoint + last.length === codePoint)
      last.length++;
    else runs.push({ key, codePoint, length: 1 });
  }
  let [nextKey, nextCodePoint, text] = [0, 0, ''];
  for (const { key, codePoint, length } of runs) {
    const step = codePoint - nextCodePoint;
    if (key > nextKey) text += `!${digitsOf(key - nextKey)}`;
    if (length > 1) text += `#${digitsOf(length)}`;
    text += digitsOf(step < 0 ? -2 * step - 1 : 2 * step);
    [nextKey, nextCodePoint] = [key + length, codePoint + length];
  }
  return text;
}

export function encodingTablesModule() {
  const tables = new Map([...SINGLE_BYTE, ...MULTI_BYTE].map((name) => [name, tableOf(name)]));
  // GB18030 holds only what it adds to GBK, or changes.
  for (const [key, codePoint] of tables.get('GBK')[0])
    if (tables.get('GB18030')[0].get(key) === codePoint) tables.get('GB18030')[0].delete(key);

  const rows = [...tables].map(
    ([name, parts]) => `  '${name}': ${JSON.stringify(parts.map(pack))},\n`,
  );
  return `export const PACKED_TABLES: Readonly<Record<string, readonly [string, string] | undefined>> = {\n${rows.join('')}};\n`;
}
