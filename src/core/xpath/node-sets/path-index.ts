// `preceding::a/@k` is a run of one list too: of what `@k` finds along the axis's list.
import { NodeList, type Nodes } from '../model/nodes';
import type { Tree } from '../model/tree';
import type { Need } from './evaluator';
import { derivedFrom, indexer, type ListIndex } from './list-index';
import type { Run } from './slice';

type Follow = (node: number) => Nodes;

/** A list that outgrows the document this many times over is mostly repeats, and is given up. */
const MAX_NODES_PER_ROW = 8;

/** What the later steps find from each node of a list, laid end to end. */
class PathIndex implements ListIndex {
  private readonly found: NodeList;
  /** For each node of the list, where its finds start; and then the length of all. */
  private readonly starts = [0];
  private readonly seen = new Set<number>();
  private hasDroppedRepeats = false;
  private isGivenUp = false;

  constructor(
    source: NodeList,
    private readonly tree: Tree,
    private readonly follow: Follow,
    private readonly need: Need,
  ) {
    this.found = derivedFrom(source);
  }

  add(node: number): void {
    if (this.isGivenUp) return;
    const { found, seen, tree, need } = this;
    const nodes = this.follow(node);
    tree.spend(nodes.length);
    if (need === 'ordered' && found.length > 0 && nodes.length > 0)
      this.isGivenUp = !tree.order.precedes(found.at(found.length - 1), nodes.at(0));
    for (let at = 0; at < nodes.length; at++) {
      const next = nodes.at(at);
      if (seen.has(next)) this.hasDroppedRepeats = true;
      else found.push(next);
      if (need === 'distinct') seen.add(next);
    }
    this.starts.push(found.length);
    this.isGivenUp ||= need === 'any' && found.length > MAX_NODES_PER_ROW * tree.index.rowCount;
  }

  truncate(length: number): void {
    if (this.isGivenUp) return;
    const { found, starts } = this;
    starts.length = length + 1;
    while (found.length > starts[length]) this.seen.delete(found.at(--found.length));
  }

  /** A repeat is kept where it first stood, so then only the start of the list can be asked for. */
  between(from: number, to: number): Run | undefined {
    if (this.isGivenUp || (this.hasDroppedRepeats && from > 0)) return undefined;
    return { list: this.found, from: this.starts[from], to: this.starts[to] };
  }
}

/** Gives what `follow` finds from all the nodes of a run, where it can tell without a walk. */
export function indexedPath(tree: Tree, follow: Follow, need: Need): (run: Run) => Run | undefined {
  const forwards = indexer(tree, (list) => new PathIndex(list, tree, follow, need));
  const backwards = new WeakMap<NodeList, PathIndex>();
  return (run) => {
    const { list, from, to } = run;
    const index = forwards(run);
    const found = index?.between(from, to);
    if (found || !index || need !== 'distinct' || !list.isKept || to < list.length) return found;
    let reversed = backwards.get(list);
    if (!reversed) {
      backwards.set(list, (reversed = new PathIndex(list, tree, follow, need)));
      for (let at = list.length - 1; at >= 0; at--) reversed.add(list.at(at));
    }
    return reversed.between(0, to - from);
  };
}
