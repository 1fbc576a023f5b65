import type { Memory, Pointer } from '../libxml/memory';
import { NODE } from '../libxml/tree';

// Offsets into xmlDoc, xmlElement, xmlElementContent, xmlAttribute and xmlEnumeration.
const SUBSETS = [44, 48];
const ELEMENT = { nodeType: 15, kind: 36, content: 40, prefix: 48 } as const;
const CONTENT = { type: 0, occurs: 4, first: 12, second: 16, prefix: 24 } as const;
const ATTRIBUTE = { nodeType: 16, type: 40, use: 44, fixed: 48, values: 52, prefix: 56, of: 60 };
const VALUE = { next: 0, name: 4 } as const;
const FIXED = 4;

// Each list is indexed by libxml2's number for the item.
const KINDS = [undefined, 'empty', 'any', 'mixed', 'elements'] as const;
const PARTICLES = ['text', 'text', 'element', 'sequence', 'choice'] as const;
const OCCURS = ['', '', '?', '*', '+'] as const;
const TYPES = ['', 'CDATA', 'ID', 'IDREF', 'IDREFS', 'ENTITY', 'ENTITIES', 'NMTOKEN', 'NMTOKENS'];

export interface Particle {
  readonly type: (typeof PARTICLES)[number];
  readonly occurs: (typeof OCCURS)[number];
  readonly name: string;
  readonly parts: readonly Particle[];
}

export interface ElementDeclaration {
  readonly kind: (typeof KINDS)[number];
  readonly content: Particle | undefined;
}

export interface AttributeDeclaration {
  readonly name: string;
  /** Undefined for an enumeration. */
  readonly type: string | undefined;
  /** The enumeration, or the one fixed value. */
  readonly values: readonly string[];
}

/** The declarations of a document's DTD, as libxml2 holds them. */
export class Declarations {
  readonly elements = new Map<string, ElementDeclaration>();
  readonly attributes = new Map<string, AttributeDeclaration[]>();

  constructor(
    private readonly memory: Memory,
    document: Pointer,
  ) {
    for (const subset of SUBSETS.map((offset) => memory.word(document, offset))) {
      for (const node of memory.list(subset && memory.word(subset, NODE.children), NODE.next)) {
        const type = memory.word(node, NODE.type);
        if (type === ELEMENT.nodeType) this.addElement(node);
        if (type === ATTRIBUTE.nodeType) this.addAttribute(node);
      }
    }
  }

  attribute(element: string, name: string): AttributeDeclaration | undefined {
    return this.attributes.get(element)?.find((declaration) => declaration.name === name);
  }

  private addElement(node: Pointer): void {
    const name = this.name(node, ELEMENT.prefix);
    const content = this.memory.word(node, ELEMENT.content);
    if (this.elements.has(name)) return;
    this.elements.set(name, {
      kind: KINDS[this.memory.word(node, ELEMENT.kind)],
      content: content === 0 ? undefined : this.particle(content),
    });
  }

  private addAttribute(node: Pointer): void {
    const { memory } = this;
    const element = memory.string(node, ATTRIBUTE.of);
    const listed = memory.list(memory.word(node, ATTRIBUTE.values), VALUE.next);
    const values =
      memory.word(node, ATTRIBUTE.use) === FIXED
        ? [memory.string(node, ATTRIBUTE.fixed)]
        : Array.from(listed, (value) => memory.string(value, VALUE.name));
    const type = TYPES.at(memory.word(node, ATTRIBUTE.type));
    const declaration = { name: this.name(node, ATTRIBUTE.prefix), type, values };
    this.attributes.set(element, [...(this.attributes.get(element) ?? []), declaration]);
  }

  /** libxml2 nests a list to the right, in pairs. */
  private particle(content: Pointer): Particle {
    const { memory } = this;
    const typeOf = (at: Pointer): Particle['type'] => PARTICLES[memory.word(at, CONTENT.type)];
    const occursOf = (at: Pointer): Particle['occurs'] => OCCURS[memory.word(at, CONTENT.occurs)];
    const type = typeOf(content);
    const parts: Particle[] = [];
    if (type === 'sequence' || type === 'choice') {
      let rest = content;
      do {
        parts.push(this.particle(memory.word(rest, CONTENT.first)));
        rest = memory.word(rest, CONTENT.second);
      } while (typeOf(rest) === type && occursOf(rest) === '');
      parts.push(this.particle(rest));
    }
    return { type, occurs: occursOf(content), name: this.name(content, CONTENT.prefix), parts };
  }

  private name(struct: Pointer, prefixOffset: number): string {
    const prefix = this.memory.string(struct, prefixOffset);
    return (prefix && `${prefix}:`) + this.memory.string(struct, NODE.name);
  }
}
