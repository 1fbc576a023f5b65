import { localNameOf, prefixOf, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../content/names';
import { TagSplitter } from '../../content/start-tag';
import { isSpace } from '../../text/characters';
import { decodeUtf8, encodeUtf8 } from '../../text/unicode/utf8';
import { Attributes, decodedAttributes } from '../pull/attributes';
import { BROKEN, DECLARES_NAMESPACE, EMPTY } from '../../scan/token-kinds';
import type { BaseNode, Content, XmlNode } from './node';
import type { MarkupBuilder } from './serialize';
import { ParentNode } from './parent';
import { quoteValue } from '../../format/escape';
import { vetName, vetText } from './syntax';

const PROLOG_TYPES = new Set(['declaration', 'doctype', 'dtdDeclaration']);

const MAX_SHARED_NAMES = 10_000;
let shared: TagSplitter | undefined;

/** For tags that have no DTD. It is renewed at times, since it remembers every name that it meets. */
function sharedSplitter(): TagSplitter {
  if (!shared || shared.names.all.length > MAX_SHARED_NAMES) shared = new TagSplitter();
  return shared;
}

export class XmlElement extends ParentNode {
  readonly type = 'element';
  /** Where the start tag ends, and the end tag starts, in the origin. @internal */
  contentFrom = 0;
  /** @internal */
  contentTo = 0;
  private tagName: string;
  /** The flags of the start tag's token. */
  private flags: number;
  /** The start tag, once it is no longer that of the origin. */
  private newTag: string | undefined = undefined;
  private isRenamed = false;
  private knownAttributes: Attributes | undefined = undefined;

  constructor(
    name: string,
    attributes?: Readonly<Record<string, string>>,
    children?: Iterable<Content>,
  );
  /** For the parser, which has vetted the name. @internal */
  constructor(name: string, flags: number);
  constructor(
    name: string,
    attributes: Readonly<Record<string, string>> | number = {},
    children?: Iterable<Content>,
  ) {
    super();
    this.tagName = name;
    this.flags = typeof attributes === 'number' ? attributes : EMPTY;
    if (typeof attributes === 'number') return;
    const vetted = Object.entries(attributes).map(([key, value]) => ({
      name: vetName(key, 'an attribute'),
      value: vetText(value),
    }));
    this.setTag(writeTag(vetName(name, 'an element'), vetted, true));
    if (children) this.insert(typeof children === 'string' ? [children] : [...children], undefined);
  }

  /** As it is written, with its prefix. */
  get name(): string {
    return this.tagName;
  }

  set name(name: string) {
    if (vetName(name, 'an element') === this.tagName) return;
    this.setTag(`<${name}${this.soundTag().slice(1 + this.tagName.length)}`);
    this.tagName = name;
    this.isRenamed = true;
  }

  get localName(): string {
    return localNameOf(this.tagName);
  }

  get prefix(): string {
    return prefixOf(this.tagName);
  }

  /** What its prefix means where it stands now; '' for none. */
  get namespace(): string {
    return this.lookupNamespace(this.prefix);
  }

  override get text(): string {
    const { first } = this;
    return first === this.last && first?.type === 'text' ? first.text : super.text;
  }

  override set text(text: string) {
    this.replaceChildren(...(text === '' ? [] : [text]));
  }

  /** A snapshot of the attributes, which later changes do not affect. */
  get attributes(): Attributes {
    if (this.knownAttributes) return this.knownAttributes;
    const attributes = this.readAttributes();
    // Descendants keep asking for namespace declarations. Keeping all would double the tree's memory.
    if (this.flags & DECLARES_NAMESPACE) this.knownAttributes = attributes;
    return attributes;
  }

  /** An attribute that is there keeps its place and its quotes. */
  setAttribute(name: string, value: string): void {
    this.setTag(withAttribute(this.soundTag(), vetName(name, 'an attribute'), vetText(value)));
  }

  /** False where the tag has no such attribute. */
  removeAttribute(name: string): boolean {
    const tag = this.soundTag();
    const shorter = withoutAttribute(tag, name);
    if (shorter !== tag) this.setTag(shorter);
    return shorter !== tag;
  }

  /** The namespace of a prefix, or the default one for ''. It is '' where there is none. */
  lookupNamespace(prefix: string): string {
    if (prefix === 'xml' || prefix === 'xmlns')
      return prefix === 'xml' ? XML_NAMESPACE : XMLNS_NAMESPACE;
    const name = prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
    let node = this as XmlNode['parent'];
    for (; node?.type === 'element'; node = node.parent) {
      const uri = node.flags & DECLARES_NAMESPACE ? node.attributes.get(name) : undefined;
      if (uri !== undefined) return uri;
    }
    const outer = node?.type === 'fragment' ? node.namespaces : {};
    return Object.hasOwn(outer, prefix) ? outer[prefix] : '';
  }

  /** @internal */
  override writeStart(output: MarkupBuilder): void {
    const { origin, from, contentFrom } = this;
    const mustOpen = this.flags & EMPTY && this.first;
    const losesEntity = origin && output.losesEntity(origin, from, contentFrom);
    // A tag that recovery completed might swallow what comes to stand after it.
    const maySwallow = this.flags & BROKEN && this.first && this.first.from !== contentFrom;
    if (origin && this.newTag === undefined && !mustOpen && !losesEntity && !maySwallow) {
      output.copy(origin, from, contentFrom);
      return;
    }
    const tag = losesEntity ? this.rewrittenTag() : this.soundTag();
    output.write(mustOpen ? `${tag.slice(0, -2).trimEnd()}>` : tag);
  }

  /** @internal */
  override writeEnd(output: MarkupBuilder): void {
    const { origin, contentTo, to } = this;
    if (this.flags & EMPTY && !this.first) return;
    if (!origin || this.isRenamed || this.flags & EMPTY) output.write(`</${this.tagName}>`);
    else if (contentTo < to) output.copy(origin, contentTo, to);
    else if (output.isAt(origin, to)) output.addMissingEndTag(`</${this.tagName}>`);
    else output.write(`</${this.tagName}>`);
  }

  /** @internal */
  override copyAlone(): BaseNode {
    return Object.assign(super.copyAlone(), { knownAttributes: undefined });
  }

  /** @internal */
  protected canHold(node: XmlNode): boolean {
    return !PROLOG_TYPES.has(node.type);
  }

  private readAttributes(): Attributes {
    const { origin, newTag, from } = this;
    const scope = { uriOf: (prefix: string) => this.lookupNamespace(prefix) };
    const splitter = origin?.splitter ?? sharedSplitter();
    const element = splitter.names.intern(this.tagName);
    if (!origin || newTag !== undefined) {
      const tags = {
        bytes: undefined,
        splitter,
        isEntityText: origin?.isEntityText ?? false,
      };
      return new Attributes(this.tag(), tags, 0, element, scope);
    }
    if (!(this.flags & BROKEN)) return new Attributes(this.tag(), origin, from, element, scope);
    splitter.splitBroken(element, origin.bytes, from, origin.bytes.length);
    return decodedAttributes(origin, element, scope);
  }

  private tag(): string {
    return this.newTag ?? this.origin?.slice(this.from, this.contentFrom) ?? '';
  }

  /** A broken tag is written afresh when it is changed. */
  private soundTag(): string {
    return this.flags & BROKEN ? this.rewrittenTag() : this.tag();
  }

  private rewrittenTag(): string {
    const written = [...this.attributes].filter(({ isDefault }) => !isDefault);
    return writeTag(this.tagName, written, (this.flags & EMPTY) !== 0);
  }

  private setTag(tag: string): void {
    this.newTag = tag;
    this.flags = (this.flags & ~BROKEN) | (tag.includes('xmlns') ? DECLARES_NAMESPACE : 0);
    this.knownAttributes = undefined;
  }
}

// The functions below edit a well-formed start tag, and leave its other characters as they are.

function writeTag(
  name: string,
  attributes: Iterable<{ name: string; value: string }>,
  isEmpty: boolean,
): string {
  let tag = `<${name}`;
  for (const { name, value } of attributes) tag += ` ${name}=${quoteValue(value)}`;
  return tag + (isEmpty ? '/>' : '>');
}

/** One attribute as it is written. Its offsets count UTF-16 units in the tag. */
interface WrittenAttribute {
  readonly name: string;
  /** Where the white space before it starts. */
  readonly spaceFrom: number;
  readonly from: number;
  /** Where its opening quote stands. */
  readonly quote: number;
  readonly to: number;
}

function writtenAttributes(tag: string): WrittenAttribute[] {
  const bytes = encodeUtf8(tag);
  const splitter = sharedSplitter();
  splitter.split(splitter.names.intern(''), bytes, 0, bytes.length);
  let [byte, unit] = [0, 0];
  const unitAt = (offset: number): number => {
    unit += bytes.length === tag.length ? offset - byte : decodeUtf8(bytes, byte, offset).length;
    byte = offset;
    return unit;
  };
  return splitter.attributes.slice(0, splitter.count).map((span) => {
    const [from, quote, to] = [span.from, span.valueFrom - 1, span.to].map(unitAt);
    let spaceFrom = from;
    while (isSpace(tag.charCodeAt(spaceFrom - 1))) spaceFrom--;
    return { name: span.name.text, spaceFrom, from, quote, to };
  });
}

function withAttribute(tag: string, name: string, value: string): string {
  const written = writtenAttributes(tag);
  const old = written.find((attribute) => attribute.name === name);
  if (old) return tag.slice(0, old.quote) + quoteValue(value, tag[old.quote]) + tag.slice(old.to);
  // A new attribute is set out as the last one is.
  const last = written.at(-1);
  const end = last?.to ?? tag.search(/[ \t\r\n/>]/);
  const space = last ? tag.slice(last.spaceFrom, last.from) : ' ';
  return `${tag.slice(0, end)}${space}${name}=${quoteValue(value, last && tag[last.quote])}${tag.slice(end)}`;
}

/** Takes out its duplicates too. */
function withoutAttribute(tag: string, name: string): string {
  for (let rest = tag; ;) {
    const old = writtenAttributes(rest).find((attribute) => attribute.name === name);
    if (!old) return rest;
    rest = rest.slice(0, old.spaceFrom) + rest.slice(old.to);
  }
}
