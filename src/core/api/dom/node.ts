import type { Span } from '../../diagnostics/diagnostic';
import type { LayoutOptions } from '../../format/format-bytes';
import { shortened } from '../../text/unicode/shorten';
import { decodeUtf8 } from '../../text/unicode/utf8';
import { DomError } from './dom-error';
import { link, unlink } from './links';
import type { Origin } from './origin';
import type { Output, Surroundings } from './output';
import { serialize } from './serialize';
import type { Content, XmlNode, XmlParent } from './types';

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
  writeStart(output: Output): void {
    if (this.origin) output.copy(this.origin, this.from, this.to);
  }

  /** @internal */
  writeEnd(output: Output): void;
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
