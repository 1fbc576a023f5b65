// A node's children and attributes as items, for the functions that walk a whole tree.

import { attributeOf, isRow, nodeOf, rowOf, textAtEnd, textBefore } from '../model/nodes';
import { NodeItem } from './items';

export function childrenOf({ model, id }: NodeItem): NodeItem[] {
  if (!isRow(id)) return [];
  const { tree } = model;
  const { index } = tree;
  const parent = rowOf(id);
  const children: number[] = [];
  for (let row = parent + 1; row < index.subtreeEnd(parent); row = index.subtreeEnd(row)) {
    if (tree.hasTextBefore(row)) children.push(textBefore(row));
    if (index.kind(row) !== 'doctype' && index.kind(row) !== 'declaration')
      children.push(nodeOf(row));
  }
  if (tree.hasTextAtEnd(parent)) children.push(textAtEnd(parent));
  tree.spend(1 + children.length);
  return children.map((child) => new NodeItem(model, child));
}

/** Namespace declarations are no attributes. */
export function attributesOf(node: NodeItem): NodeItem[] {
  if (node.kind !== 'element') return [];
  const { model } = node;
  const row = rowOf(node.id);
  const all = Array.from({ length: model.tree.tags.read(row).count }, (_, slot) =>
    attributeOf(row, slot),
  );
  return all
    .filter((id) => !/^xmlns(:|$)/.test(model.names.name(id)))
    .map((id) => new NodeItem(model, id));
}

export function parentOf({ model, id }: NodeItem): NodeItem | undefined {
  const row = model.tree.parent(id);
  return row < 0 ? undefined : new NodeItem(model, nodeOf(row));
}
