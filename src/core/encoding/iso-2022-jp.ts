import type { CharacterTable } from './character-table';
import { Decoder } from './decoder';

// ISO-2022-JP writes the character sets of EUC-JP in seven bits, and switches between them with
// escape sequences. So EUC-JP's table serves for both.

export const ESCAPE = 0x1b;

export type CharacterSet = 'ascii' | 'roman' | 'kana' | 'jis0208' | 'jis0212';

/** What follows ESCAPE to select each set. */
export const DESIGNATIONS: Readonly<Record<CharacterSet, string>> = {
  ascii: '(B',
  roman: '(J',
  kana: '(I',
  jis0208: '$B',
  jis0212: '$(D',
};

const SETS = new Map(
  Object.entries(DESIGNATIONS).map(([set, tail]) => [tail, set as CharacterSet]),
);
SETS.set('$@', 'jis0208');

/** Added to a set's bytes, this gives the same character in EUC-JP. */
const EUC_BASE = { kana: 0x8e80, jis0208: 0x8080, jis0212: 0x8f8080 } as const;

/** JIS-Roman is ASCII but for the yen sign and the overline. */
const ROMAN = new Map([
  [0x5c, 0xa5],
  [0x7e, 0x203e],
]);

/** The set that holds a character beyond ASCII, and its bytes there. */
export function locateInJis(
  codePoint: number,
  eucJp: CharacterTable,
): { set: CharacterSet; sequence: number } | undefined {
  for (const [byte, character] of ROMAN) {
    if (character === codePoint) return { set: 'roman', sequence: byte };
  }
  const euc = eucJp.sequenceOf(codePoint);
  if (euc === undefined) return undefined;
  const set = euc > 0xffff ? 'jis0212' : euc >> 8 === 0x8e ? 'kana' : 'jis0208';
  return { set, sequence: euc - EUC_BASE[set] };
}

export class Iso2022JpDecoder extends Decoder {
  #set: CharacterSet = 'ascii';
  #justSwitched = false;
  readonly #codePoints = new Map<number, number | undefined>();

  constructor(private readonly eucJp: CharacterTable) {
    super();
  }

  /** The set in force after the bytes read so far. */
  get set(): CharacterSet {
    return this.#set;
  }

  /** Reads one character or escape sequence, and says what it takes in either form. */
  readOne(bytes: Uint8Array): { used: number; length: number } {
    if (this.output.length < 4) this.output = new Uint8Array(4);
    this.length = 0;
    const used = bytes[0] === ESCAPE ? this.#switchSet(bytes, 0) : this.#readCharacter(bytes, 0);
    return { used, length: this.length };
  }

  protected convert(bytes: Uint8Array, last: boolean): number {
    let at = 0;
    while (at < bytes.length) {
      // The longest unit is an escape sequence of four bytes.
      if (!last && at + 4 > bytes.length) break;
      at += bytes[at] === ESCAPE ? this.#switchSet(bytes, at) : this.#readCharacter(bytes, at);
    }
    if (last && this.#set !== 'ascii') this.markInexact();
    return at;
  }

  #switchSet(bytes: Uint8Array, at: number): number {
    const following = String.fromCharCode(...bytes.subarray(at + 1, at + 4));
    const tail = SETS.has(following) ? following : following.slice(0, 2);
    const set = SETS.get(tail);
    if (!set) {
      this.reject(bytes.subarray(at, at + 1));
      return 1;
    }
    if (this.#justSwitched || set === this.#set || tail !== DESIGNATIONS[set]) this.markInexact();
    this.#set = set;
    this.#justSwitched = true;
    return 1 + tail.length;
  }

  #readCharacter(bytes: Uint8Array, at: number): number {
    const set = this.#set;
    const byte = bytes[at];
    this.#justSwitched = false;
    if (byte < 0x80 && (set === 'ascii' || set === 'roman' || byte <= 0x20)) {
      const special = set === 'roman' ? ROMAN.get(byte) : undefined;
      if (set !== 'ascii' && special === undefined) this.markInexact();
      this.put(special ?? byte);
      return 1;
    }
    const next = bytes[at + 1] ?? 0;
    const size = byte < 0x80 && set !== 'kana' && next > 0x20 && next < 0x7f ? 2 : 1;
    const whole =
      byte < 0x80 && set !== 'ascii' && set !== 'roman' && (size === 2 || set === 'kana');
    const codePoint =
      whole && this.#lookUp(EUC_BASE[set] + (size === 2 ? byte * 256 + next : byte));
    if (codePoint) this.put(codePoint);
    else this.reject(bytes.subarray(at, at + size));
    return size;
  }

  #lookUp(euc: number): number | undefined {
    if (!this.#codePoints.has(euc)) {
      const codePoint = this.eucJp.textOf(euc)?.codePointAt(0);
      if (codePoint && this.eucJp.sequenceOf(codePoint) !== euc) this.markInexact();
      this.#codePoints.set(euc, codePoint);
    }
    return this.#codePoints.get(euc);
  }
}
