// An axis that can hold much of the document is a slice of a list that is made once: of all the
// nodes that pass the step, or of one parent's. So it costs a binary search for each context node.
import { NO_ROW } from '../../index/node-index';
import { Lineage } from '../../content/node-reader';
import {
  isRow,
  isText,
  NodeList,
  nodeOf,
  type Nodes,
  NodeStack,
  rowOf,
  textAtEnd,
} from '../model/nodes';
import type { Tree } from '../model/tree';
import type { Axis } from './expression';
import { rememberCostly } from './costly';
import { Slice } from './slice';
import type { Walker } from './walker';

/** The slice is good until the next call. */
export type AxisReader = (node: number) => Slice;

/** How many times over the rows may be walked before descendants are taken from a list. */
const WALKS_BEFORE_LISTING = 2;

export function axisReader(axis: Axis, tree: Tree, walker: Walker): AxisReader {
  const slice = new Slice();
  const found = new NodeList();
  const isElement = (node: number): boolean => isRow(node) && tree.isElement(rowOf(node));
  const none = (): Slice => slice.set(found.clear());
  const only = (node: number): Slice => {
    found.clear().push(node);
    return slice.set(found);
  };

  switch (axis) {
    case 'self':
      return (node) => (walker.accepts(node) ? only(node) : none());
    case 'child': {
      const childrenOf = childLists(tree, walker);
      return (node) => (isRow(node) ? slice.set(childrenOf(rowOf(node))) : none());
    }
    case 'attribute':
      return (node) =>
        isElement(node) ? slice.set(walker.attributes(rowOf(node), found.clear())) : none();
    case 'namespace':
      return (node) =>
        isElement(node) ? slice.set(walker.namespaces(rowOf(node), found.clear())) : none();
    case 'parent': {
      const accepts = rememberCostly(tree, (node) => walker.accepts(node));
      return (node) => {
        const parent = tree.parent(node);
        return parent !== NO_ROW && accepts(nodeOf(parent)) ? only(nodeOf(parent)) : none();
      };
    }
    case 'ancestor':
    case 'ancestor-or-self': {
      const ancestorsOf = ancestry(tree, (node) => walker.accepts(node), axis !== 'ancestor');
      return (node) => slice.set(ancestorsOf(node));
    }
    case 'descendant':
    case 'descendant-or-self':
      return descendants(tree, walker, axis !== 'descendant');
    case 'following':
      return following(tree, walker);
    case 'preceding':
      return preceding(tree, walker);
    default:
      return siblings(tree, walker, axis === 'following-sibling');
  }
}

function childLists(tree: Tree, walker: Walker): (parent: number) => NodeList {
  const found = new NodeList();
  return rememberCostly(
    tree,
    (parent) => walker.children(parent, found.clear()),
    (list) => NodeList.of(list).keep(),
  );
}

function wholeDocument(tree: Tree, walker: Walker): () => NodeList {
  let list: NodeList | undefined;
  return () => (list ??= walker.descendants(0, 0, tree.index.rowCount, new NodeList()).keep());
}

function ancestry(
  tree: Tree,
  accepts: (node: number) => boolean,
  withSelf: boolean,
): (node: number) => NodeList {
  const found = new NodeStack();
  const enter = (row: number): void => {
    if (accepts(nodeOf(row))) found.push(nodeOf(row));
  };
  const leave = (row: number): void => {
    if (found.length > 0 && found.at(found.length - 1) === nodeOf(row)) found.length--;
  };
  const lineage = new Lineage(tree, enter, leave);
  return (node) => {
    if (found.length > 0 && !isRow(found.at(found.length - 1))) found.length--;
    lineage.moveTo(withSelf && isRow(node) ? rowOf(node) : tree.parent(node));
    if (withSelf && !isRow(node) && accepts(node)) found.push(node);
    return found;
  };
}

function descendants(tree: Tree, walker: Walker, withSelf: boolean): AxisReader {
  const { index, order } = tree;
  const slice = new Slice();
  const found = new NodeList();
  const all = wholeDocument(tree, walker);
  let walked = 0;
  return (node) => {
    const row = rowOf(node);
    if (isRow(node) && row > 0 && walked > WALKS_BEFORE_LISTING * index.rowCount) {
      const from = withSelf ? order.countBefore(all(), node) : order.countThrough(all(), node);
      return slice.set(all(), from, order.countThrough(all(), textAtEnd(row)));
    }
    found.clear();
    if (withSelf && walker.accepts(node)) found.push(node);
    if (!isRow(node)) return slice.set(found);
    walked += index.subtreeEnd(row) - row;
    return slice.set(walker.descendants(row, row, index.subtreeEnd(row), found));
  };
}

function following(tree: Tree, walker: Walker): AxisReader {
  const slice = new Slice();
  const all = wholeDocument(tree, walker);
  return (node) =>
    slice.set(all(), tree.order.countThrough(all(), isRow(node) ? textAtEnd(rowOf(node)) : node));
}

function preceding(tree: Tree, walker: Walker): AxisReader {
  const { order } = tree;
  const slice = new Slice();
  const all = wholeDocument(tree, walker);
  const ancestorsOf = ancestry(tree, (node) => order.includes(all(), node), false);
  return (node) => {
    const ancestors = ancestorsOf(node);
    const { length } = ancestors;
    const holes: Nodes | undefined =
      length > 0 ? { length, at: (at) => order.countBefore(all(), ancestors.at(at)) } : undefined;
    return slice.set(all(), 0, order.countBefore(all(), node) - length, holes);
  };
}

/**
 * For all that precedes a node, in any order. In the order in which nodes end, that is the start of
 * a list, with no holes where the ancestors are.
 */
export function byEnding(tree: Tree): (preceding: Slice) => Slice {
  const slice = new Slice();
  let ended: NodeList | undefined;
  const sorted = (all: NodeList): NodeList => {
    const list = new NodeList().keep();
    const open = new NodeList();
    const endsBefore = (node: number): boolean =>
      tree.order.precedes(textAtEnd(rowOf(open.at(open.length - 1))), node);
    for (let at = 0; at < all.length; at++) {
      const node = all.at(at);
      while (open.length > 0 && endsBefore(node)) list.push(open.at(--open.length));
      (isRow(node) ? open : list).push(node);
    }
    while (open.length > 0) list.push(open.at(--open.length));
    return list;
  };
  return (preceding) =>
    preceding.length === 0 || preceding.keptRun()
      ? preceding
      : slice.set((ended ??= sorted(preceding.runs(0, 1)[0].list)), 0, preceding.length);
}

function siblings(tree: Tree, walker: Walker, areLater: boolean): AxisReader {
  const slice = new Slice();
  const childrenOf = childLists(tree, walker);
  return (node) => {
    const parent = isRow(node) || isText(node) ? tree.parent(node) : NO_ROW;
    if (parent === NO_ROW) return slice.setRuns([]);
    const list = childrenOf(parent);
    return areLater
      ? slice.set(list, tree.order.countThrough(list, node))
      : slice.set(list, 0, tree.order.countBefore(list, node));
  };
}
