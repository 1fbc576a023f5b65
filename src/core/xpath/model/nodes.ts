export * from '../../content/node-numbers';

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
