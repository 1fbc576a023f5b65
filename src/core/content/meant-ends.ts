// A missing end tag shows only where an outer element ends, long after the place where it belonged.
// The index goes back and ends the element there. A stream cannot go back, so its first pass notes
// these places, and later passes end the elements on reaching them.

import { type ParseOptions, rereadingOptions } from '../scan/options';
import type { MeantEnd, ScanOptions, Unclosed } from '../scan/scan-state';
import { Scanner } from '../scan/scanner';
import * as kinds from '../scan/token-kinds';
import { type ByteSource, CHUNK_BYTES } from '../text/byte-source';

export interface MeantEndLimits {
  /** How many are kept. Past that, only those that take more than `reachBytes` to discover. */
  readonly maxKept: number;
  readonly reachBytes: number;
}

const LIMITS: MeantEndLimits = { maxKept: 200_000, reachBytes: 1 << 20 };

/** The kinds of token that have a row in the index. */
const NODE_KINDS = new Set([
  kinds.START_TAG,
  kinds.COMMENT,
  kinds.INSTRUCTION,
  kinds.DECLARATION,
  kinds.DOCTYPE,
]);

/**
 * Gives the offset at which the element that starts at `start` ends, which may lie inside a text
 * token; or undefined where it ends at its END_TAG token. Ask once for each element, in order.
 */
export type MeantEndOf = (start: number) => number | undefined;

/** What a first pass found. It is plain data. */
export interface MeantEnds {
  /** By the offset at which the element starts. */
  readonly ends: Map<number, number>;
  /** Set where there were too many to keep: the rest can be found by reading this far ahead. */
  reachBytes: number | undefined;
}

export const hasMeantEnds = ({ ends, reachBytes }: MeantEnds): boolean =>
  ends.size > 0 || reachBytes !== undefined;

/** Watches a first pass. Give its scanner `options`, and call `afterBatch` for each batch. */
export class MeantEndFinder {
  readonly result: MeantEnds = { ends: new Map(), reachBytes: undefined };
  readonly options = {
    meantEnds: new Map<number, MeantEnd>(),
    unclosed: [] as Unclosed[],
  } satisfies ScanOptions;
  /** Where the latest element, comment or instruction starts. */
  lastNodeStart = -1;
  private readonly nearStarts: number[] = [];

  constructor(private readonly limits = LIMITS) {}

  afterBatch(scanner: Scanner): void {
    const { meantEnds, unclosed } = this.options;
    let seen = 0;
    for (const { start, token } of unclosed) {
      this.noteLastNode(scanner, seen, (seen = token));
      const end = meantEnds.get(start)?.offset ?? Infinity;
      // As in the index, an element keeps the text that follows unless a node follows too.
      if (end <= this.lastNodeStart) this.keep(start, end, scanner.base + scanner.tape.end(token));
    }
    this.noteLastNode(scanner, seen, scanner.tape.length);
    unclosed.length = 0;
    meantEnds.clear();
  }

  private noteLastNode({ tape, base }: Scanner, first: number, end: number): void {
    let token = end - 1;
    while (token >= first && !NODE_KINDS.has(tape.type(token) & kinds.KIND_MASK)) token--;
    if (token >= first) this.lastNodeStart = base + tape.start(token);
  }

  private keep(start: number, end: number, foundAt: number): void {
    const { result, nearStarts, limits } = this;
    const isNear = foundAt - start < limits.reachBytes;
    if (isNear && result.reachBytes !== undefined) return;
    result.ends.set(start, end);
    if (!isNear || limits.maxKept === Infinity || nearStarts.push(start) <= limits.maxKept) return;
    for (const near of nearStarts.splice(0)) result.ends.delete(near);
    result.reachBytes = limits.reachBytes;
  }
}

/** For one later pass over the same source. Where some were not kept, a second scanner runs ahead. */
export function replayMeantEnds(
  { ends, reachBytes }: MeantEnds,
  source: ByteSource,
  options: ParseOptions,
): MeantEndOf {
  if (reachBytes === undefined) return (start) => ends.get(start);
  const finder = new MeantEndFinder({ maxKept: Infinity, reachBytes });
  const scanner = new Scanner({ ...rereadingOptions(options), ...finder.options });
  const ahead = finder.result.ends;
  return (start) => {
    while (!scanner.isDone && scanner.offset <= start + reachBytes) {
      if (scanner.readFrom(source, CHUNK_BYTES) === 0) scanner.end();
      while (scanner.scan()) finder.afterBatch(scanner);
    }
    const end = ahead.get(start) ?? ends.get(start);
    ahead.delete(start);
    return end;
  };
}
