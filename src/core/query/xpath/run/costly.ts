import type { Tree } from '../model/tree';

/** Less work than this is cheaper to do again than to remember. */
const COSTLY_WORK = 48;
const MAX_ENTRIES = 1 << 20;

/**
 * Remembers what `compute` gave for a node, where that was costly. Many nodes share a parent, and
 * without this `item[../other]` would walk the same children for each of them. `keep` makes a
 * value last beyond the next call.
 */
export function rememberCostly<Value>(
  tree: Tree,
  compute: (node: number) => Value,
  keep: (value: Value) => Value = (value) => value,
): (node: number) => Value {
  const kept = new Map<number, Value>();
  let lastNode = NaN;
  let last: Value;
  return (node) => {
    if (node === lastNode) return last;
    let value = kept.get(node);
    if (value === undefined) {
      const before = tree.work;
      value = compute(node);
      if (tree.work - before > COSTLY_WORK) {
        if (kept.size === MAX_ENTRIES) kept.clear();
        kept.set(node, (value = keep(value)));
      }
    }
    lastNode = node;
    return (last = value);
  };
}
