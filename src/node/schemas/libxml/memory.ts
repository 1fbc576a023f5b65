import type { LibXml2 } from 'libxml2-wasm/lib/libxml2raw.mjs';
import { tooLarge } from '../obstacle';

/** An address in libxml2's memory; 0 is null. */
export type Pointer = number;

export const outOfMemory = (): Error => tooLarge('it needs more than the 2 GB that validation has');

/** Reads and writes C data. The heap's views are replaced when it grows, so none is kept. */
export class Memory {
  constructor(readonly api: LibXml2) {}

  word(struct: Pointer, offset: number): number {
    return this.api.HEAP32[(struct + offset) >> 2];
  }

  setWord(struct: Pointer, offset: number, value: number): void {
    this.api.HEAP32[(struct + offset) >> 2] = value;
  }

  short(struct: Pointer, offset: number): number {
    return this.word(struct, offset) & 0xffff;
  }

  setShort(struct: Pointer, offset: number, value: number): void {
    this.setWord(struct, offset, (this.word(struct, offset) & ~0xffff) | value);
  }

  /** The string that a field points to; '' for null. */
  string(struct: Pointer, offset: number): string {
    return this.api.UTF8ToString(this.word(struct, offset));
  }

  /** A copy with a closing zero, for the caller to free. */
  copy(content: string | Uint8Array): Pointer {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    const pointer = this.api._malloc(bytes.length + 1);
    if (pointer === 0) throw outOfMemory();
    this.api.HEAPU8.set(bytes, pointer);
    this.api.HEAPU8[pointer + bytes.length] = 0;
    return pointer;
  }

  /** The items of a linked list. */
  *list(first: Pointer, nextOffset: number): Generator<Pointer> {
    for (let item = first; item !== 0; item = this.word(item, nextOffset)) yield item;
  }
}
