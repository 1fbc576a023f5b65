import type { Findings } from '../../diagnostics/diagnostic';
import { Branch } from './branch';
import { DomError } from './dom-error';
import type { XmlElement } from './element';
import { XmlText } from './leaves';
import { link, unlink } from './links';
import { BaseNode } from './node';
import type { Compare, Content, XmlNode } from './types';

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

/** A node with children, and the ways to change them. A change that is refused changes nothing. */
export abstract class ParentNode extends Branch {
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
