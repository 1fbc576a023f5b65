import { sharedBuffer } from '../text/bytes';

const PAGE_BITS = 16;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

export type OrdinalPages = (Uint8Array | undefined)[];

/** A set of elements, at one bit each. */
export class OrdinalSet {
  constructor(readonly pages: OrdinalPages = []) {}

  add(ordinal: number): void {
    this.addBits(ordinal >>> 3, 1 << (ordinal & 7));
  }

  has(ordinal: number): boolean {
    const page = this.pages[ordinal >>> PAGE_BITS];
    return page !== undefined && (page[(ordinal & PAGE_MASK) >>> 3] & (1 << (ordinal & 7))) !== 0;
  }

  /** Adds the members of another set, each raised by `shift`. */
  addAll(pages: OrdinalPages, shift: number): void {
    pages.forEach((page, number) => {
      const firstByte = (number * 2 ** PAGE_BITS + shift) >>> 3;
      for (let at = 0; page && at < page.length; at++) {
        const bits = page[at] << (shift & 7);
        if (bits & 0xff) this.addBits(firstByte + at, bits & 0xff);
        if (bits > 0xff) this.addBits(firstByte + at + 1, bits >>> 8);
      }
    });
  }

  private addBits(byte: number, bits: number): void {
    const page = (this.pages[byte >>> (PAGE_BITS - 3)] ??= new Uint8Array(1 << (PAGE_BITS - 3)));
    page[byte & (PAGE_MASK >>> 3)] |= bits;
  }
}

/** Moves the pages to memory that threads share, so that posting them copies nothing. */
export function sharePages(pages: OrdinalPages): void {
  pages.forEach((page, number) => {
    if (page) (pages[number] = new Uint8Array(sharedBuffer(page.length))).set(page);
  });
}
