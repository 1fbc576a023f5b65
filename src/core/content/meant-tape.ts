// For readers that need the tokens themselves, as the DOM and the formatter do: rewrites the tape so
// that it shows the tree that recovery chose. See meant-ends.ts.
import type { Scanner } from '../scan/scanner';
import { RECORD_NAME_ID } from '../scan/kernel/layout';
import { BATCH_TOKENS, END_INT, RECORD_INTS, START_INT, TYPE_INT } from '../scan/tape';
import * as kinds from '../scan/token-kinds';
import { textFlags } from './events';
import type { MeantEndOf } from './meant-ends';

/** Gives what a scanner is to call after each batch, in place of `onBatch`. */
export type BatchWrapper = (scanner: Scanner, onBatch: () => void) => () => void;

const NAME_INT = RECORD_NAME_ID / 4;

const opens = (type: number): boolean =>
  (type & (kinds.KIND_MASK | kinds.EMPTY)) === kinds.START_TAG;

/**
 * Wraps a scanner's `onBatch`, so that it finds the empty end tag of each unclosed element where the
 * element ends in the tree. A batch that this makes too long is delivered as two.
 */
export function withMeantEnds(
  scanner: Scanner,
  meantEndOf: MeantEndOf | undefined,
  onBatch: () => void,
): () => void {
  if (!meantEndOf) return onBatch;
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
  const leave = (): number => {
    openEnds.pop();
    nextEnd = openEnds.length > 0 ? openEnds[openEnds.length - 1] : Infinity;
    return openNames.pop() ?? 0;
  };

  return () => {
    const { base, bytes } = scanner;
    let { records } = tape;
    // Most batches need no change, so the tape is written only from the first token that does.
    let isRewriting = false;
    for (let at = 0; at < records.length; at += RECORD_INTS) {
      let type = records[at + TYPE_INT];
      let from = records[at + START_INT];
      const to = records[at + END_INT];
      const nameId = records[at + NAME_INT];
      const kind = type & kinds.KIND_MASK;
      const isDropped = kind === kinds.END_TAG && isMoved.pop() === true;
      if (!isRewriting && (isDropped || nextEnd <= base + to)) {
        isRewriting = true;
        records = records.slice();
        tape.truncate(at / RECORD_INTS);
      }
      if (kind === kinds.TEXT && base + from < nextEnd && nextEnd < base + to) {
        const cut = nextEnd - base;
        append(kinds.TEXT | textFlags(bytes, from, cut), from, cut, nameId);
        [type, from] = [kinds.TEXT | textFlags(bytes, cut, to), cut];
      }
      while (nextEnd <= base + from) append(kinds.END_TAG, from, from, leave());
      if (isDropped) continue;
      if (isRewriting) append(type, from, to, nameId);
      if (kind === kinds.END_TAG) leave();
      if (!opens(type)) continue;
      nextEnd = meantEndOf(base + from) ?? Infinity;
      openEnds.push(nextEnd);
      openNames.push(nameId);
      isMoved.push(nextEnd < Infinity);
    }
    if (tape.length > 0) onBatch();
  };
}
