import type { Tree } from '../model/tree';

/** Less work than this is cheaper to do again than to remember. */
const COSTLY_WORK = 48;
const MAX_ENTRIES = 1 << 20;

/**
 * Remembers what `compute` gave for a node, where that was costly and is asked for a second time.
 * Many nodes share a parent, and without this `item[../other]` would walk the same children for
 * each of them. `keep` makes a value last beyond the next call, and `isLastIntact` tells
 * whether the one that was last computed is still good.
 */
export function rememberCostly<Value>(
  tree: Tree,
  compute: (node: number) => Value,
  keep: (value: Value) => Value = (value) => value,
  isLastIntact: () => boolean = () => true,
): (node: number) => Value {
  const kept = new Map<number, Value | undefined>();
  // Any number may be asked for, also -1 for the parent of the document.
  let lastNode = NaN;
  let last: Value;
  let isLastWorthKeeping = false;
  const keepLast = (): void => {
    kept.set(lastNode, (last = keep(last)));
    isLastWorthKeeping = false;
  };
  return (node) => {
    if (node === lastNode && isLastIntact()) {
      if (isLastWorthKeeping) keepLast();
      return last;
    }
    const before = tree.work;
    last = (kept.size > 0 ? kept.get(node) : undefined) ?? compute(node);
    lastNode = node;
    isLastWorthKeeping = tree.work - before > COSTLY_WORK;
    if (isLastWorthKeeping) {
      if (kept.size === MAX_ENTRIES) kept.clear();
      if (kept.has(node)) keepLast();
      else kept.set(node, undefined);
    }
    return last;
  };
}
