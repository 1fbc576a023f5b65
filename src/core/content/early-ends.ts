// A missing end tag shows only where an outer element ends, so the scanner closes the element there,
// with its following siblings inside it. The tree that recovery chose ends it earlier. A reader that
// can go through the document again uses these functions to see that tree on the tape.
import type { Job } from '../job';
import { rereadingOptions } from '../scan/options';
import type { MeantEnd, ScanOptions } from '../scan/scan-state';
import { Scanner } from '../scan/scanner';
import { RECORD_NAME_ID } from '../scan/kernel/layout';
import { BATCH_TOKENS, END_INT, RECORD_INTS, START_INT, TYPE_INT } from '../scan/tape';
import * as kinds from '../scan/token-kinds';
import type { ByteSource } from '../text/byte-source';
import { isLineBreak, isSpace } from '../text/characters';

/** Where unclosed elements end in the tree, by the offset of their start tags. */
export type EarlyEnds = ReadonlyMap<number, number>;

export const NO_EARLY_ENDS: EarlyEnds = new Map();

const NAME_INT = RECORD_NAME_ID / 4;

/** The tokens that the index has a row for. */
const NODE_KINDS = new Set([kinds.START_TAG, kinds.COMMENT, kinds.INSTRUCTION]);

const opens = (type: number): boolean =>
  (type & (kinds.KIND_MASK | kinds.EMPTY)) === kinds.START_TAG;

/**
 * As in the index, an element ends early only if that hands a node back to its parent. This takes a
 * pass of its own, which is needed only where a scan has put something into its `meantEnds`.
 */
export function* findEarlyEnds(source: ByteSource, options: ScanOptions): Job<EarlyEnds> {
  const meantEnds = new Map<number, MeantEnd>();
  const scanner = new Scanner({ ...rereadingOptions(options), meantEnds });
  const ends = new Map<number, number>();
  const open: number[] = [];
  let lastNode = 0;
  yield* scanner.readAll(source, () => {
    const { tape, base } = scanner;
    for (let token = 0, count = tape.length; token < count; token++) {
      const type = tape.type(token);
      const kind = type & kinds.KIND_MASK;
      if (kind === kinds.END_TAG) {
        const start = open.pop() ?? 0;
        const meant = tape.start(token) === tape.end(token) ? meantEnds.get(start) : undefined;
        if (meant && lastNode >= meant.offset) ends.set(start, meant.offset);
      } else if (kind !== kinds.TEXT && NODE_KINDS.has(kind)) {
        lastNode = base + tape.start(token);
        if (opens(type)) open.push(lastNode);
      }
    }
  });
  return ends;
}

function textType(text: Uint8Array): number {
  if (!text.every(isSpace)) return kinds.TEXT;
  return kinds.TEXT | kinds.BLANK | (text.some(isLineBreak) ? kinds.HAS_BREAK : 0);
}

/**
 * Wraps a scanner's `onBatch`, so that it finds the empty end tag of each unclosed element where the
 * element ends in the tree. A batch that this makes too long is delivered as two.
 */
export function withEarlyEnds(scanner: Scanner, ends: EarlyEnds, onBatch: () => void): () => void {
  if (ends.size === 0) return onBatch;
  const { tape } = scanner;
  /** The elements that are open in the tree: where each ends early, or Infinity, and its name. */
  const openEnds: number[] = [];
  const openNames: number[] = [];
  /** For each element that is open in the scanner, whether its end tag is moved. */
  const isMoved: boolean[] = [];
  let nextEnd = Infinity;

  const append = (type: number, from: number, to: number, nameId: number): void => {
    if (tape.length === BATCH_TOKENS) {
      onBatch();
      tape.truncate(0);
    }
    tape.append(type, from, to, nameId);
  };
  const close = (from: number, to: number, type = kinds.END_TAG): void => {
    append(type, from, to, openNames.pop() ?? 0);
    openEnds.pop();
    nextEnd = openEnds.at(-1) ?? Infinity;
  };

  return () => {
    const { base, bytes } = scanner;
    const records = tape.records.slice();
    tape.truncate(0);
    for (let at = 0; at < records.length; at += RECORD_INTS) {
      let [type, from] = [records[at + TYPE_INT], records[at + START_INT]];
      const [to, nameId] = [records[at + END_INT], records[at + NAME_INT]];
      const kind = type & kinds.KIND_MASK;
      if (kind === kinds.TEXT && base + from < nextEnd && nextEnd < base + to) {
        const cut = nextEnd - base;
        append(textType(bytes.subarray(from, cut)), from, cut, nameId);
        [type, from] = [textType(bytes.subarray(cut, to)), cut];
      }
      while (nextEnd <= base + from) close(from, from);
      if (kind === kinds.END_TAG) {
        if (!isMoved.pop()) close(from, to, type);
        continue;
      }
      append(type, from, to, nameId);
      if (!opens(type)) continue;
      nextEnd = ends.get(base + from) ?? Infinity;
      openEnds.push(nextEnd);
      openNames.push(nameId);
      isMoved.push(nextEnd < Infinity);
    }
    if (tape.length > 0) onBatch();
  };
}
