export type EncodingKind =
  'utf-8' | 'utf-16' | 'utf-32' | 'single-byte' | 'multi-byte' | 'iso-2022';

export interface Encoding {
  /** The name registered with IANA, as a declaration should spell it. */
  readonly name: string;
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

export const UTF_8 = define(
  { name: 'UTF-8', script: 'Unicode', kind: 'utf-8' },
  'unicode-1-1-utf-8 cp65001',
);

export const ENCODINGS: readonly Encoding[] = [
  UTF_8,
  wide(16, undefined, 'ucs-2 iso-10646-ucs-2 unicode csunicode'),
  wide(16, 'LE', 'ucs-2le unicodelittle'),
  wide(16, 'BE', 'ucs-2be unicodebig unicodefffe'),
  wide(32, undefined, 'ucs-4 iso-10646-ucs-4'),
  wide(32, 'LE', 'ucs-4le'),
  wide(32, 'BE', 'ucs-4be'),
  single('US-ASCII', 'Western', 'ascii us ansi_x3.4-1968 iso646-us cp367 ibm367 csascii'),
  windows(1252, 'Western', 'ms-ansi'),
  iso(1, 'Western', 'latin1 l1 iso-latin-1 cp819 ibm819 iso-ir-100 csisolatin1'),
  iso(15, 'Western', 'latin9 l9 latin0'),
  single('macintosh', 'Western', 'mac macroman'),
  single('IBM437', 'Western', 'cp437'),
  single('IBM850', 'Western', 'cp850'),
  windows(1250, 'Central European'),
  iso(2, 'Central European', 'latin2 l2 csisolatin2'),
  iso(16, 'Central European', 'latin10 l10'),
  single('IBM852', 'Central European', 'cp852'),
  iso(3, 'South European', 'latin3 l3'),
  iso(10, 'Nordic', 'latin6 l6'),
  iso(14, 'Celtic', 'latin8 l8'),
  windows(1257, 'Baltic'),
  iso(4, 'Baltic', 'latin4 l4'),
  iso(13, 'Baltic', 'latin7 l7'),
  windows(1254, 'Turkish'),
  iso(9, 'Turkish', 'latin5 l5'),
  windows(1258, 'Vietnamese'),
  windows(1251, 'Cyrillic'),
  iso(5, 'Cyrillic', 'cyrillic'),
  single('KOI8-R', 'Cyrillic', 'koi8 cskoi8r'),
  single('KOI8-U', 'Cyrillic'),
  single('IBM866', 'Cyrillic', 'cp866'),
  windows(1253, 'Greek'),
  iso(7, 'Greek', 'greek greek8'),
  windows(1255, 'Hebrew'),
  iso(8, 'Hebrew', 'hebrew iso-8859-8-i'),
  windows(1256, 'Arabic'),
  iso(6, 'Arabic', 'arabic'),
  windows(874, 'Thai'),
  iso(11, 'Thai'),
  single('TIS-620', 'Thai'),
  multi('Shift_JIS', 'Japanese', 'sjis ms_kanji csshiftjis windows-31j cp932 ms932 windows-932'),
  multi('EUC-JP', 'Japanese', 'ujis cseucpkdfmtjapanese'),
  define({ name: 'ISO-2022-JP', script: 'Japanese', kind: 'iso-2022' }, 'jis csiso2022jp'),
  multi('GBK', 'Simplified Chinese', 'gb2312 csgb2312 gb_2312-80 euc-cn cp936 ms936 windows-936'),
  multi('GB18030', 'Simplified Chinese'),
  multi('Big5', 'Traditional Chinese', 'big5-hkscs csbig5 cp950 ms950 windows-950'),
  multi('EUC-KR', 'Korean', 'cseuckr ks_c_5601-1987 ksc5601 cp949 ms949 windows-949 uhc'),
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

export function isUnicode(encoding: Encoding): boolean {
  return encoding.kind === 'utf-8' || isWide(encoding);
}

/** How many bytes an ASCII character takes. */
export function unitBytes(encoding: Encoding): number {
  return encoding.kind === 'utf-32' ? 4 : encoding.kind === 'utf-16' ? 2 : 1;
}
