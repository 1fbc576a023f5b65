import type { Codecs } from './codecs';
import type { Encoding } from './encodings';

/** The bytes of one character, first byte highest: 82 A0 is 0x82A0. */
export type Sequence = number;

function unpack(sequence: Sequence): Uint8Array {
  const length = sequence > 0xffffff ? 4 : sequence > 0xffff ? 3 : sequence > 0xff ? 2 : 1;
  return Uint8Array.from({ length }, (_, at) => sequence >>> (8 * (length - 1 - at)));
}

/** More characters than any real text has, and few enough to keep memory flat. */
const MAX_REMEMBERED = 100_000;

/** GB18030 is the one legacy encoding that can spell U+FFFD itself. */
const GB18030_REPLACEMENT = 0x8431a437;

/** Characters of JIS X 0208 that Windows and other systems map to different code points. */
const DISPUTED_IN_JIS = new Set([0x2015, 0x2225, 0xff0d, 0xff3c, 0xff5e, 0xffe0, 0xffe1, 0xffe2]);

/** Vendors' additions, which parsers that keep to the standard refuse or misread. */
const IS_EXTENSION: Readonly<Record<string, (sequence: Sequence) => boolean>> = {
  Shift_JIS: (bytes) => bytes === 0x80 || bytes >> 8 === 0x87 || bytes >= 0xed00,
  'EUC-JP': (bytes) => bytes >> 8 === 0xad || (bytes >= 0xf500 && bytes <= 0xffff),
  'EUC-KR': (bytes) => bytes < 0xa100 || (bytes & 0xff) < 0xa1,
  Big5: (bytes) => bytes < 0xa140 || bytes > 0xf9d5 || (bytes >= 0xc6a1 && bytes <= 0xc8fe),
  GBK: (bytes) => bytes === 0x80,
};

/** A legacy encoding, one character at a time, so that nothing is ever replaced unnoticed. */
export class CharacterTable {
  readonly #texts = new Map<Sequence, string | undefined>();
  readonly #sequences = new Map<number, Sequence | undefined>();

  constructor(
    readonly encoding: Encoding,
    private readonly codecs: Codecs,
  ) {}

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

  textOf(sequence: Sequence): string | undefined {
    if (this.#texts.has(sequence)) return this.#texts.get(sequence);
    const decoded = this.codecs.decode(unpack(sequence), this.encoding.name);
    const text =
      decoded.includes('\uFFFD') && sequence !== GB18030_REPLACEMENT ? undefined : decoded;
    if (this.#texts.size < MAX_REMEMBERED) this.#texts.set(sequence, text);
    return text;
  }

  sequenceOf(codePoint: number): Sequence | undefined {
    const known = this.#sequences.get(codePoint);
    if (known !== undefined || this.#sequences.has(codePoint)) return known;
    const character = String.fromCodePoint(codePoint);
    const bytes = this.codecs.encode(character, this.encoding.name);
    const sequence = bytes.reduce((packed, byte) => packed * 256 + byte, 0);
    // Encoders substitute "?" or a look-alike, so only what decodes back counts.
    const exact = this.textOf(sequence) === character ? sequence : undefined;
    if (this.#sequences.size < MAX_REMEMBERED) this.#sequences.set(codePoint, exact);
    return exact;
  }

  /** Whether every parser of this encoding would read the character back. */
  isPortable(codePoint: number): boolean {
    const sequence = this.sequenceOf(codePoint);
    if (sequence === undefined) return false;
    if (this.encoding.script === 'Japanese' && DISPUTED_IN_JIS.has(codePoint)) return false;
    return !IS_EXTENSION[this.encoding.name]?.(sequence);
  }
}
