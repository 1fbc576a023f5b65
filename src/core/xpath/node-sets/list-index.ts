// A long axis is a run of the same list for one context node after another. Whatever is asked of
// such runs is answered from an index of the list, which is made once.
import { lastAtMost } from '../../collections/search';
import { NodeList, NodeStack } from '../model/nodes';
import type { Tree } from '../model/tree';
import type { Run } from './slice';

/** Up to this many nodes are looked at directly, which is quicker than any index. */
export const FEW = 8;

export interface ListIndex {
  /** Takes in the list's next node. */
  add(node: number, at: number): void;
  /** Forgets all but the first nodes, when a stack has changed. */
  truncate(length: number): void;
}

interface Entry<Index> {
  index: Index | undefined;
  /** Nodes that were looked at directly, for want of the index. */
  visited: number;
  length: number;
  version: number;
}

export const isIndexable = ({ list, from, to }: Run): boolean =>
  to - from > FEW && (list.isKept || list instanceof NodeStack);

/** A list for an index to fill, which can be indexed in its turn. */
export const derivedFrom = (source: NodeList): NodeList =>
  source.isKept ? new NodeList().keep() : new NodeStack();

/**
 * Gives the index of a run's list, or undefined where the run should be walked. An index is made
 * only when walking has cost as much, so that one question never pays for it. A list has an index
 * for each `key`.
 */
export function indexer<Index extends ListIndex>(
  tree: Tree,
  create: (list: NodeList) => Index,
): (run: Run, key?: string) => Index | undefined {
  const lists = new WeakMap<NodeList, Map<string, Entry<Index>>>();
  return (run, key = '') => {
    if (!isIndexable(run)) return undefined;
    const { list } = run;
    let entries = lists.get(list);
    if (!entries) lists.set(list, (entries = new Map<string, Entry<Index>>()));
    let entry = entries.get(key);
    if (!entry) entries.set(key, (entry = { index: undefined, visited: 0, length: 0, version: 0 }));
    if (!entry.index && (entry.visited += run.to - run.from) <= list.length) return undefined;

    const index = (entry.index ??= create(list));
    if (list instanceof NodeStack) {
      entry.length = list.unchangedSince(entry.version);
      entry.version = list.version;
      index.truncate(entry.length);
    }
    for (; entry.length < list.length; entry.length++) {
      tree.spend(1);
      index.add(list.at(entry.length), entry.length);
    }
    return index;
  };
}

/** How many of some rising numbers are less than `limit`. */
export function countBelow(numbers: readonly number[], limit: number): number {
  return 1 + lastAtMost(numbers.length, (at) => numbers[at], limit - 1);
}
