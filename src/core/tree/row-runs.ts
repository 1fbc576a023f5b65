import { PAGE_ROWS, ROW_MASK, type TableWriter } from '../collections/shared-table';
import { Program } from '../parse/kernel/program';
import type { Scanner } from '../parse/scanner';
import { FOUR_GB } from './index-format';
import * as layout from './row-layout';
import { BASE64 } from './rows.generated';

/** The function of assembly/rows.ts. */
interface Functions {
  addRun(
    first: number,
    end: number,
    base: number,
    highStart: number,
    firstRow: number,
    room: number,
  ): number;
}

/** The index as far as it has come. */
export interface GrowingIndex {
  readonly rows: TableWriter<Uint32Array>;
  readonly blockParents: TableWriter<Uint32Array>;
  /** The rows of the open elements, the document first. */
  readonly open: number[];
  /** Whether there has been character data, other than white space, since the last row or end tag. */
  hasText: boolean;
  elementCount: number;
  tokenCount: number;
}

const PROGRAM = new Program<Functions>(BASE64);

/** Adds the rows of text, tags and comments in WebAssembly, a run of tokens at a time. */
export class RowRuns {
  private readonly call: Functions;

  constructor(
    private readonly scanner: Scanner,
    private readonly index: GrowingIndex,
  ) {
    this.call = scanner.kernel.start(PROGRAM, {});
  }

  /** Adds what it can from the token `first`, and returns the first token that it leaves. */
  add(first: number): number {
    const { index } = this;
    const { rows, open } = index;
    const { kernel, tape, base, offset } = this.scanner;
    const high = Math.floor(offset / FOUR_GB);
    if (base + tape.start(first) < high * FOUR_GB) return first;

    kernel.setInt(layout.RUN_ENDS_IN_TEXT, index.hasText ? 1 : 0);
    kernel.setInt(layout.RUN_OPEN_ROWS, open[open.length - 1]);
    const roomInPage = (PAGE_ROWS - rows.length) & ROW_MASK;
    const left = this.call.addRun(
      tape.recordOf(first),
      tape.top,
      base | 0,
      high << layout.HIGH_START_SHIFT,
      rows.length,
      Math.min(roomInPage, layout.MAX_RUN_ROWS),
    );
    index.hasText = kernel.int(layout.RUN_ENDS_IN_TEXT) !== 0;
    const added = kernel.int(layout.RUN_ROW_COUNT);
    if (added > 0) this.takeRows(added);
    return tape.tokenAt(left);
  }

  private takeRows(count: number): void {
    const { index } = this;
    const { rows, blockParents, open } = index;
    const { kernel } = this.scanner;
    const made = new Uint32Array(kernel.bytes.buffer, layout.RUN_ROWS, count * layout.ROW_COLUMNS);
    rows.pages[rows.pages.length - 1].set(made, (rows.length & ROW_MASK) * layout.ROW_COLUMNS);
    rows.length += count;
    for (let block = 0; block < kernel.int(layout.RUN_BLOCK_COUNT); block++) {
      blockParents.set(blockParents.append(), 0, kernel.int(layout.RUN_BLOCK_PARENTS + 4 * block));
    }
    for (let level = 1; level <= kernel.int(layout.RUN_OPEN_COUNT); level++) {
      open.push(kernel.int(layout.RUN_OPEN_ROWS + 4 * level));
    }
    index.elementCount += count - kernel.int(layout.RUN_COMMENT_COUNT);
    index.tokenCount += kernel.int(layout.RUN_EMPTY_COUNT);
  }
}
