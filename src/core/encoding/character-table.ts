import { codePageOf } from './code-pages';
import type { Encoding } from './encodings';
import { codeTableOf, type CodeTable, type ByteSequence } from './tables';

export type { ByteSequence };

const REPLACEMENT = '\uFFFD';

/** The sequences of Big5 that stand for a letter and its accent. */
const BIG5_PAIRS = new Map([
  [0x8862, '\u00ca\u0304'],
  [0x8864, '\u00ca\u030c'],
  [0x88a3, '\u00ea\u0304'],
  [0x88a5, '\u00ea\u030c'],
]);

/** Characters of JIS X 0208 that Windows and other systems map to different code points. */
const DISPUTED_IN_JIS = new Set([0x2015, 0x2225, 0xff0d, 0xff3c, 0xff5e, 0xffe0, 0xffe1, 0xffe2]);

/** Vendors' additions and changes, which parsers that keep to the standard refuse or misread. */
const IS_EXTENSION: Readonly<Record<string, (sequence: ByteSequence) => boolean>> = {
  Shift_JIS: (bytes) => bytes === 0x80 || bytes >> 8 === 0x87 || bytes >= 0xed00,
  'EUC-JP': (bytes) => bytes >> 8 === 0xad || (bytes >= 0xf500 && bytes <= 0xffff),
  'EUC-KR': (bytes) => bytes < 0xa100 || (bytes & 0xff) < 0xa1,
  Big5: (bytes) => bytes < 0xa140 || bytes > 0xf9d5 || (bytes >= 0xc6a1 && bytes <= 0xc8fe),
  GBK: (bytes) => bytes === 0x80,
  macintosh: (byte) => byte === 0xc6,
  'x-mac-cyrillic': (byte) => byte === 0xff,
  'windows-1255': (byte) => byte === 0xca,
};

/** What the web's tables have beyond the vendor's own, so that few programs but browsers read it. */
const IS_LATE_ADDITION: Readonly<
  Record<string, ((sequence: ByteSequence) => boolean) | undefined>
> = {
  GBK: (bytes) =>
    [0xa2e3, 0xa8bc, 0xa8bf].includes(bytes) ||
    (bytes >= 0xa989 && bytes <= 0xa995) ||
    GB18030_2022.has(bytes) ||
    bytes >= 0xfe50,
  Big5: (bytes) => bytes >= 0xa3c0 && bytes <= 0xa3e0,
};

/** The editions of GB18030 spell these differently: vertical forms, and a few parts of characters. */
const DISPUTED_IN_GB18030 =
  /[\u1e3f\u9fb4-\u9fbb\ufe10-\ufe19\u{20087}\u{20089}\u{200cc}\u{215d7}\u{2298f}\u{241fe}]/u;

const fromRun = (first: ByteSequence, characters: string): [ByteSequence, string][] =>
  Array.from(characters, (character, index) => [first + index, character]);

/** What the edition of 2022 moved out of the area for private use. */
const GB18030_2022 = new Map<ByteSequence, string>([
  ...fromRun(0xa6d9, '︐︒︑︓︔︕︖'),
  ...fromRun(0xa6ec, '︗︘'),
  [0xa6f3, '︙'],
  ...[0xfe59, 0xfe61, 0xfe66, 0xfe67, 0xfe6d, 0xfe7e, 0xfe90, 0xfea0].map(
    (sequence, index) => [sequence, String.fromCharCode(0x9fb4 + index)] as const,
  ),
]);

/** Where the generated tables depart from the current edition of the standard, or from the vendor's. */
const AMENDMENTS: Readonly<Record<string, ReadonlyMap<ByteSequence, string> | undefined>> = {
  Big5: new Map(fromRun(0xf9fe, '▓')),
  'EUC-KR': new Map(fromRun(0xa2e6, '€®㉾')),
  GBK: GB18030_2022,
  GB18030: GB18030_2022,
};

/** A legacy encoding, one character at a time, so that nothing is ever replaced unnoticed. */
export class CharacterTable {
  readonly #amendedTexts: ReadonlyMap<ByteSequence, string> | undefined;
  readonly #amendedSequences = new Map<number, ByteSequence>();
  readonly #sequences = new Map<number, ByteSequence | undefined>();
  readonly #page: string | undefined;
  #unpacked: CodeTable | undefined;

  constructor(readonly encoding: Encoding) {
    this.#page = codePageOf(encoding);
    this.#amendedTexts = AMENDMENTS[encoding.name];
    for (const [sequence, character] of this.#amendedTexts ?? [])
      this.#amendedSequences.set(character.charCodeAt(0), sequence);
  }

  /** A document may have nothing beyond ASCII, so the table is not unpacked until it is needed. */
  get #table(): CodeTable {
    return (this.#unpacked ??= codeTableOf(this.encoding.name));
  }

  /** How many bytes a character takes, going by its first two. */
  lengthOf(lead: number, next: number): number {
    if (this.encoding.kind !== 'multi-byte' || lead < 0x81 || lead === 0xff) return 1;
    switch (this.encoding.name) {
      case 'Shift_JIS':
        return lead >= 0xa0 && lead < 0xe0 ? 1 : 2;
      case 'EUC-JP':
        return lead === 0x8f ? 3 : 2;
      case 'GB18030':
        return next >= 0x30 && next <= 0x39 ? 4 : 2;
      default:
        return 2;
    }
  }

  textOf(sequence: ByteSequence): string | undefined {
    if (this.#page) return this.#page[sequence] === REPLACEMENT ? undefined : this.#page[sequence];
    const amended = this.#amendedTexts?.get(sequence);
    if (amended !== undefined) return amended;
    const codePoint = this.#table.codePointOf(sequence);
    if (codePoint !== undefined) return String.fromCodePoint(codePoint);
    return this.encoding.name === 'Big5' ? BIG5_PAIRS.get(sequence) : undefined;
  }

  sequenceOf(codePoint: number): ByteSequence | undefined {
    if (this.#sequences.has(codePoint)) return this.#sequences.get(codePoint);
    const character = String.fromCodePoint(codePoint);
    const sequence = this.#page
      ? this.#page.indexOf(character)
      : (this.#amendedSequences.get(codePoint) ?? this.#table.sequenceOf(codePoint));
    // An amendment may have given the sequence to another character.
    const exact =
      sequence !== undefined && this.textOf(sequence) === character ? sequence : undefined;
    if (codePoint <= 0xffff) this.#sequences.set(codePoint, exact);
    return exact;
  }

  /** Reads a sample, with U+FFFD for each byte that starts no character. */
  decode(bytes: Uint8Array): string {
    let text = '';
    for (let at = 0; at < bytes.length;) {
      const size = this.lengthOf(bytes[at], bytes[at + 1] ?? 0);
      let sequence = 0;
      for (let index = 0; index < size; index++)
        sequence = sequence * 256 + (bytes[at + index] ?? 0);
      const character = this.textOf(sequence);
      text += character ?? REPLACEMENT;
      at += character === undefined ? 1 : size;
    }
    return text;
  }

  /** Whether every parser of this encoding would read the character back. */
  isPortable(codePoint: number): boolean {
    const sequence = this.sequenceOf(codePoint);
    if (sequence === undefined) return false;
    if (this.encoding.script === 'Japanese' && DISPUTED_IN_JIS.has(codePoint)) return false;
    const character = String.fromCodePoint(codePoint);
    // Each system has its own idea of the areas for private use.
    if (/\p{Co}/u.test(character)) return false;
    if (this.encoding.name === 'GB18030' && DISPUTED_IN_GB18030.test(character)) return false;
    return !this.isLateAddition(codePoint) && !IS_EXTENSION[this.encoding.name]?.(sequence);
  }

  /** Whether even the systems on which this encoding is at home would refuse the character. */
  isLateAddition(codePoint: number): boolean {
    const isLate = IS_LATE_ADDITION[this.encoding.name];
    return isLate?.(this.sequenceOf(codePoint) ?? 0) ?? false;
  }
}
