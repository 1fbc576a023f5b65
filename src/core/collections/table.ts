const PAGE_BITS = 12;
const ROW_MASK = (1 << PAGE_BITS) - 1;

/** Rows of numbers in pages, so that growing copies nothing and leaves no garbage. */
export class NumberTable {
  length = 0;
  private readonly pages: (Uint32Array | Float64Array)[] = [];

  constructor(
    private readonly Page: typeof Uint32Array | typeof Float64Array,
    private readonly columns: number,
  ) {}

  /** Adds a row of zeros, and returns its number. */
  append(): number {
    if ((this.length & ROW_MASK) === 0) this.pages.push(new this.Page(this.columns << PAGE_BITS));
    return this.length++;
  }

  get(row: number, column: number): number {
    return this.pages[row >>> PAGE_BITS][(row & ROW_MASK) * this.columns + column];
  }

  set(row: number, column: number, value: number): void {
    this.pages[row >>> PAGE_BITS][(row & ROW_MASK) * this.columns + column] = value;
  }
}
