// Sort keys for a collation that can only compare, as Intl.Collator does. The strings seen so far
// are kept in order, and a new one gets a key between those of its neighbours. So a key means
// nothing beside one from another SortKeys.

interface Entry {
  readonly text: string;
  /** The hexadecimal digits of a fraction between 0 and 1. */
  readonly key: string;
  readonly serial: number;
  /** Whether it came after the newer of its two neighbours. */
  readonly isRising: boolean;
  /** The same, as guessed for the next string beside it, and how many guesses in a row were right. */
  readonly expectsRise: boolean;
  readonly streak: number;
}

/** A longer list is split, so that an insertion never moves many entries. */
const MAX_BLOCK_LENGTH = 512;

/** The first index below `length` that passes a test which, once passed, stays passed. */
function firstIndex(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Halving the gap each time would make the keys of sorted input grow by a bit each. So the longer a
 * streak is, the more of the gap is left on the side where the next string is expected.
 */
function keyBetween(
  low: string,
  high: string | undefined,
  expectsRise: boolean,
  streak: number,
): string {
  for (let width = Math.max(1, low.length, high?.length ?? 0); ; width++) {
    const from = BigInt(`0x${low.padEnd(width, '0')}`);
    const to = BigInt(
      high === undefined ? `0x1${'0'.repeat(width)}` : `0x${high.padEnd(width, '0')}`,
    );
    const step = (to - from) / BigInt(streak + 2);
    if (step > 0n) return (expectsRise ? from + step : to - step).toString(16).padStart(width, '0');
  }
}

export class SortKeys {
  private readonly blocks: Entry[][] = [[]];
  private count = 0;

  constructor(private readonly compare: (one: string, other: string) => number) {}

  of(text: string): string {
    const { blocks } = this;
    const isNotBefore = (entry: Entry): boolean => this.compare(entry.text, text) >= 0;
    const blockIndex = firstIndex(blocks.length - 1, (at) =>
      isNotBefore(blocks[at][blocks[at].length - 1]),
    );
    const block = blocks[blockIndex];
    const index = firstIndex(block.length, (at) => isNotBefore(block[at]));
    const after = block.at(index);
    if (after && this.compare(after.text, text) === 0) return after.key;

    const before = index > 0 ? block[index - 1] : blocks[blockIndex - 1]?.at(-1);
    const isRising = (before?.serial ?? -1) >= (after?.serial ?? -1);
    const newer = isRising ? before : after;
    // Repeating the step before last suits input that rises, falls, or closes in from both sides.
    const expectsRise = newer?.isRising ?? true;
    const streak = newer?.expectsRise === isRising ? newer.streak + 1 : 0;
    const key = keyBetween(before?.key ?? '', after?.key, expectsRise, streak);
    block.splice(index, 0, { text, key, serial: this.count++, isRising, expectsRise, streak });
    if (block.length > MAX_BLOCK_LENGTH)
      blocks.splice(blockIndex + 1, 0, block.splice(MAX_BLOCK_LENGTH / 2));
    return key;
  }
}
