import type { NodeIndex } from '../../index/node-index';
import { NodeList, type Nodes, partOf, rowOf, TEXT_AT_END, textAtEnd } from './nodes';

/** Document order. */
export class Order {
  constructor(private readonly index: NodeIndex) {}

  precedes(first: number, second: number): boolean {
    const difference = this.key(first) - this.key(second);
    // Where elements end together, the inner one's text comes first.
    return difference === 0 ? first > second : difference < 0;
  }

  countBefore(nodes: Nodes, node: number): number {
    let low = 0;
    for (let high = nodes.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.precedes(nodes.at(middle), node)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  countThrough(nodes: Nodes, node: number): number {
    const before = this.countBefore(nodes, node);
    return before < nodes.length && nodes.at(before) === node ? before + 1 : before;
  }

  includes(nodes: Nodes, node: number): boolean {
    const before = this.countBefore(nodes, node);
    return before < nodes.length && nodes.at(before) === node;
  }

  /** Adds the union of two sets to `out`. */
  merge(left: Nodes, right: Nodes, out: NodeList): NodeList {
    let next = 0;
    for (let index = 0; index < left.length; index++) {
      const node = left.at(index);
      while (next < right.length && this.precedes(right.at(next), node)) out.push(right.at(next++));
      if (next < right.length && right.at(next) === node) next++;
      out.push(node);
    }
    while (next < right.length) out.push(right.at(next++));
    return out;
  }

  /** Sorts a list and drops its repeats, in place. */
  normalize(list: NodeList): NodeList {
    let sorted = 1;
    while (sorted < list.length && this.precedes(list.at(sorted - 1), list.at(sorted))) sorted++;
    if (sorted >= list.length) return list;

    const byNumber = list.items.subarray(0, list.length).sort();
    const ends = new NodeList();
    const open: number[] = [];
    const closeBefore = (row: number): void => {
      while (open.length > 0 && this.index.subtreeEnd(open[open.length - 1]) <= row)
        ends.push(textAtEnd(open.pop() ?? 0));
    };
    list.clear();
    for (let index = 0, previous = -1; index < byNumber.length; index++) {
      const node = byNumber[index];
      if (node === previous) continue;
      previous = node;
      if (partOf(node) !== TEXT_AT_END) list.push(node);
      else {
        closeBefore(rowOf(node));
        open.push(rowOf(node));
      }
    }
    closeBefore(Infinity);
    return ends.length === 0 ? list : this.merge(NodeList.of(list), ends, list.clear());
  }

  private key(node: number): number {
    return partOf(node) === TEXT_AT_END ? textAtEnd(this.index.subtreeEnd(rowOf(node)) - 1) : node;
  }
}
