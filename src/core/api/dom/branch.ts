import { link } from './links';
import { BaseNode } from './node';
import type { XmlElement } from './element';
import type { ParentNode } from './parent';
import type { XmlNode } from './types';

/** The reading half of a parent: ways to its children and descendants. */
export abstract class Branch extends BaseNode {
  readonly first: XmlNode | undefined = undefined;
  readonly last: XmlNode | undefined = undefined;
  readonly childCount: number = 0;
  /** The child that `at` last gave, which makes a loop over positions linear. @internal */
  bookmark: { index: number; node: XmlNode } | undefined = undefined;

  /** The child at a position from 0, or from the end if it is negative. */
  at(position: number): XmlNode | undefined {
    const { childCount, bookmark } = this;
    const wanted = position < 0 ? position + childCount : position;
    if (!Number.isInteger(wanted) || wanted < 0 || wanted >= childCount) return undefined;
    let index = 2 * wanted < childCount ? 0 : childCount - 1;
    let node = index === 0 ? this.first : this.last;
    if (bookmark && Math.abs(bookmark.index - wanted) < Math.abs(index - wanted))
      ({ index, node } = bookmark);
    for (; index < wanted; index++) node = node?.next;
    for (; index > wanted; index--) node = node?.previous;
    this.bookmark = node && { index, node };
    return node;
  }

  /** The children as they are now. One that is removed meanwhile is passed over. */
  *children({ reverse = false }: { readonly reverse?: boolean } = {}): Generator<XmlNode, void> {
    const children = this.list();
    for (const child of reverse ? children.reverse() : children)
      if (child.parent === (this as Branch)) yield child;
  }

  /** The child elements, or those whose name is written so. */
  *elements(name?: string): Generator<XmlElement, void> {
    for (const child of this.children()) if (isElement(child, name)) yield child;
  }

  /** The first of `elements`. */
  element(name?: string): XmlElement | undefined {
    for (let child = this.first; child; child = child.next)
      if (isElement(child, name)) return child;
    return undefined;
  }

  /** Every node within, depth first. One that is removed is not entered, or given later. */
  *walk(): Generator<XmlNode, void> {
    const levels = [{ parent: this as Branch, waiting: this.list().reverse() }];
    while (levels.length > 0) {
      const { parent, waiting } = levels[levels.length - 1];
      const node = waiting.pop();
      const isCutOff = levels.length > 1 && parent.parent !== levels[levels.length - 2].parent;
      if (!node || isCutOff) levels.pop();
      else if (node.parent === parent) {
        yield node;
        if (node.firstWritten && node instanceof Branch)
          levels.push({ parent: node, waiting: node.list().reverse() });
      }
    }
  }

  /** The elements within, or those whose name is written so. */
  *descendants(name?: string): Generator<XmlElement, void> {
    for (const node of this.walk()) if (isElement(node, name)) yield node;
  }

  /** All the text within, that of CDATA sections and entities included. */
  get text(): string {
    let text = '';
    for (const node of this.walk()) {
      if (node.type === 'cdata' || node.type === 'entityReference') text += node.text;
      else if (node.type === 'text' && node.parent?.type !== 'doctype') text += node.text;
    }
    return text;
  }

  override clone(): this {
    const top = super.clone();
    const copies = new Map<unknown, BaseNode>([[this, top]]);
    for (const node of this.walk()) {
      const copy = node.copyAlone() as XmlNode;
      link(copies.get(node.parent) as ParentNode, copy);
      if (node.firstWritten) copies.set(node, copy);
    }
    return top;
  }

  /** @internal */
  override get firstWritten(): XmlNode | undefined {
    return this.first;
  }

  /** @internal */
  override copyAlone(): BaseNode {
    const childless = { first: undefined, last: undefined, childCount: 0, bookmark: undefined };
    return Object.assign(super.copyAlone(), childless);
  }

  /** @internal */
  list(): XmlNode[] {
    const children: XmlNode[] = [];
    for (let child = this.first; child; child = child.next) children.push(child);
    return children;
  }
}

function isElement(node: XmlNode, name: string | undefined): node is XmlElement {
  return node.type === 'element' && (name === undefined || node.name === name);
}
