import type { QueryDocument } from '../model/document';
import { NodeList } from '../model/nodes';
import {
  type Item,
  NodeItem,
  NodeSequence,
  requireRoom,
  type Sequence,
  toArray,
} from '../values/items';

/** From this length on, nodes that come in document order are packed. */
export const PACKED_FROM = 256;

/** Collects items into a sequence, with no object for each node where it can. */
export class SequenceBuilder {
  private items: Item[] = [];
  private packed: { model: QueryDocument; list: NodeList } | undefined;

  readonly add = (item: Item): boolean => {
    if (!this.packed) {
      requireRoom(this.items.push(item));
      if (this.items.length === PACKED_FROM) this.pack();
    } else if (!this.addPacked(item)) {
      this.items = [...toArray(this.finish()), item];
      this.packed = undefined;
    }
    return false;
  };

  finish(): Sequence {
    return this.packed ? new NodeSequence(this.packed.model, this.packed.list) : this.items;
  }

  private pack(): void {
    const [first] = this.items;
    if (first instanceof NodeItem) this.packed = { model: first.model, list: new NodeList() };
    if (!this.items.every((item) => this.addPacked(item))) this.packed = undefined;
  }

  /** False for an item that is not a later node of the same document. */
  private addPacked(item: Item): boolean {
    if (!(item instanceof NodeItem) || item.model !== this.packed?.model) return false;
    const { list } = this.packed;
    const follows =
      list.length === 0 || item.model.tree.order.precedes(list.at(list.length - 1), item.id);
    if (follows) list.push(item.id);
    return follows;
  }
}
