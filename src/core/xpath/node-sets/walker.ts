import type { Model } from '../model/model';
import {
  attributeOf,
  namespaceOf,
  type NodeList,
  nodeOf,
  textAtEnd,
  textBefore,
} from '../model/nodes';
import type { Matcher } from './matcher';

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

  children(parent: number, out: NodeList): NodeList {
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
  descendants(top: number, first: number, end: number, out: NodeList): NodeList {
    const { matcher } = this;
    const { tree } = this.model;
    const { index } = tree;
    tree.spend(end - first);
    if (!matcher.takesText) {
      const from = out.length;
      matcher.collectRows(Math.max(first, top + 1), end, out);
      if (this.filter) out.retain(this.filter, from);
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

  attributes(row: number, out: NodeList): NodeList {
    const { matcher, filter } = this;
    const { tree } = this.model;
    const from = out.length;
    const { count } = tree.tags.read(row);
    for (let slot = 0; slot < count; slot++)
      if (matcher.attribute(row, slot, tree.tags.attributes[slot].name.id))
        out.push(attributeOf(row, slot));
    if (filter) out.retain(filter, from);
    tree.spend(1 + count);
    return out;
  }

  attributesOfRows(first: number, end: number, out: NodeList): void {
    const { tree } = this.model;
    for (let row = first; row < end; row++) if (tree.isElement(row)) this.attributes(row, out);
  }

  hasAttribute(row: number): boolean {
    const { matcher, filter } = this;
    const { tags } = this.model.tree;
    for (let slot = 0; slot < tags.read(row).count; slot++) {
      if (!matcher.attribute(row, slot, tags.attributes[slot].name.id)) continue;
      if (!filter || filter(attributeOf(row, slot))) return true;
    }
    return false;
  }

  namespaces(row: number, out: NodeList): NodeList {
    this.model.names.prefixesAt(row).forEach((prefix, at) => {
      if (this.matcher.namespace(prefix)) this.offer(namespaceOf(row, at + 1), out);
    });
    return out;
  }

  private offer(node: number, out: NodeList): void {
    if (!this.filter || this.filter(node)) out.push(node);
  }
}
