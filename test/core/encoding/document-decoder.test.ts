import { describe, expect, it } from 'vitest';
import { declared, decode, latin1, saved } from './support';

const TEXTS = [
  ['windows-1252', '“Oak” shelf – 45 €, très bon marché'],
  ['windows-1250', 'Zażółć gęślą jaźń, bo święta są już blisko i trzeba się spieszyć'],
  ['windows-1251', 'Съешь же ещё этих мягких французских булок'],
  ['KOI8-R', 'Съешь же ещё этих мягких французских булок'],
  ['windows-1253', 'Άνοιξε το παράθυρο και κοίταξε τη θάλασσα για πολλή ώρα'],
  ['Shift_JIS', '予定表とソフトのゾーン'],
  ['EUC-JP', '今日は天気がいいので、散歩に行きましょう'],
  ['GB18030', '今天的天气很好，我们一起去公园散步，然后在家里吃饭'],
  ['Big5', '今天的天氣很好，我們一起去公園散步，然後在家裡吃飯'],
  ['EUC-KR', '오늘은 날씨가 좋아서 공원에 산책을 하러 갑니다'],
];
const WIDE = ['UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'];

function applyFix({ utf8, faults }) {
  const [{ from, to, insert }] = faults[0].fix.splices;
  return utf8.subarray(0, from) + insert + utf8.subarray(to);
}

describe('a correct label', () => {
  it.each(TEXTS)('reads %s wherever chunks split', (encoding, body) => {
    const text = declared(encoding, body);
    for (const chunkSize of [1, 2, 3, 7, 4096]) {
      const result = decode(saved(text, encoding), { chunkSize });
      expect(result).toMatchObject({ text, encoding, faults: [] });
    }
  });

  it.each(WIDE)('reads %s with and without a mark', (encoding) => {
    for (const mark of ['', '\uFEFF']) {
      for (const label of [encoding, encoding.slice(0, 6).toLowerCase()]) {
        const text = mark + declared(label, 'Nächtlicher Lauf 🌙 \u0100\u8000 \uFFFD');
        for (const chunkSize of [1, 3, 4096]) {
          const result = decode(saved(text, encoding), { chunkSize });
          expect(result).toMatchObject({ text, encoding, bom: mark !== '', faults: [] });
        }
      }
    }
  });

  it.each([
    ['utf8', 'UTF-8'],
    ['Latin1', 'ISO-8859-1'],
    ['iso8859_15', 'ISO-8859-15'],
    ['CP1252', 'windows-1252'],
    ['Shift-JIS', 'Shift_JIS'],
    ['x-sjis', 'Shift_JIS'],
    ['gb2312', 'GBK'],
    ['ks_c_5601-1987', 'EUC-KR'],
  ])('knows %s as %s', (label, encoding) => {
    expect(decode(latin1(declared(label, 'x')))).toMatchObject({ encoding, faults: [] });
  });

  it('keeps ISO-8859-1 apart from windows-1252', () => {
    expect(decode(latin1(declared('ISO-8859-1', '\x80'))).text).toContain('\u0080');
  });

  it('reads ISO-2022-JP, whose second bytes can be "<"', () => {
    const bytes = latin1(declared('ISO-2022-JP', '\x1b$B<B$G\x1b(J\\\x1b(B\\'));
    for (const chunkSize of [1, 2, 4096]) {
      const text = declared('ISO-2022-JP', '実で¥\\');
      expect(decode(bytes, { chunkSize })).toMatchObject({ text, faults: [] });
    }
  });

  it('believes GBK that happens to be valid UTF-8', () => {
    const text = declared('GBK', '通');
    expect(decode(saved(text, 'GBK'))).toMatchObject({ text, faults: [] });
  });

  it('finds the label of a misplaced declaration', () => {
    const text = `<!-- first -->\n${declared('KOI8-R', 'да')}`;
    expect(decode(saved(text, 'KOI8-R'))).toMatchObject({ text, faults: [] });
  });
});

describe('a missing or wrong label', () => {
  it.each(TEXTS)('recognises undeclared %s, and declares it', (encoding, body) => {
    const result = decode(saved(`<a>${body}</a>`, encoding));
    expect(result).toMatchObject({ text: `<a>${body}</a>`, encoding });
    const offset = 3 + body.search(/\P{ASCII}/u);
    expect(result.faults).toMatchObject([{ code: 'undeclared-encoding', offset }]);
    expect(result.faults[0].message).toContain(encoding);
    expect(decode(saved(applyFix(result), encoding)).faults).toEqual([]);
  });

  it.each([
    ['utf-16', 'UTF-8', '', 'encoding-mismatch', 'UTF-8'],
    ['ISO-8859-1', 'UTF-8', '', 'encoding-mismatch', 'UTF-8'],
    ['ISO-8859-1', 'UTF-8', '\uFEFF', 'encoding-mismatch', 'UTF-8'],
    ['UTF-8', 'UTF-16LE', '\uFEFF', 'encoding-mismatch', 'UTF-16'],
    ['UTF-16LE', 'UTF-16BE', '', 'encoding-mismatch', 'UTF-16BE'],
    ['ANSI', 'windows-1252', '', 'unknown-encoding', 'windows-1252'],
  ])('blames the label %s on %s bytes', (label, encoding, mark, code, right) => {
    const text = mark + declared(label, 'Café');
    const result = decode(saved(text, encoding));
    expect(result).toMatchObject({ text, encoding, faults: [{ code, offset: mark ? 33 : 30 }] });
    expect(applyFix(result)).toBe(mark + declared(right, 'Café'));
  });

  it.each([
    '20 °C',
    '£5',
    '© 2020',
    'a – b',
    '“Oak”',
    'it’s',
    '½ cup',
    '5 µm',
    'm²',
    'Größe',
    'ação',
    'é',
    'José Müller, Søren Åberg, François Núñez',
  ])('takes %s for windows-1252', (body) =>
    expect(decode(saved(`<a>${body}</a>`, 'cp1252')).encoding).toBe('windows-1252'),
  );

  it('adds a label after the version, in its quotes', () => {
    const result = decode(latin1("<?xml version='1.0' standalone='yes'?><a>d\xe9j\xe0</a>"));
    expect(applyFix(result)).toBe(
      "<?xml version='1.0' encoding='windows-1252' standalone='yes'?><a>déjà</a>",
    );
  });

  it('notices a legacy byte far into the file', () => {
    const before = declared('UTF-8', '').slice(0, -5) + '<b>plain</b>'.repeat(100_000);
    const result = decode(latin1(`${before}miller\x92s</a>`));
    expect(result.text.slice(before.length)).toBe('miller’s</a>');
    const offset = before.length + 6;
    expect(result.faults).toMatchObject([
      { code: 'encoding-mismatch', offset, endOffset: offset + 3 },
    ]);
  });

  it('leaves a stray byte among UTF-8 to the scanner, even when it comes first', () => {
    const gap = '<b>plain</b>'.repeat(50_000);
    const bytes = Buffer.concat([latin1(`<a>it\x92s${gap}`), Buffer.from('naïve café</a>')]);
    const result = decode(bytes);
    expect(result).toMatchObject({ encoding: 'UTF-8', faults: [] });
    expect(result.utf8.equals(bytes)).toBe(true);
  });

  it('takes a file cut off inside a character for UTF-8', () => {
    expect(decode(Buffer.from('<a>5 €').subarray(0, -1))).toMatchObject({
      encoding: 'UTF-8',
      faults: [],
    });
  });

  it.each(['<a>\xed\xa0\xbc\xed\xbc\x99</a>', '\0<a>text</a>'])('leaves %j as UTF-8', (text) => {
    expect(decode(latin1(text))).toMatchObject({ encoding: 'UTF-8', faults: [] });
  });

  it('blames the first character beyond US-ASCII', () => {
    const result = decode(Buffer.from(declared('US-ASCII', 'é')));
    expect(result).toMatchObject({ encoding: 'UTF-8', faults: [{ offset: 45, endOffset: 47 }] });
  });

  it('reports UTF-16 that has neither mark nor label', () => {
    const result = decode(saved('<a>ü</a>', 'UTF-16BE'));
    expect(result).toMatchObject({ text: '<a>ü</a>', faults: [{ code: 'undeclared-encoding' }] });
  });

  it('lets the user override everything', () => {
    const text = declared('UTF-8', 'да');
    expect(decode(saved(text, 'IBM866'), { forced: 'cp866' })).toMatchObject({ text, faults: [] });
  });

  it.each(['PK\x03\x04\x14\0\0\0\xe9<', '\x89PNG\r\n\x1a\n\0\0\0\r', '\0\0\0 ftypisom\xff'])(
    'passes another type of file through',
    (start) => {
      expect(decode(latin1(start))).toMatchObject({ utf8: latin1(start), faults: [] });
    },
  );
});

describe('undecodable bytes', () => {
  it.each([
    ['windows-1252', '\x81', '81'],
    ['Shift_JIS', '\x82', '82'],
    ['EUC-KR', '\xfe\xfe', 'FE FE'],
    ['ISO-2022-JP', '\xe9', 'E9'],
  ])('are an error in %s, and spare the next tag', (label, bad, hex) => {
    const result = decode(latin1(declared(label, `x${bad}`)), { chunkSize: 5 });
    expect(result).toMatchObject({ text: declared(label, 'x\uFFFD'), lossy: true });
    expect(result.faults).toMatchObject([{ code: 'invalid-bytes', offset: 38 + label.length }]);
    expect(result.faults[0].message).toContain(hex);
  });

  it('reports half a surrogate pair and an odd last byte', () => {
    const bytes = Buffer.concat([
      Buffer.from('\uFEFF<a>\uD83Cx\uDF19</a>', 'utf16le'),
      latin1('\n'),
    ]);
    const { text, faults } = decode(bytes);
    expect(text).toBe('\uFEFF<a>\uFFFDx\uFFFD</a>\uFFFD');
    expect(faults.map((fault) => fault.offset)).toEqual([6, 10, 17]);
  });

  it('counts a run of them once', () => {
    const { faults } = decode(latin1(declared('windows-1252', '\x81\x8d\x8f')));
    expect(faults).toMatchObject([{ offset: 49, endOffset: 58 }]);
  });

  it('tells a real U+FFFD in GB18030 from a fault', () => {
    const text = declared('GB18030', '\uFFFD𠀀');
    expect(decode(saved(text, 'GB18030'))).toMatchObject({ text, faults: [] });
  });
});
