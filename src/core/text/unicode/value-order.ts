// The order of values that may be numbers, for sorting cells and elements alike.

const NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;

/** Made on first use, since that takes a while. */
let collator: Intl.Collator | undefined;

/** The value of a decimal number; NaN for any other text. */
export function numberIn(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** As people order text: `é` beside `e`, and `item2` before `item10`. */
export function compareText(left: string, right: string): number {
  return (collator ??= new Intl.Collator('en', { numeric: true })).compare(left, right);
}

/** Numbers that are the same as doubles may be long identifiers that differ. */
export function compareNumbers(
  left: number,
  right: number,
  leftText: string,
  rightText: string,
): number {
  if (left !== right) return left < right ? -1 : 1;
  if (Math.abs(left) <= Number.MAX_SAFE_INTEGER) return 0;
  return Math.sign(left) * compareText(leftText, rightText);
}
