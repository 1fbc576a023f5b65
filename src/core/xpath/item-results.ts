import { itemAt, type Sequence, stringOf } from './values/items';

/** A result that is neither one plain value nor nodes of the document alone. Items are read when asked for. */
export class ItemResults {
  readonly length: number;

  constructor(private readonly items: Sequence) {
    this.length = items.length;
  }

  text(index: number): string {
    return stringOf(itemAt(this.items, index));
  }

  texts(): string[] {
    return Array.from({ length: this.length }, (_, index) => this.text(index));
  }
}
