// A node is one number: four times a row, plus a part. Attributes and namespace nodes have their
// place in the tag as a fraction. Numbers rise in document order, except for the text at the end
// of an element, which stands after that element's descendants.

export const TEXT_BEFORE = 0;
/** The row itself or, with a fraction, one of its namespace nodes. */
const SELF = 1;
export const ATTRIBUTE = 2;
export const TEXT_AT_END = 3;
/** Rows take 29 bits and parts 2, which leaves 22 of a double's 53. */
const SLOTS = 1 << 22;

export const ROOT = SELF;
export const NO_NODE = -1;

export const nodeOf = (row: number): number => row * 4 + SELF;
export const textBefore = (row: number): number => row * 4 + TEXT_BEFORE;
export const textAtEnd = (row: number): number => row * 4 + TEXT_AT_END;
export const attributeOf = (row: number, slot: number): number =>
  row * 4 + ATTRIBUTE + slot / SLOTS;
/** Its slots count from 1. */
export const namespaceOf = (row: number, slot: number): number => nodeOf(row) + slot / SLOTS;

export const rowOf = (node: number): number => node >>> 2;
export const partOf = (node: number): number => node & 3;
export const slotOf = (node: number): number => (node - (node >>> 0)) * SLOTS;
export const isRow = (node: number): boolean => node === nodeOf(rowOf(node));
export const isText = (node: number): boolean =>
  partOf(node) === TEXT_BEFORE || partOf(node) === TEXT_AT_END;

/** Nodes in document order. */
export interface Nodes {
  readonly length: number;
  at(index: number): number;
}

export class NodeList implements Nodes {
  length = 0;
  items = new Float64Array(8);
  /** Set on a list that will not change again, so that what is learnt about it can be kept. */
  isKept = false;

  static of(nodes: Nodes): NodeList {
    const list = new NodeList();
    list.append(nodes);
    return list;
  }

  at(index: number): number {
    return this.items[index];
  }

  push(node: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = node;
  }

  append(nodes: Nodes): void {
    for (let index = 0; index < nodes.length; index++) this.push(nodes.at(index));
  }

  /** Drops the nodes, from the one at `from` on, that fail a test. */
  retain(passes: (node: number) => boolean, from: number): void {
    const { items } = this;
    let length = from;
    for (let at = from; at < this.length; at++) if (passes(items[at])) items[length++] = items[at];
    this.length = length;
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  keep(): this {
    this.isKept = true;
    return this;
  }

  private grow(): void {
    const items = new Float64Array(this.length * 2);
    items.set(this.items);
    this.items = items;
  }
}

/** A list that changes only at its end, and can tell how much of it is as it was. */
export class NodeStack extends NodeList {
  /** Rises with each push. */
  version = 0;
  private readonly versions: number[] = [];

  override push(node: number): void {
    this.versions[this.length] = ++this.version;
    super.push(node);
  }

  unchangedSince(version: number): number {
    let { length } = this;
    while (length > 0 && this.versions[length - 1] > version) length--;
    return length;
  }
}
