// Patterns of digits such as `#,##0`, which the pictures of integers, numbers and dates all have.

export const ASCII_ZERO = 0x30;

export interface DigitPattern {
  /** The code point of zero in the script whose digits are written. */
  readonly zero: number;
  /** How many digits are always written, and how many the pattern has with its optional ones. */
  readonly mandatory: number;
  readonly size: number;
  /** Each separator, by the number of digits to its right. */
  readonly separators: ReadonlyMap<number, string>;
  /** Where the separators stand at even steps, that step: they then go on past the pattern's start. */
  readonly interval: number | undefined;
}

export const hasDigit = (text: string): boolean => /\p{Nd}/u.test(text);

export const reversed = (text: string): string => Array.from(text).reverse().join('');

/** Unicode puts the digits of each script in a run of ten, and some runs adjoin. */
export function zeroOf(digit: string): number {
  const code = digit.codePointAt(0) ?? ASCII_ZERO;
  let start = code;
  while (hasDigit(String.fromCodePoint(start - 1))) start--;
  return code - ((code - start) % 10);
}

export function isDigitOf(zero: number, character: string): boolean {
  const code = character.codePointAt(0) ?? 0;
  return code >= zero && code <= zero + 9;
}

/** Any character that is neither a digit nor the `optional` sign is a separator. */
export function readDigitPattern(
  text: string,
  zero: number,
  optional: string,
  refuse: (reason: string) => never,
): DigitPattern {
  const separators = new Map<number, string>();
  let [mandatory, size] = [0, 0];
  for (const character of Array.from(text).reverse()) {
    if (character === optional) size++;
    else if (isDigitOf(zero, character)) {
      if (mandatory < size) refuse(`"${optional}" can only stand on the outer side of the digits`);
      mandatory = ++size;
    } else if (size === 0 || separators.has(size))
      refuse(`the separator "${character}" must stand between digits`);
    else separators.set(size, character);
  }
  return { zero, mandatory, size, separators, interval: intervalOf(separators, size) };
}

function intervalOf(separators: ReadonlyMap<number, string>, size: number): number | undefined {
  const positions = [...separators.keys()];
  if (new Set(separators.values()).size !== 1) return undefined;
  const [step] = positions;
  const isEven = positions.every((position, at) => position === step * (at + 1));
  return isEven && step * (positions.length + 1) >= size ? step : undefined;
}

/** Turns ASCII digits into those that start at `zero`. */
export function inScript(digits: string, zero: number): string {
  if (zero === ASCII_ZERO) return digits;
  return digits.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));
}

/** Pads and groups the ASCII digits of a whole number. */
export function writeDigits(
  digits: string,
  { zero, mandatory, separators, interval }: DigitPattern,
  least = mandatory,
): string {
  const padded = digits.padStart(least, '0');
  if (separators.size === 0) return inScript(padded, zero);
  let text = inScript(padded.slice(0, 1), zero);
  for (let at = 1; at < padded.length; at++) {
    const toRight = padded.length - at;
    const separator = separators.get(interval && toRight % interval === 0 ? interval : toRight);
    text += (separator ?? '') + inScript(padded[at], zero);
  }
  return text;
}

/** Pads and groups the digits after the point. Its pattern was read backwards, from the point outwards. */
export function writeFraction(digits: string, pattern: DigitPattern, least: number): string {
  const backwards = reversed(digits.padEnd(least, '0'));
  return reversed(writeDigits(backwards, { ...pattern, interval: undefined }, 0));
}
