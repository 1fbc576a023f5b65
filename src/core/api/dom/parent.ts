import type { Findings } from '../../diagnostics/diagnostic';
import { BaseNode, type Compare, type Content, link, unlink, type XmlNode } from './node';
import type { XmlElement } from './element';
import { DomError } from './syntax';
import { XmlText } from './leaves';

function isElement(node: XmlNode, name: string | undefined): node is XmlElement {
  return node.type === 'element' && (name === undefined || node.name === name);
}

export const NO_FINDINGS: Findings = Object.freeze({
  diagnostics: [],
  errorCount: 0,
  warningCount: 0,
  countsByCode: {},
  stoppedEarly: false,
});

/** In the order given. Of a node given twice, the later place counts. */
function nodesOf(content: readonly Content[]): XmlNode[] {
  const nodes = content.flatMap((item) => {
    if (typeof item === 'string') return new XmlText(item);
    if (!((item as unknown) instanceof BaseNode))
      throw new DomError('Content is a node or a string.');
    return item.type === 'fragment' ? item.list() : item;
  });
  return nodes.length > 1 ? [...new Set(nodes.reverse())].reverse() : nodes;
}

/** A node with children, and the ways to read and change them. A refused change changes nothing. */
export abstract class ParentNode extends BaseNode {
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
      if (child.parent === (this as ParentNode)) yield child;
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
    const levels = [{ parent: this as ParentNode, waiting: this.list().reverse() }];
    while (levels.length > 0) {
      const { parent, waiting } = levels[levels.length - 1];
      const node = waiting.pop();
      const isCutOff = levels.length > 1 && parent.parent !== levels[levels.length - 2].parent;
      if (!node || isCutOff) levels.pop();
      else if (node.parent === parent) {
        yield node;
        if (node.firstWritten && node instanceof ParentNode)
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

  append(...content: Content[]): void {
    this.insert(content, undefined);
  }

  prepend(...content: Content[]): void {
    this.insert(content, this.first);
  }

  replaceChildren(...content: Content[]): void {
    this.insert(content, undefined, this.list());
  }

  takeFirst(): XmlNode | undefined {
    return this.first?.remove();
  }

  takeLast(): XmlNode | undefined {
    return this.last?.remove();
  }

  /** Takes out the children from `first` to `last`, both included. */
  removeRange(first: XmlNode, last: XmlNode): XmlFragment {
    const range: XmlNode[] = [];
    let node: XmlNode | undefined = first;
    for (; node && node !== last; node = node.next) range.push(node);
    if (!node || node.parent !== (this as ParentNode))
      throw new DomError('A range runs from a child of this node to the same or a later one.');
    const fragment = new XmlFragment();
    fragment.origin = this.origin;
    for (const child of [...range, last]) link(fragment, child);
    return fragment;
  }

  reverse(): void {
    this.insert(this.list().reverse(), undefined);
  }

  /** Stable. */
  sort(compare: Compare<XmlNode>): void {
    this.insert(this.list().sort(compare), undefined);
  }

  /** Stable. Only elements change places, so the white space that lays them out is kept. */
  sortElements(compare: Compare<XmlElement>): void {
    const sorted = [...this.elements()].sort(compare);
    let next = 0;
    const children = this.list().map((node) => (node.type === 'element' ? sorted[next++] : node));
    this.insert(children, undefined);
  }

  /** Puts a node among sorted children, after those that equal it. */
  insertSorted(node: XmlNode, compare: Compare<XmlNode>): void {
    let following: XmlNode | undefined;
    for (let child = this.last; child; child = child.previous) {
      if (child !== node && compare(child, node) <= 0) break;
      following = child;
    }
    this.insert([node], following);
  }

  /** Moves the sorted children of `other` in among these. Of equals, these come first. */
  merge(other: ParentNode, compare: Compare<XmlNode>): void {
    if (other === this) return;
    const merged: XmlNode[] = [];
    let theirs = other.first;
    for (let ours = this.first; ours; ours = ours.next) {
      for (; theirs && compare(ours, theirs) > 0; theirs = theirs.next) merged.push(theirs);
      merged.push(ours);
    }
    for (; theirs; theirs = theirs.next) merged.push(theirs);
    this.insert(merged, undefined);
  }

  /** Every insertion and reordering comes through here. @internal */
  insert(
    content: readonly Content[],
    before: XmlNode | undefined,
    replaced: readonly XmlNode[] = [],
  ): void {
    const nodes = nodesOf(content);
    for (const node of nodes) this.vetArrival(node);
    let following = before;
    if (following?.parent && nodes.includes(following)) {
      const moving = new Set(nodes);
      while (following && moving.has(following)) following = following.next;
    }
    this.vetOrder?.(this.childrenAfter(nodes, following, replaced));
    for (const node of replaced) unlink(node);
    for (const node of nodes) link(this, node, following);
  }

  /** @internal */
  vetSwap(child: XmlNode, other: XmlNode): void {
    this.vetArrival(other);
    this.vetOrder?.(
      this.list().map((one) => (one === child ? other : one === other ? child : one)),
    );
  }

  /** For a parent whose children must keep an order. @internal */
  protected vetOrder?(children: readonly XmlNode[]): void;

  /** @internal */
  protected abstract canHold(node: XmlNode): boolean;

  private vetArrival(node: XmlNode): void {
    if (node.parent === (this as ParentNode)) return;
    if ((node as BaseNode).type === 'document' || !this.canHold(node))
      throw new DomError(`This ${this.type} cannot hold this ${node.type} node.`);
    // A node without children can be no one's ancestor.
    let holder = node === (this as BaseNode) ? node : node.firstWritten && this.parent;
    while (holder && holder !== node) holder = holder.parent;
    if (holder) throw new DomError('A node cannot be put inside itself.');
  }

  private childrenAfter(
    nodes: readonly XmlNode[],
    following: XmlNode | undefined,
    replaced: readonly XmlNode[],
  ): XmlNode[] {
    const leaving = new Set([...nodes, ...replaced]);
    const staying = this.list().filter((child) => !leaving.has(child));
    const index = following ? staying.indexOf(following) : staying.length;
    return [...staying.slice(0, index), ...nodes, ...staying.slice(index)];
  }
}

/** A list of nodes without a parent of its own. */
export class XmlFragment extends ParentNode {
  readonly type = 'fragment';
  /** What `parseFragment` found. */
  readonly findings: Findings = NO_FINDINGS;
  /** The prefixes that are bound outside it. @internal */
  namespaces: Readonly<Record<string, string>> = {};

  constructor(children: Iterable<Content> = []) {
    super();
    this.insert([...children], undefined);
  }

  override get span(): undefined {
    return undefined;
  }

  /** @internal */
  override writeStart(): void {
    // It has no markup of its own.
  }

  /** @internal */
  protected canHold(): boolean {
    return true;
  }
}
