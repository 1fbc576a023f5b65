const NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;

/** Section 4.4: no plus sign, no exponent, no "Infinity", and an empty string is no number. */
export function toNumber(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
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
