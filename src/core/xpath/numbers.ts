const NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;
const ZERO = 0x30;
const EXACT_DIGITS = 15;

/** Section 4.4: no plus sign, no exponent, no "Infinity", and an empty string is no number. */
export function toNumber(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** The number that a few digits stand for, or -1 for any other bytes. */
export function digitsValue(bytes: Uint8Array, from: number, to: number): number {
  if (to === from || to - from > EXACT_DIGITS) return -1;
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Section 4.2: the fewest digits that tell the number from all others, and never an exponent. */
export function numberText(value: number): string {
  const text = String(value);
  const parts = text.includes('e') ? /^(-?)(\d)\.?(\d*)e(.+)$/.exec(text) : null;
  if (!parts) return text;
  const [, sign, first, rest, power] = parts;
  const exponent = Number(power);
  return exponent > 0
    ? sign + first + rest.padEnd(exponent, '0')
    : `${sign}0.${'0'.repeat(-exponent - 1)}${first}${rest}`;
}
