import { sharedBuffer } from '../text/bytes';

const PAGE_BITS = 16;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

export type OrdinalPages = (Uint8Array | undefined)[];

/** A set of elements, at one bit each. */
export class OrdinalSet {
  constructor(readonly pages: OrdinalPages = []) {}

  add(ordinal: number): void {
    const page = (this.pages[ordinal >>> PAGE_BITS] ??= new Uint8Array(1 << (PAGE_BITS - 3)));
    page[(ordinal & PAGE_MASK) >>> 3] |= 1 << (ordinal & 7);
  }

  has(ordinal: number): boolean {
    const page = this.pages[ordinal >>> PAGE_BITS];
    return page !== undefined && (page[(ordinal & PAGE_MASK) >>> 3] & (1 << (ordinal & 7))) !== 0;
  }

  /** Adds the members of another set, each raised by `shift`. */
  addAll(pages: OrdinalPages, shift: number): void {
    pages.forEach((page, number) => {
      const first = number * 2 ** PAGE_BITS + shift;
      for (let at = 0; page && at < page.length; at++) {
        for (let bits = page[at]; bits !== 0; bits &= bits - 1)
          this.add(first + 8 * at + 31 - Math.clz32(bits & -bits));
      }
    });
  }
}

/** Moves the pages to memory that threads share, so that posting them copies nothing. */
export function sharePages(pages: OrdinalPages): void {
  pages.forEach((page, number) => {
    if (page) (pages[number] = new Uint8Array(sharedBuffer(page.length))).set(page);
  });
}
