// Content as events. Both sources, the scanner's tape and the index, pass what they find through
// one ContentFeed, so a visitor cannot tell them apart.

import type { Job } from '../job';
import { BLANK, HAS_BREAK } from '../scan/token-kinds';
import { CR, LF, SPACE, TAB } from '../text/ascii';
import * as layout from './layout';
import { type Binding, type Name, NamespaceScope, Vocabulary } from './names';
import { type AttributeSpan, TagSplitter } from './start-tag';
import { type Dtd, Value, type ValueForm } from './text';

/**
 * What an element's own character data turned out to be. `none` covers the layout between child
 * elements, and `blankLines` is all that a childless element holds, such as `<items>⏎</items>`.
 */
export type TextRole = 'none' | 'blankLines' | 'text' | 'mixed';

/** By the numbers of `textRole`. */
const ROLES: readonly TextRole[] = ['none', 'blankLines', 'text', 'mixed'];

/** The name under which the document itself is visited, as the parent of its root. */
export const DOCUMENT: Name = new Vocabulary().all[0];

/** The state of a reading, which a visitor may consult during any call. */
export interface ContentContext {
  readonly names: Vocabulary;
  /** During `start`, it already has the element's own declarations. */
  readonly namespaces: NamespaceScope;
  /** During `start` and `attribute`, all the attributes of the tag. */
  readonly tag: TagSplitter;
  readonly dtd: Dtd;
}

/**
 * Receives content in document order. Offsets are those of the document: all that comes from an
 * entity lies at its reference, and a default from the DTD at the start of its tag.
 */
export interface ContentVisitor {
  /** Called before anything else. */
  begin?(context: ContentContext): void;
  /** `ordinal` numbers the elements, and is the same on every reading of the same content. */
  start(name: Name, ordinal: number, offset: number): void;
  /** Namespace declarations are given too. `span` is reused, as `value` is. */
  attribute(name: Name, value: Value, span: AttributeSpan): void;
  /** One run of text may come in several pieces. `isBlank` is for white space that is written out. */
  text(value: Value, isBlank: boolean): void;
  comment?(value: Value): void;
  instruction?(target: string, value: Value): void;
  end(role: TextRole, offset: number): void;
}

/** Content that can be read as often as needed. */
export type ContentSource = (visitor: ContentVisitor) => Job<unknown>;

/** All that a reading needs in order to start at a tag in mid-document. It can be posted to a thread. */
export interface ContentCheckpoint {
  readonly offset: number;
  /** The open elements, the root first. The document is not among them. */
  readonly open: readonly string[];
  /** Their depths count the document as 1, and the root as 2. */
  readonly bindings: readonly Binding[];
  readonly dtd: Dtd;
  /** The layout state of the document and of each open element. */
  readonly layout: readonly number[];
  /** The ordinal of the next element. */
  readonly ordinal: number;
}

/** The flags that the scanner would give these bytes as a text token. */
export function textFlags(bytes: Uint8Array, from: number, to: number): number {
  let flags = BLANK;
  for (let at = from; at < to; at++) {
    const byte = bytes[at];
    if (byte === LF || byte === CR) flags |= HAS_BREAK;
    else if (byte !== SPACE && byte !== TAB) return 0;
  }
  return flags;
}

/** Passes content to a visitor. It binds namespaces, and tells layout from text. */
export class ContentFeed implements ContentContext {
  readonly names = new Vocabulary();
  readonly namespaces = new NamespaceScope();
  readonly value = new Value();
  readonly tag = new TagSplitter(this.value.dtd, this.names);
  /** Added to an index into the bytes that are given, makes an offset in the document. */
  base = 0;
  /** The outermost reference whose entity is being read, if there is one. */
  reference: { readonly from: number; readonly to: number } | undefined = undefined;
  depth = 0;
  private readonly open: Name[] = [];
  private readonly outerStates: number[] = [];
  private state = 0;
  private ordinal = 0;
  /** No element deeper than this binds a prefix. */
  private bindingDepth = 0;
  private readonly xmlSpace = this.names.intern('xml:space');

  constructor(private readonly visitor: ContentVisitor) {
    visitor.begin?.(this);
  }

  get dtd(): Dtd {
    return this.value.dtd;
  }

  set dtd(dtd: Dtd) {
    this.value.dtd = this.tag.dtd = dtd;
  }

  /** Sets what the next outermost element inherits from ancestors that are not visited. */
  inherit(preservesSpace: boolean, namespaces?: ReadonlyMap<string, string>): void {
    this.state = layout.withXmlSpace(0, preservesSpace);
    if (!namespaces) return;
    this.namespaces.leave(0);
    for (const [prefix, uri] of namespaces) this.namespaces.bind(prefix, uri, 0);
  }

  /** The feed must have visited the document, and be at a tag that stands at `offset`. */
  checkpoint(offset: number): ContentCheckpoint {
    const { depth, dtd, ordinal } = this;
    const open = this.open.slice(1, depth).map(({ text }) => text);
    const states = [...this.outerStates.slice(1, depth), this.state];
    return { offset, open, bindings: this.namespaces.bindings(), dtd, layout: states, ordinal };
  }

  /** Opens the document and the checkpoint's elements, without telling the visitor. */
  resume({ open, bindings, dtd, layout: states, ordinal }: ContentCheckpoint): void {
    this.dtd = dtd;
    this.ordinal = ordinal;
    this.depth = 0;
    for (const name of ['', ...open]) {
      this.push(this.names.intern(name));
      this.state = states[this.depth - 1] ?? this.state;
    }
    this.namespaces.leave(0);
    for (const { prefix, uri, depth } of bindings) this.namespaces.bind(prefix, uri, depth);
    this.bindingDepth = this.depth;
  }

  startDocument(): void {
    this.tag.count = 0;
    this.push(DOCUMENT);
    this.visitor.start(DOCUMENT, this.ordinal++, 0);
  }

  /** Starts the element whose tag, at `from` in `bytes`, has just been split by `tag`. */
  start(name: Name, bytes: Uint8Array, from: number): void {
    const { tag, value, visitor } = this;
    const { attributes, count } = tag;
    this.push(name);
    for (let slot = 0; slot < count; slot++) {
      const attribute = attributes[slot].name;
      if (attribute.declares !== undefined || attribute === this.xmlSpace)
        this.takeScoped(attribute, tag.valueIn(slot, bytes, this.base, value.isEntityText));
    }
    visitor.start(name, this.ordinal++, this.reference?.from ?? this.base + from);
    for (let slot = 0; slot < count; slot++) {
      const span = attributes[slot];
      const form = span.isPlain && value.isValidUtf8 ? 'decoded' : span.form;
      this.load(bytes, span.valueFrom - this.base, span.valueTo - this.base, form);
      if (span.default) value.set(span.default.bytes, 0, span.default.bytes.length, 'decoded');
      visitor.attribute(span.name, value, span);
    }
  }

  /** `flags` are those of a text token. */
  text(bytes: Uint8Array, from: number, to: number, form: ValueForm, flags: number): void {
    if (from === to) return;
    const { state } = this;
    const isBlank = (flags & BLANK) !== 0;
    this.state = isBlank
      ? layout.afterBlank(state, (flags & HAS_BREAK) !== 0)
      : layout.afterText(state);
    this.visitor.text(this.load(bytes, from, to, form), isBlank);
  }

  /** Whether the bytes of comments and instructions are needed. */
  get wantsSections(): boolean {
    return this.visitor.comment !== undefined || this.visitor.instruction !== undefined;
  }

  /** Takes an instruction, or without a `target` a comment. */
  section(bytes: Uint8Array, from: number, to: number, target: string | undefined): void {
    const { visitor } = this;
    this.state = layout.afterComment(this.state);
    if (target === undefined) visitor.comment?.(this.load(bytes, from, to, 'comment'));
    else {
      this.value.target = target;
      visitor.instruction?.(target, this.load(bytes, from, to, 'instruction'));
    }
  }

  end(offset: number): void {
    const role = ROLES[layout.textRole(this.state)];
    const depth = this.depth--;
    this.state = this.outerStates[depth - 1];
    this.visitor.end(role, this.reference?.to ?? offset);
    if (depth > this.bindingDepth) return;
    this.namespaces.leave(depth);
    this.bindingDepth = depth - 1;
  }

  private push(name: Name): void {
    this.open[this.depth] = name;
    this.outerStates[this.depth++] = layout.afterElement(this.state, 0);
    this.state = layout.startElement(this.state, 0);
  }

  /** Takes an attribute that holds for the whole of its element. */
  private takeScoped({ declares }: Name, text: string): void {
    if (declares !== undefined)
      this.namespaces.bind(declares, text, (this.bindingDepth = this.depth));
    else if (text === 'preserve' || text === 'default')
      this.state = layout.withXmlSpace(this.state, text === 'preserve');
  }

  private load(bytes: Uint8Array, from: number, to: number, form: ValueForm): Value {
    const { value, reference, base } = this;
    value.set(bytes, from, to, form);
    value.offset = reference ? reference.from : base + from;
    value.endOffset = reference ? reference.to : base + to;
    return value;
  }
}
