import { sequenceLength } from './utf8';
import { stepLength, stepStart } from './validate-utf8';

export type UtfEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

export interface UtfLayout {
  readonly unitBytes: number;
  readonly littleEndian: boolean;
}

const LAYOUTS: Readonly<Record<UtfEncoding, UtfLayout>> = {
  'utf-8': { unitBytes: 1, littleEndian: true },
  'utf-16le': { unitBytes: 2, littleEndian: true },
  'utf-16be': { unitBytes: 2, littleEndian: false },
  'utf-32le': { unitBytes: 4, littleEndian: true },
  'utf-32be': { unitBytes: 4, littleEndian: false },
};

export function layoutOf(encoding: UtfEncoding): UtfLayout {
  if (Object.hasOwn(LAYOUTS, encoding)) return LAYOUTS[encoding];
  throw new RangeError(`Unknown encoding "${encoding}": use ${Object.keys(LAYOUTS).join(', ')}`);
}

const HIGH_SURROGATE = 0xd8;
const LOW_SURROGATE = 0xdc;

function isHalf(half: number, bytes: Uint8Array, at: number, layout: UtfLayout): boolean {
  return (bytes[layout.littleEndian ? at + 1 : at] & 0xfc) === half;
}

/** The length of the first character or fault. */
export function firstLength(bytes: Uint8Array, layout: UtfLayout): number {
  if (layout.unitBytes === 1) return stepLength(bytes, 0);
  const isOneUnit =
    layout.unitBytes === 2 &&
    (!isHalf(HIGH_SURROGATE, bytes, 0, layout) ||
      (bytes.length >= 4 && !isHalf(LOW_SURROGATE, bytes, 2, layout)));
  return Math.min(isOneUnit ? 2 : 4, bytes.length);
}

/** The length without a last character that more bytes could complete. */
export function wholeLength(bytes: Uint8Array, layout: UtfLayout): number {
  const end = bytes.length - (bytes.length % layout.unitBytes);
  if (end === 0 || layout.unitBytes === 4) return end;
  if (layout.unitBytes === 2) return isHalf(HIGH_SURROGATE, bytes, end - 2, layout) ? end - 2 : end;
  const last = stepStart(bytes, end - 1);
  const isLead = bytes[last] >= 0xc2 && bytes[last] <= 0xf4;
  return isLead && sequenceLength(bytes, last) === 0 ? last : end;
}
