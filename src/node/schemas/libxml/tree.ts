import { XML_NAMESPACE } from '../../../core/scan/namespace-scope';
import type { Memory, Pointer } from './memory';

// Offsets into the public structs of libxml2's tree.h, with 32-bit pointers.
export const NODE = {
  type: 4,
  name: 8,
  children: 12,
  parent: 20,
  next: 24,
  previous: 28,
  document: 32,
  ns: 36,
  content: 40,
  attributes: 44,
  nsDefinitions: 48,
  line: 56,
} as const;
const NS = { next: 0, uri: 8, prefix: 12 } as const;
const TYPE = { element: 1, text: 3, cdata: 4, entityDeclaration: 17 } as const;

/** A DTD knows no namespaces: its names have none, and `local` holds the prefix too. */
export interface ExpandedName {
  readonly namespace?: string;
  readonly local: string;
}

export const isSameName = (one: ExpandedName, other: ExpandedName): boolean =>
  one.local === other.local && one.namespace === other.namespace;

export interface NodeName extends Required<ExpandedName> {
  /** With its prefix. */
  readonly written: string;
}

export interface LibxmlAttribute extends NodeName {
  readonly value: string;
}

export interface AttributeNode extends LibxmlAttribute {
  readonly node: Pointer;
}

/** Walks and changes the tree that libxml2 has built. */
export class LibxmlTree {
  private readonly detached: Pointer[] = [];

  constructor(readonly memory: Memory) {}

  root(document: Pointer): Pointer {
    return this.memory.api._xmlDocGetRootElement(document);
  }

  isElement(node: Pointer): boolean {
    return node !== 0 && this.memory.word(node, NODE.type) === TYPE.element;
  }

  isText(node: Pointer): boolean {
    const type = this.memory.word(node, NODE.type);
    return type === TYPE.text || type === TYPE.cdata;
  }

  isEntity(node: Pointer): boolean {
    return node !== 0 && this.memory.word(node, NODE.type) === TYPE.entityDeclaration;
  }

  parent(node: Pointer): Pointer {
    return this.memory.word(node, NODE.parent);
  }

  ancestors(node: Pointer): Generator<Pointer> {
    return this.memory.list(this.parent(node), NODE.parent);
  }

  children(node: Pointer): Pointer[] {
    return this.siblingsFrom(this.memory.word(node, NODE.children));
  }

  elements(node: Pointer): Pointer[] {
    return this.children(node).filter((child) => this.isElement(child));
  }

  /** The nearest earlier sibling that is an element, or 0. */
  elementBefore(node: Pointer): Pointer {
    const { memory } = this;
    for (const sibling of memory.list(memory.word(node, NODE.previous), NODE.previous))
      if (this.isElement(sibling)) return sibling;
    return 0;
  }

  /** An element and the elements within it, in file order. */
  *walk(element: Pointer): Generator<Pointer> {
    const waiting = [element];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      yield next;
      for (const child of this.elements(next).reverse()) waiting.push(child);
    }
  }

  local(node: Pointer): string {
    return this.memory.string(node, NODE.name);
  }

  name(node: Pointer): NodeName {
    const { memory } = this;
    const local = this.local(node);
    const ns = memory.word(node, NODE.ns);
    if (ns === 0) return { namespace: '', local, written: local };
    const prefix = memory.string(ns, NS.prefix);
    const written = prefix ? `${prefix}:${local}` : local;
    return { namespace: memory.string(ns, NS.uri), local, written };
  }

  hasName(node: Pointer, name: ExpandedName): boolean {
    return isSameName(this.name(node), name);
  }

  /** A text node's characters, or those directly within an element or an attribute. */
  text(node: Pointer): string {
    const parts = this.isText(node)
      ? [node]
      : this.children(node).filter((one) => this.isText(one));
    return parts.map((part) => this.memory.string(part, NODE.content)).join('');
  }

  attributes(element: Pointer): AttributeNode[] {
    const first = this.memory.word(element, NODE.attributes);
    return this.siblingsFrom(first).map((node) => this.attribute(node));
  }

  attribute(node: Pointer): AttributeNode {
    const { namespace, local, written } = this.name(node);
    return { namespace, local, written, node, value: this.text(node) };
  }

  /** The prefixes in force, with '' for the default namespace. */
  scope(element: Pointer): Map<string, string> {
    const { memory } = this;
    const scope = new Map([['xml', XML_NAMESPACE]]);
    for (let at = element; this.isElement(at); at = this.parent(at)) {
      for (const ns of memory.list(memory.word(at, NODE.nsDefinitions), NS.next)) {
        const prefix = memory.string(ns, NS.prefix);
        if (!scope.has(prefix)) scope.set(prefix, memory.string(ns, NS.uri));
      }
    }
    return scope;
  }

  rename(element: Pointer, local: string): void {
    this.memory.setWord(element, NODE.name, this.memory.copy(local));
  }

  /** Replaces the content of an element, or the value of an attribute. */
  setText(node: Pointer, text: string): void {
    const { api } = this.memory;
    // libxml2 resolves references in it.
    const written = text.replaceAll('&', '&amp;');
    const copy = this.memory.copy(written);
    api._xmlNodeSetContentLen(node, copy, Buffer.byteLength(written));
    api._free(copy);
  }

  /** Returns the new, empty element. */
  insertBefore(sibling: Pointer, { local, namespace = '' }: ExpandedName): Pointer {
    const { memory } = this;
    const { api } = memory;
    const [name, uri] = [memory.copy(local), memory.copy(namespace)];
    const element = api._xmlNewDocNode(memory.word(sibling, NODE.document), 0, name, 0);
    if (namespace !== '') api._xmlSetNs(element, api._xmlNewNs(element, uri, 0));
    api._free(name);
    api._free(uri);
    this.moveBefore(sibling, element);
    return element;
  }

  moveBefore(sibling: Pointer, node: Pointer): void {
    this.memory.api._xmlAddPrevSibling(sibling, node);
  }

  /** The node lives on until `free`, so that no new one gets its address. */
  detach(node: Pointer): void {
    this.memory.api._xmlUnlinkNode(node);
    this.detached.push(node);
  }

  free(document: Pointer): void {
    const { api } = this.memory;
    for (const node of this.detached.splice(0)) api._xmlFreeNode(node);
    api._xmlFreeDoc(document);
  }

  /** `memory.list` without its generator, since this runs for every element of a document. */
  private siblingsFrom(first: Pointer): Pointer[] {
    const siblings: Pointer[] = [];
    for (let at = first; at !== 0; at = this.memory.word(at, NODE.next)) siblings.push(at);
    return siblings;
  }
}
