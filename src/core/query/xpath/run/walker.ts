import type { Model } from '../model/model';
import * as nodes from '../model/nodes';
import type { Matcher } from './matcher';

const { attributeOf, namespaceOf, nodeOf, textAtEnd, textBefore } = nodes;

export type NodeFilter = (node: number) => boolean;

/** Lists the nodes that pass a step's test and its filter, in document order. */
export class Walker {
  constructor(
    private readonly model: Model,
    private readonly matcher: Matcher,
    private readonly filter: NodeFilter | undefined,
  ) {}

  accepts(node: number): boolean {
    return this.matcher.node(node) && (!this.filter || this.filter(node));
  }

  children(parent: number, out: nodes.NodeList): nodes.NodeList {
    const { matcher } = this;
    const { tree } = this.model;
    const { index } = tree;
    const end = index.subtreeEnd(parent);
    let count = 1;
    for (let row = parent + 1; row < end; row = index.subtreeEnd(row), count++) {
      if (matcher.takesText && tree.hasTextBefore(row)) this.offer(textBefore(row), out);
      if (matcher.row(row)) this.offer(nodeOf(row), out);
    }
    if (matcher.takesText && tree.hasTextAtEnd(parent)) this.offer(textAtEnd(parent), out);
    tree.spend(count);
    return out;
  }

  /** Those descendants of `top` that belong to the rows from `first` up to `end`. */
  descendants(top: number, first: number, end: number, out: nodes.NodeList): nodes.NodeList {
    const { matcher } = this;
    const { tree } = this.model;
    const { index } = tree;
    tree.spend(end - first);
    if (!matcher.takesText) {
      for (let row = Math.max(first, top + 1); row < end; row++)
        if (matcher.row(row)) this.offer(nodeOf(row), out);
      return out;
    }
    for (let row = first; row < end; row++) {
      if (row > top && tree.hasTextBefore(row)) this.offer(textBefore(row), out);
      if (row > top && matcher.row(row)) this.offer(nodeOf(row), out);
      for (let at = row; at >= top && index.subtreeEnd(at) === row + 1; at = tree.parentOfRow(at))
        if (tree.hasTextAtEnd(at)) this.offer(textAtEnd(at), out);
    }
    return out;
  }

  attributes(row: number, out: nodes.NodeList): nodes.NodeList {
    const { tags } = this.model.tree;
    const { count } = tags.read(row);
    this.model.tree.spend(count);
    for (let slot = 0; slot < count; slot++) {
      // Testing one attribute may have moved the reader to another tag.
      const { nameId } = tags.read(row).attributes[slot];
      if (this.matcher.attribute(row, slot, nameId)) this.offer(attributeOf(row, slot), out);
    }
    return out;
  }

  namespaces(row: number, out: nodes.NodeList): nodes.NodeList {
    this.model.names.prefixesAt(row).forEach((prefix, at) => {
      if (this.matcher.namespace(prefix)) this.offer(namespaceOf(row, at + 1), out);
    });
    return out;
  }

  private offer(node: number, out: nodes.NodeList): void {
    if (!this.filter || this.filter(node)) out.push(node);
  }
}
