/** The last index below `length` whose key is at most `value`, or -1. Keys must not fall. */
export function lastAtMost(
  length: number,
  keyAt: (index: number) => number,
  value: number,
): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
