const PAGE_BITS = 16;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** A set of elements, at one bit each. */
export class OrdinalSet {
  private readonly pages: (Uint8Array | undefined)[] = [];

  add(ordinal: number): void {
    const page = (this.pages[ordinal >>> PAGE_BITS] ??= new Uint8Array(1 << (PAGE_BITS - 3)));
    page[(ordinal & PAGE_MASK) >>> 3] |= 1 << (ordinal & 7);
  }

  has(ordinal: number): boolean {
    const page = this.pages[ordinal >>> PAGE_BITS];
    return page !== undefined && (page[(ordinal & PAGE_MASK) >>> 3] & (1 << (ordinal & 7))) !== 0;
  }
}
