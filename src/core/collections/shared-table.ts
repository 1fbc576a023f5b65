type Numbers = Uint32Array | Float64Array;
type PageConstructor<Page> = (new (buffer: ArrayBufferLike) => Page) & {
  BYTES_PER_ELEMENT: number;
};

/** What a reader needs in order to catch up. It is small, and can be posted to another thread. */
export interface TableUpdate {
  readonly header: ArrayBufferLike;
  readonly newPages: readonly ArrayBufferLike[];
}

export const PAGE_BITS = 14;
export const PAGE_ROWS = 1 << PAGE_BITS;
export const ROW_MASK = PAGE_ROWS - 1;

/** A page that is not cross-origin isolated has no shared memory, and no need of it. */
function allocate(bytes: number, isShared: boolean): ArrayBufferLike {
  return !isShared || typeof SharedArrayBuffer === 'undefined'
    ? new ArrayBuffer(bytes)
    : new SharedArrayBuffer(bytes);
}

/**
 * Rows of numbers in pages that never move. One thread appends rows and publishes their count;
 * any number of others read every row below that count, with no lock.
 */
abstract class Table<Page extends Numbers> {
  readonly pages: Page[] = [];

  constructor(
    protected readonly PageType: PageConstructor<Page>,
    readonly columns: number,
  ) {}

  get(row: number, column: number): number {
    return this.pages[row >>> PAGE_BITS][(row & ROW_MASK) * this.columns + column];
  }
}

export class TableWriter<Page extends Numbers> extends Table<Page> {
  length = 0;
  private readonly header: Int32Array;
  private readonly isShared: boolean;
  private pagesSent = 0;

  /** Shared memory is slow to be collected, so a table that stays on one thread should say so. */
  constructor(PageType: PageConstructor<Page>, columns: number, { isShared = true } = {}) {
    super(PageType, columns);
    this.isShared = isShared;
    this.header = new Int32Array(allocate(4, isShared));
  }

  /** Adds a row of zeros, and returns its number. */
  append(): number {
    if ((this.length & ROW_MASK) === 0) {
      const { PageType } = this;
      this.pages.push(
        new PageType(
          allocate(PAGE_ROWS * this.columns * PageType.BYTES_PER_ELEMENT, this.isShared),
        ),
      );
    }
    return this.length++;
  }

  set(row: number, column: number, value: number): void {
    this.pages[row >>> PAGE_BITS][(row & ROW_MASK) * this.columns + column] = value;
  }

  appendRow(...values: number[]): void {
    const row = this.append();
    values.forEach((value, column) => this.set(row, column, value));
  }

  publish(): void {
    Atomics.store(this.header, 0, this.length);
  }

  /** Publishes, and gives the pages that the last update did not have. */
  takeUpdate(): TableUpdate {
    this.publish();
    const newPages = this.pages.slice(this.pagesSent).map((page) => page.buffer);
    this.pagesSent = this.pages.length;
    return { header: this.header.buffer, newPages };
  }
}

export class TableReader<Page extends Numbers> extends Table<Page> {
  private header: Int32Array = new Int32Array(1);

  /** The rows that are published and whose pages have arrived. */
  get length(): number {
    return Math.min(Atomics.load(this.header, 0), this.pages.length * PAGE_ROWS);
  }

  apply({ header, newPages }: TableUpdate): void {
    this.header = new Int32Array(header);
    for (const buffer of newPages) this.pages.push(new this.PageType(buffer));
  }

  /** One update that brings a new reader as far as this one. */
  snapshot(): TableUpdate {
    return { header: this.header.buffer, newPages: this.pages.map((page) => page.buffer) };
  }
}
