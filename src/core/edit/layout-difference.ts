import { type ByteSource, readBytes } from '../text/byte-source';
import type { Job } from '../job';
import { CR } from '../text/ascii';
import { isSpace } from '../text/characters';
import type { Range } from '../content/document-reader';
import type { Edit } from './edit';
import { ADDED, type Piece } from '../change/piece-table';

const BLOCK_BYTES = 64 * 1024;
/** Past this many from the start, and as many from the caret, the rest are joined. Memory stays flat. */
const FINE_EDITS = 50_000;

/**
 * The edits that turn a range of `source` into a range of the added bytes, where the two differ
 * in white space. All else keeps its place, and so its selection and its stored bytes.
 */
export function* layoutDifference(
  source: ByteSource,
  before: Range,
  added: ByteSource,
  after: Range,
  caret = 0,
): Job<Edit[]> {
  const [left, right] = [new Cursor(source, before), new Cursor(added, after)];
  const edits: (Edit & { insert: Piece })[] = [];
  for (let step = 1; ; step++) {
    if (step % (16 * BLOCK_BYTES) === 0)
      yield { done: left.offset - before.from, total: before.to - before.from };
    const byte = left.byte();
    if (byte !== right.byte() || byte === CR) {
      // A CR is compared with its run, so that no edit falls between it and its LF.
      const [from, start] = [left.offset, right.offset];
      if (left.skipSpace() === right.skipSpace() && byte === CR) continue;
      const isLast = left.byte() !== right.byte() || edits.length === 2 * FINE_EDITS;
      const joined =
        edits.length === FINE_EDITS && from < caret - BLOCK_BYTES ? edits.pop() : undefined;
      const address = joined?.insert.address ?? ADDED + start;
      const length = ADDED + (isLast ? after.to : right.offset) - address;
      const to = isLast ? before.to : left.offset;
      edits.push({ from: joined?.from ?? from, to, insert: { address, length } });
      if (isLast) return edits;
    } else if (byte < 0) return edits;
    else {
      left.offset++;
      right.offset++;
    }
  }
}

class Cursor {
  offset: number;
  private block: Uint8Array = new Uint8Array(0);
  private base = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly range: Range,
  ) {
    this.offset = range.from;
  }

  /** -1 at the end. */
  byte(): number {
    const { offset } = this;
    if (offset >= this.range.to) return -1;
    if (offset - this.base >= this.block.length) {
      this.base = offset;
      this.block = readBytes(this.source, offset, offset + BLOCK_BYTES);
    }
    return this.block[offset - this.base];
  }

  skipSpace(): string {
    let run = '';
    for (let byte = this.byte(); byte >= 0 && isSpace(byte); this.offset++, byte = this.byte())
      run += String.fromCharCode(byte);
    return run;
  }
}
