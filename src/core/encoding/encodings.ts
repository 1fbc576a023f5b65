export type EncodingKind =
  'utf-8' | 'utf-16' | 'utf-32' | 'single-byte' | 'ebcdic' | 'multi-byte' | 'iso-2022';

export interface Encoding {
  /** The name registered with IANA, as a declaration should spell it. */
  readonly name: string;
  /** Set for an EBCDIC page whose lines end in NL: the name of the page, for a declaration. */
  readonly label?: string;
  /** What it is used to write, for grouping in a menu. */
  readonly script: string;
  readonly kind: EncodingKind;
  /** Undefined for plain `UTF-16` and `UTF-32`, which leave the order to the mark. */
  readonly byteOrder?: 'LE' | 'BE';
}

const byLabel = new Map<string, Encoding>();

/** Case and punctuation never tell two encodings apart. */
function normalise(label: string): string {
  return label.toLowerCase().replace(/^x-|:\d{4}$|[^a-z0-9]/g, '');
}

function define(encoding: Encoding, aliases = ''): Encoding {
  for (const label of [encoding.name, ...(aliases.match(/\S+/g) ?? [])]) {
    byLabel.set(normalise(label), encoding);
  }
  // IANA gives nearly every name a twin that starts with "cs".
  byLabel.set(`cs${normalise(encoding.name)}`, encoding);
  return encoding;
}

function wide(bits: 16 | 32, byteOrder?: 'LE' | 'BE', aliases?: string): Encoding {
  const name = `UTF-${bits}${byteOrder ?? ''}`;
  return define({ name, script: 'Unicode', kind: `utf-${bits}`, byteOrder }, aliases);
}

function single(name: string, script: string, aliases?: string): Encoding {
  return define({ name, script, kind: 'single-byte' }, aliases);
}

function multi(name: string, script: string, aliases?: string): Encoding {
  return define({ name, script, kind: 'multi-byte' }, aliases);
}

function iso(part: number, script: string, aliases = ''): Encoding {
  return single(`ISO-8859-${part}`, script, `8859-${part} ${aliases}`);
}

function windows(page: number, script: string, aliases = ''): Encoding {
  return single(`windows-${page}`, script, `cp${page} win${page} ms${page} ${aliases}`);
}

function ibm(page: number, script: string, aliases = ''): Encoding {
  return single(`IBM${page}`, script, `cp${page} ${page} ${aliases}`);
}

/** A page with LF for a line end, and its twin with NL, which z/OS writes. */
function ebcdic(digits: string, aliases = ''): Encoding[] {
  const page = { name: `IBM${digits}`, script: 'EBCDIC', kind: 'ebcdic' } as const;
  const numbers = [digits, String(Number(digits))];
  const labels = numbers.map((number) => `ibm${number} cp${number} ccsid${number}`).join(' ');
  return [
    define(page, `${labels} ${aliases}`),
    define({ ...page, name: `${page.name}-NL`, label: page.name }),
  ];
}

export const UTF_8 = define(
  { name: 'UTF-8', script: 'Unicode', kind: 'utf-8' },
  'unicode-1-1-utf-8 unicode-2-0-utf-8 cp65001',
);

export const ENCODINGS: readonly Encoding[] = [
  UTF_8,
  wide(16, undefined, 'ucs-2 iso-10646-ucs-2 unicode csunicode'),
  wide(16, 'LE', 'ucs-2le unicodelittle unicodefeff'),
  wide(16, 'BE', 'ucs-2be unicodebig unicodefffe'),
  wide(32, undefined, 'ucs-4 iso-10646-ucs-4 csucs4'),
  wide(32, 'LE', 'ucs-4le'),
  wide(32, 'BE', 'ucs-4be'),
  single(
    'US-ASCII',
    'Western',
    'ascii us ansi_x3.4-1968 ansi_x3.4-1986 iso646-us iso_646.irv iso-ir-6 cp367 ibm367 csascii',
  ),
  windows(1252, 'Western', 'ms-ansi'),
  iso(1, 'Western', 'latin1 l1 iso-latin-1 cp819 ibm819 iso-ir-100 csisolatin1'),
  iso(15, 'Western', 'latin9 l9 latin0 csisolatin9 iso-ir-203'),
  single('macintosh', 'Western', 'mac macroman'),
  ibm(437, 'Western', 'cspc8codepage437'),
  ibm(850, 'Western', 'cspc850multilingual'),
  single('IBM00858', 'Western', 'ibm858 cp858 cp00858 ccsid00858 pc-multilingual-850+euro'),
  ibm(860, 'Western'),
  ibm(863, 'Western'),
  windows(1250, 'Central European'),
  iso(2, 'Central European', 'latin2 l2 csisolatin2 iso-ir-101'),
  iso(16, 'Central European', 'latin10 l10 iso-ir-226'),
  ibm(852, 'Central European', 'cspcp852'),
  iso(3, 'South European', 'latin3 l3 csisolatin3 iso-ir-109'),
  iso(10, 'Nordic', 'latin6 l6 csisolatin6 iso-ir-157'),
  ibm(861, 'Nordic', 'cp-is'),
  ibm(865, 'Nordic'),
  iso(14, 'Celtic', 'latin8 l8 iso-celtic iso-ir-199'),
  windows(1257, 'Baltic'),
  iso(4, 'Baltic', 'latin4 l4 csisolatin4 iso-ir-110'),
  iso(13, 'Baltic', 'latin7 l7 iso-ir-179'),
  ibm(775, 'Baltic', 'cspc775baltic'),
  windows(1254, 'Turkish'),
  iso(9, 'Turkish', 'latin5 l5 csisolatin5 iso-ir-148'),
  ibm(857, 'Turkish'),
  windows(1258, 'Vietnamese'),
  windows(1251, 'Cyrillic'),
  iso(5, 'Cyrillic', 'cyrillic csisolatincyrillic iso-ir-144'),
  single('KOI8-R', 'Cyrillic', 'koi koi8'),
  single('KOI8-U', 'Cyrillic'),
  single('KOI8-RU', 'Cyrillic'),
  ibm(855, 'Cyrillic'),
  ibm(866, 'Cyrillic'),
  single('x-mac-cyrillic', 'Cyrillic', 'x-mac-ukrainian'),
  windows(1253, 'Greek'),
  iso(7, 'Greek', 'greek greek8 csisolatingreek iso-ir-126 ecma-118 elot_928 sun_eu_greek'),
  ibm(869, 'Greek', 'cp-gr'),
  windows(1255, 'Hebrew'),
  iso(
    8,
    'Hebrew',
    'hebrew csisolatinhebrew iso-ir-138 visual logical iso-8859-8-i iso-8859-8-e csiso88598i csiso88598e',
  ),
  ibm(862, 'Hebrew', 'cspc862latinhebrew'),
  windows(1256, 'Arabic'),
  iso(
    6,
    'Arabic',
    'arabic csisolatinarabic iso-ir-127 ecma-114 asmo-708 ' +
      'iso-8859-6-i iso-8859-6-e csiso88596i csiso88596e',
  ),
  windows(874, 'Thai', 'dos-874'),
  iso(11, 'Thai'),
  single('TIS-620', 'Thai'),
  multi('Shift_JIS', 'Japanese', 'sjis ms_kanji windows-31j cswindows31j cp932 ms932 windows-932'),
  multi(
    'EUC-JP',
    'Japanese',
    'ujis cseucpkdfmtjapanese extended_unix_code_packed_format_for_japanese cp51932 cscp51932',
  ),
  define({ name: 'ISO-2022-JP', script: 'Japanese', kind: 'iso-2022' }, 'jis cp50220 cscp50220'),
  multi(
    'GBK',
    'Simplified Chinese',
    'gb2312 csgb2312 gb_2312-80 chinese iso-ir-58 csiso58gb231280 euc-cn cp936 ms936 windows-936',
  ),
  multi('GB18030', 'Simplified Chinese'),
  multi(
    'Big5',
    'Traditional Chinese',
    'big5-hkscs csbig5hkscs cn-big5 x-x-big5 cp950 ms950 windows-950',
  ),
  multi(
    'EUC-KR',
    'Korean',
    'korean ks_c_5601-1987 ks_c_5601-1989 ksc5601 csksc56011987 iso-ir-149 ' +
      'cp949 ms949 windows-949 uhc',
  ),
  ...ebcdic('037', 'ebcdic-cp-us ebcdic-cp-ca ebcdic-cp-wt ebcdic-cp-nl'),
  ...ebcdic('273'),
  ...ebcdic('277', 'ebcdic-cp-dk ebcdic-cp-no'),
  ...ebcdic('278', 'ebcdic-cp-fi ebcdic-cp-se'),
  ...ebcdic('280', 'ebcdic-cp-it'),
  ...ebcdic('284', 'ebcdic-cp-es'),
  ...ebcdic('285', 'ebcdic-cp-gb'),
  ...ebcdic('297', 'ebcdic-cp-fr'),
  ...ebcdic('500', 'ebcdic-cp-be ebcdic-cp-ch'),
  ...ebcdic('871', 'ebcdic-cp-is'),
  ...ebcdic('1047'),
  ...ebcdic('01140', 'ebcdic-us-37+euro'),
  ...ebcdic('01141', 'ebcdic-de-273+euro'),
  ...ebcdic('01142', 'ebcdic-dk-277+euro ebcdic-no-277+euro'),
  ...ebcdic('01143', 'ebcdic-fi-278+euro ebcdic-se-278+euro'),
  ...ebcdic('01144', 'ebcdic-it-280+euro'),
  ...ebcdic('01145', 'ebcdic-es-284+euro'),
  ...ebcdic('01146', 'ebcdic-gb-285+euro'),
  ...ebcdic('01147', 'ebcdic-fr-297+euro'),
  ...ebcdic('01148', 'ebcdic-international-500+euro'),
  ...ebcdic('01149', 'ebcdic-is-871+euro'),
];

/** The encoding that a label names, in any case or usual spelling. */
export function findEncoding(label: string): Encoding | undefined {
  return byLabel.get(normalise(label));
}

/** As `findEncoding`, for a name that the program itself supplies. */
export function encodingNamed(name: string): Encoding {
  const encoding = findEncoding(name);
  if (!encoding) throw new RangeError(`Unknown encoding: ${name}`);
  return encoding;
}

export function isWide(encoding: Encoding): boolean {
  return encoding.kind === 'utf-16' || encoding.kind === 'utf-32';
}

/** Whether every byte below 0x80 that starts a character is that character of ASCII. */
export function extendsAscii({ kind }: Encoding): boolean {
  return kind === 'utf-8' || kind === 'single-byte' || kind === 'multi-byte';
}

export function isUnicode(encoding: Encoding): boolean {
  return encoding.kind === 'utf-8' || isWide(encoding);
}

/** How many bytes an ASCII character takes. */
export function unitBytes(encoding: Encoding): number {
  return encoding.kind === 'utf-32' ? 4 : encoding.kind === 'utf-16' ? 2 : 1;
}
