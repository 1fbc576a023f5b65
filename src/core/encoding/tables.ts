/** The tables of the legacy encodings. They are built in, so that every host reads a file alike. */
import { PACKED_TABLES } from './tables.generated';

/** The bytes of one character, first byte highest: 82 A0 is 0x82A0. */
export type ByteSequence = number;

/** A sequence of four bytes, which only GB18030 has, is keyed by this plus its place in their order. */
const FOUR_BYTE_KEYS = 0x1000000;
/** The key of the sequence for U+10000. The later characters follow in order, and need no table. */
const FIRST_SUPPLEMENTARY_KEY = FOUR_BYTE_KEYS + 189_000;
const SUPPLEMENTARY = 0x10000;
const LAST_CODE_POINT = 0x10ffff;
/** Each byte of four: its lowest value, and how many it can have. */
const FOUR_BYTE_DIGITS = [
  [0x81, 126],
  [0x30, 10],
  [0x81, 126],
  [0x30, 10],
] as const;

const FIRST_DIGIT = 0x24;
const RADIX = 45;

const tables = new Map<string, CodeTable>();

/** Unpacks an encoding's table on first use. */
export function codeTableOf(name: string): CodeTable {
  const table = tables.get(name) ?? new CodeTable(name);
  tables.set(name, table);
  return table;
}

/** Between the sequences of one encoding and its code points. */
export class CodeTable {
  readonly #codePoints = new Map<number, number>();
  readonly #keys = new Map<number, number>();
  readonly #hasFourBytes: boolean;

  constructor(name: string) {
    this.#hasFourBytes = name === 'GB18030';
    for (const part of this.#hasFourBytes ? ['GBK', name] : [name]) {
      const [bothWays, decodeOnly] = PACKED_TABLES[part] ?? ['', ''];
      unpack(decodeOnly, (key, codePoint) => this.#codePoints.set(key, codePoint));
      unpack(bothWays, (key, codePoint) => {
        this.#codePoints.set(key, codePoint);
        this.#keys.set(codePoint, key);
      });
    }
  }

  codePointOf(sequence: ByteSequence): number | undefined {
    if (sequence < 0x80) return sequence;
    if (sequence < FOUR_BYTE_KEYS) return this.#codePoints.get(sequence);
    const key = this.#hasFourBytes ? fourByteKey(sequence) : undefined;
    if (key === undefined) return undefined;
    if (key < FIRST_SUPPLEMENTARY_KEY) return this.#codePoints.get(key);
    const codePoint = SUPPLEMENTARY + key - FIRST_SUPPLEMENTARY_KEY;
    return codePoint <= LAST_CODE_POINT ? codePoint : undefined;
  }

  sequenceOf(codePoint: number): ByteSequence | undefined {
    if (codePoint < 0x80) return codePoint;
    let key = this.#keys.get(codePoint);
    if (this.#hasFourBytes && codePoint >= SUPPLEMENTARY)
      key ??= FIRST_SUPPLEMENTARY_KEY + codePoint - SUPPLEMENTARY;
    return key === undefined || key < FOUR_BYTE_KEYS ? key : fourByteSequence(key);
  }
}

function fourByteKey(sequence: ByteSequence): number | undefined {
  let index = 0;
  for (const [at, [lowest, count]] of FOUR_BYTE_DIGITS.entries()) {
    const digit = ((sequence >>> (24 - 8 * at)) & 0xff) - lowest;
    if (digit < 0 || digit >= count) return undefined;
    index = index * count + digit;
  }
  return FOUR_BYTE_KEYS + index;
}

function fourByteSequence(key: number): ByteSequence {
  let [index, sequence] = [key - FOUR_BYTE_KEYS, 0];
  for (let at = 3; at >= 0; at--) {
    const [lowest, count] = FOUR_BYTE_DIGITS[at];
    sequence += (lowest + (index % count)) * 256 ** (3 - at);
    index = Math.floor(index / count);
  }
  return sequence;
}

/**
 * A packed table is a list of runs, in each of which keys and code points rise by one:
 *
 *     run ::= ('!' keys to skip)? ('#' length)? step from the last code point
 *
 * A number has its lowest digit first, and all digits but the last are raised by the radix. A step
 * is doubled, and made odd if it goes back.
 */
function unpack(packed: string, visit: (key: number, codePoint: number) => void): void {
  let [at, key, codePoint] = [0, 0, 0];
  const number = (): number => {
    const digit = packed.charCodeAt(at++) - FIRST_DIGIT;
    return digit < RADIX ? digit : digit - RADIX + RADIX * number();
  };
  const numberAfter = (mark: string): number | undefined => {
    if (packed[at] !== mark) return undefined;
    at++;
    return number();
  };
  while (at < packed.length) {
    key += numberAfter('!') ?? 0;
    const length = numberAfter('#') ?? 1;
    const step = number();
    codePoint += step % 2 === 0 ? step / 2 : -(step + 1) / 2;
    for (let index = 0; index < length; index++) visit(key++, codePoint++);
  }
}
