import type { Span } from '../../diagnostics/diagnostic';
import type { LayoutOptions } from '../../format/format-bytes';
import { shortened } from '../../text/unicode/shorten';
import { decodeUtf8 } from '../../text/unicode/utf8';
import type { DtdDeclaration, XmlDoctype } from './doctype';
import type { XmlDocument } from './document';
import type { XmlElement } from './element';
import type { XmlEntityReference } from './parse';
import type {
  XmlCdata,
  XmlComment,
  XmlDeclaration,
  XmlInstruction,
  XmlStray,
  XmlText,
} from './leaves';
import type { ParentNode, XmlFragment } from './parent';
import { DomError } from './syntax';
import type { Origin } from './origin';
import { type MarkupBuilder, serialize, type Surroundings } from './serialize';

/** Anything that can be a child. Tell them apart by `type`. */
export type XmlNode =
  | XmlElement
  | XmlText
  | XmlCdata
  | XmlComment
  | XmlInstruction
  | XmlEntityReference
  | XmlDeclaration
  | XmlDoctype
  | DtdDeclaration
  | XmlStray;

export type XmlParent = XmlDocument | XmlElement | XmlFragment | XmlDoctype;

/** A string becomes text, a fragment gives up its children, and a node leaves its old place. */
export type Content = XmlNode | XmlFragment | string;

export type Compare<Node> = (left: Node, right: Node) => number;

const SHOWN_LENGTH = 200;

/** What all nodes have: a place among siblings, a place in the source, and a way to be written. */
export abstract class BaseNode {
  abstract readonly type: (XmlNode | XmlParent)['type'];
  readonly parent: XmlParent | undefined = undefined;
  readonly previous: XmlNode | undefined = undefined;
  readonly next: XmlNode | undefined = undefined;
  /** @internal */
  origin: Origin | undefined = undefined;
  /** @internal */
  from = 0;
  /** @internal */
  to = 0;

  /** Where it stood in the source that was parsed. A new node has none. */
  get span(): Span | undefined {
    return this.origin?.isEntityText ? undefined : this.origin?.spanOf(this.from, this.to);
  }

  before(...content: Content[]): void {
    this.requireParent().insert(content, this.asChild());
  }

  after(...content: Content[]): void {
    this.requireParent().insert(content, this.next);
  }

  replaceWith(...content: Content[]): void {
    this.requireParent().insert(content, this.next, [this.asChild()]);
  }

  /** The two change places, under one parent or under two. */
  swapWith(other: XmlNode): void {
    const node = this.asChild();
    const [here, there] = [this.requireParent(), other.requireParent()];
    if (node === other) return;
    here.vetSwap(node, other);
    there.vetSwap(other, node);
    const { next } = node;
    if (next === other) link(here, other, node);
    else {
      link(there, node, other);
      link(here, other, next);
    }
  }

  remove(): this {
    if (this.parent) unlink(this.asChild());
    return this;
  }

  /** A deep copy, without a parent. It is written as the original would be. */
  clone(): this {
    return this.copyAlone() as this;
  }

  /** Without options, all that was not changed is as it was written. */
  toString(options: LayoutOptions = {}): string {
    return decodeUtf8(serialize(this, options));
  }

  /** UTF-8, in which even invalid bytes are as they came. */
  toBytes(options: LayoutOptions = {}): Uint8Array {
    return serialize(this, options);
  }

  /** What `console.log` shows in Node, in place of every link. @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `[${this.type} ${shortened(this.toString(), SHOWN_LENGTH)}]`;
  }

  /** @internal */
  get surroundings(): Surroundings {
    return { lineEnd: this.origin?.lineEnd ?? '\n', dtd: this.origin?.dtd };
  }

  /** @internal */
  get firstWritten(): XmlNode | undefined {
    return undefined;
  }

  /** @internal */
  writeStart(output: MarkupBuilder): void {
    if (this.origin) output.copy(this.origin, this.from, this.to);
  }

  /** @internal */
  writeEnd(output: MarkupBuilder): void;
  /** @internal */
  writeEnd(): void {
    // Only a parent has an end.
  }

  /** @internal */
  place(origin: Origin, from: number, to: number): this {
    this.origin = origin;
    this.from = from;
    this.to = to;
    return this;
  }

  /** @internal */
  requireParent(): XmlParent {
    if (this.parent) return this.parent;
    throw new DomError('This node has no parent, and so no place among siblings.');
  }

  /** @internal */
  copyAlone(): BaseNode {
    const copy = Object.create(Object.getPrototypeOf(this) as object) as BaseNode;
    return Object.assign(copy, this, { parent: undefined, previous: undefined, next: undefined });
  }

  private asChild(): XmlNode {
    return this as BaseNode as XmlNode;
  }
}

// Only the functions below change the links of a tree. Their callers have checked each change.

interface ChildLinks {
  parent: XmlParent | undefined;
  previous: XmlNode | undefined;
  next: XmlNode | undefined;
}

interface ParentLinks {
  first: XmlNode | undefined;
  last: XmlNode | undefined;
  childCount: number;
  bookmark: unknown;
}

function join(parent: ParentLinks, left: XmlNode | undefined, right: XmlNode | undefined): void {
  if (left) (left as ChildLinks).next = right;
  else parent.first = right;
  if (right) (right as ChildLinks).previous = left;
  else parent.last = left;
}

export function unlink(node: XmlNode): void {
  const links: ChildLinks = node;
  const parent: ParentLinks | undefined = node.parent;
  if (!parent) return;
  join(parent, node.previous, node.next);
  parent.childCount--;
  parent.bookmark = links.parent = links.previous = links.next = undefined;
}

/** Moves `node` to stand before `following`, or last. */
export function link(parent: ParentNode, node: XmlNode, following?: XmlNode): void {
  unlink(node);
  const list: ParentLinks = parent;
  (node as ChildLinks).parent = parent as XmlParent;
  join(list, following ? following.previous : parent.last, node);
  join(list, node, following);
  list.childCount++;
  list.bookmark = undefined;
}
