/** Longer names are not compared, and no more candidates than this: a hint must stay cheap. */
const MAX_NAME_LENGTH = 64;
const MAX_CANDIDATES = 300;

/** Edits that turn one text into the other: insert, delete, replace, or swap two neighbours. */
function editDistance(left: string, right: string): number {
  let twoBack: number[] = [];
  let oneBack = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    for (let column = 1; column <= right.length; column++) {
      const replace = oneBack[column - 1] + (left[row - 1] === right[column - 1] ? 0 : 1);
      const swapped = left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      const swap = swapped ? twoBack[column - 2] + 1 : replace;
      current.push(Math.min(oneBack[column] + 1, current[column - 1] + 1, replace, swap));
    }
    twoBack = oneBack;
    oneBack = current;
  }
  return oneBack[right.length];
}

/** How many slips part two names, ignoring case; Infinity if too many for one to be a typo. */
function slipsBetween(name: string, other: string): number {
  const longer = Math.max(name.length, other.length);
  const allowed = longer < 3 ? 0 : longer < 6 ? 1 : 2;
  if (longer > MAX_NAME_LENGTH || Math.abs(name.length - other.length) > allowed) return Infinity;
  if (allowed === 0) return name.toLowerCase() === other.toLowerCase() ? 0 : Infinity;
  const slips = editDistance(name.toLowerCase(), other.toLowerCase());
  return slips <= allowed ? slips : Infinity;
}

export function isLikelyTypo(name: string, other: string): boolean {
  return slipsBetween(name, other) < Infinity;
}

/** The candidate that `name` is most likely a typo of, if any is near enough. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let fewest = Infinity;
  let tried = 0;
  for (const candidate of candidates) {
    if (++tried > MAX_CANDIDATES) break;
    const slips = candidate === name ? Infinity : slipsBetween(name, candidate);
    if (slips < fewest) [nearest, fewest] = [candidate, slips];
  }
  return nearest;
}
