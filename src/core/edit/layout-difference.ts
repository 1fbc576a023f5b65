import { type ByteSource, readBytes } from '../text/byte-source';
import type { Job } from '../job';
import { CR } from '../text/ascii';
import { isSpace } from '../text/characters';
import { type Mapping, MappingBuilder } from '../change/mapping';
import type { ByteRange } from '../text/position';

const BLOCK_BYTES = 64 * 1024;
/** Past this many from the start, and as many from the caret, the rest are joined. Memory stays flat. */
const FINE_EDITS = 50_000;

/**
 * The way from a range of `source` to a range of the added bytes, where the two differ
 * in white space. All else keeps its place, and so its selection and its stored bytes.
 */
export function* layoutDifference(
  source: ByteSource,
  before: ByteRange,
  added: ByteSource,
  after: ByteRange,
  caret = 0,
): Job<Mapping> {
  const [left, right] = [new Cursor(source, before), new Cursor(added, after)];
  const mapping = new MappingBuilder();
  let count = 0;
  /** Where the last difference starts on either side, and ends. It may yet be joined to the next. */
  let last: { from: number; to: number; start: number; end: number } | undefined;
  const addLast = (): void => {
    if (last) mapping.add(last.from, last.to, last.end - last.start);
  };
  for (let step = 1; ; step++) {
    if (step % (16 * BLOCK_BYTES) === 0)
      yield { done: left.offset - before.from, total: before.to - before.from };
    const byte = left.byte();
    if (byte !== right.byte() || byte === CR) {
      // A CR is compared with its run, so that no edit falls between it and its LF.
      const [from, start] = [left.offset, right.offset];
      if (left.skipSpace() === right.skipSpace() && byte === CR) continue;
      const isLast = left.byte() !== right.byte() || count === 2 * FINE_EDITS;
      const [to, end] = isLast ? [before.to, after.to] : [left.offset, right.offset];
      if (last && count === FINE_EDITS && from < caret - BLOCK_BYTES) last = { ...last, to, end };
      else {
        addLast();
        last = { from, to, start, end };
        count++;
      }
      if (isLast) break;
    } else if (byte < 0) break;
    else {
      left.offset++;
      right.offset++;
    }
  }
  addLast();
  return mapping.finish();
}

class Cursor {
  offset: number;
  private block: Uint8Array = new Uint8Array(0);
  private base = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly range: ByteRange,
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
