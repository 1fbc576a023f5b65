import { lastAtMost } from '../../../collections/search';
import { NodeList, type Nodes } from '../model/nodes';

/** Part of a list, so that taking an axis, or positions from it, copies nothing. */
export class Slice implements Nodes {
  list = new NodeList();
  /** Counted as if the holes were not there. */
  from = 0;
  length = 0;
  /** Rising indexes of the list's nodes that are left out. */
  holes: Nodes | undefined = undefined;

  set(list: NodeList, from = 0, to = list.length, holes?: Nodes): this {
    this.list = list;
    this.from = from;
    this.length = to - from;
    this.holes = holes;
    return this;
  }

  at(index: number): number {
    return this.list.items[this.holes ? this.listIndex(index) : this.from + index];
  }

  listIndex(index: number): number {
    const { holes } = this;
    const at = this.from + index;
    return holes ? at + 1 + lastAtMost(holes.length, (hole) => holes.at(hole) - hole, at) : at;
  }

  isHole(listIndex: number): boolean {
    const { holes } = this;
    if (!holes) return false;
    const last = lastAtMost(holes.length, (hole) => holes.at(hole), listIndex);
    return last >= 0 && holes.at(last) === listIndex;
  }
}
